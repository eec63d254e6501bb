package org.tagformula.drools.internal.plan.drl;

/** Steps through DRL by words, strings and single characters, passing over spaces and comments. */
final class DrlTokens {
    private final String text;
    private int start;
    private int end;

    DrlTokens(String text, int from) {
        this.text = text;
        this.end = from;
    }

    /** Moves to the next token, and returns false at the end of the text. */
    boolean advance() {
        start = skipBlank(end);
        if (start >= text.length()) {
            end = start;
            return false;
        }
        end = start + 1;
        if (isQuote()) {
            end = stringEnd();
        } else if (isWord()) {
            while (end < text.length() && Character.isJavaIdentifierPart(text.charAt(end))) {
                end++;
            }
        }
        return true;
    }

    /** Returns the next token without moving to it; empty at the end of the text. */
    String peek() {
        return peek(1);
    }

    String peek(int distance) {
        DrlTokens ahead = new DrlTokens(text, end);
        for (int i = 0; i < distance; i++) {
            ahead.advance();
        }
        return ahead.token();
    }

    void resumeAt(int offset) {
        end = offset;
    }

    String token() {
        return text.substring(start, end);
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    boolean isWord() {
        return Character.isJavaIdentifierPart(text.charAt(start));
    }

    boolean isString() {
        return isQuote() && end > start + 1;
    }

    private boolean isQuote() {
        return text.charAt(start) == '"' || text.charAt(start) == '\'';
    }

    /** A quote that is never closed is a token by itself. */
    private int stringEnd() {
        int at = start + 1;
        while (at < text.length() && text.charAt(at) != text.charAt(start)) {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return at < text.length() ? at + 1 : start + 1;
    }

    private int skipBlank(int from) {
        int at = from;
        while (at < text.length()) {
            if (Character.isWhitespace(text.charAt(at))) {
                at++;
            } else if (text.startsWith("//", at) || text.startsWith("/*", at)) {
                String terminator = text.charAt(at + 1) == '/' ? "\n" : "*/";
                int found = text.indexOf(terminator, at + 2);
                at = found < 0 ? text.length() : found + terminator.length();
            } else {
                break;
            }
        }
        return at;
    }
}
