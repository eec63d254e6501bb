package org.tagformula.core.internal.syntax;

import org.tagformula.core.Values;

/** Reads one string literal, in double quotes or apostrophes. */
final class StringScanner {
    private static final String OTHER_QUOTES = "“”„‘’`´«»";
    private static final String ESCAPES = "\"\\/nrtbf";
    private static final String ESCAPED = "\"\\/\n\r\t\b\f";

    private final String text;
    private final Problems problems;
    private final int start;
    private final char quote;
    private final StringBuilder value = new StringBuilder();
    private int position;

    StringScanner(Problems problems, int start) {
        this.text = problems.source();
        this.problems = problems;
        this.start = start;
        this.quote = text.charAt(start);
        this.position = start + 1;
    }

    static boolean isQuote(char c) {
        return c == '"' || c == '\'' || OTHER_QUOTES.indexOf(c) >= 0;
    }

    Token scan() {
        if (OTHER_QUOTES.indexOf(quote) >= 0) {
            return inOtherQuotes();
        }
        int close = position;
        while (close < text.length() && text.charAt(close) != quote) {
            close += text.charAt(close) == '\\' ? 2 : 1;
        }
        if (close >= text.length()) {
            problems.error(start, text.length(), "the string is not closed", "end it with " + quote);
            return new Token(Token.Kind.INVALID, start, text.length(), null);
        }
        while (position < close) {
            character(close);
        }
        return new Token(Token.Kind.LITERAL, start, close + 1, value.toString());
    }

    private Token inOtherQuotes() {
        while (position < text.length() && !isQuote(text.charAt(position))) {
            position++;
        }
        int end = Math.min(position + 1, text.length());
        String content = problems.excerpt(start + 1, position);
        problems.error(start, end, "a string must use straight quotes", "write \"" + content + "\"");
        return new Token(Token.Kind.INVALID, start, end, null);
    }

    private void character(int close) {
        char c = text.charAt(position++);
        if (c == '\\') {
            escape(close);
        } else if (c == '\n' || (c == '\r' && text.charAt(position) != '\n')) {
            problems.error(
                    position - 1,
                    position,
                    "a line break in a string is written \\n",
                    "write \\n, or close the string");
        } else if (c < ' ' && c != '\r') {
            String escape = Values.toLiteral(String.valueOf(c)).replace("\"", "");
            problems.error(position - 1, position, "a control character in a string is escaped", "write " + escape);
        } else {
            value.append(c);
        }
    }

    private void escape(int close) {
        int backslash = position - 1;
        char c = text.charAt(position++);
        if (ESCAPES.indexOf(c) >= 0) {
            value.append(ESCAPED.charAt(ESCAPES.indexOf(c)));
        } else if (c == quote) {
            value.append(c);
        } else if (c != 'u') {
            String fix = c == '\''
                    ? "write ' with no backslash"
                    : "write \\\\ for a backslash; the other escapes are \\\" \\/ \\n \\r \\t \\b \\f and \\uXXXX";
            problems.error(backslash, position, "unknown escape " + problems.excerpt(backslash, position), fix);
        } else if (position + 4 <= close
                && text.substring(position, position + 4).matches("\\p{XDigit}{4}")) {
            value.append((char) Integer.parseInt(text, position, position + 4, 16));
            position += 4;
        } else {
            problems.error(backslash, position, "four hex digits are needed after \\u", "write it as in \\u00e9");
        }
    }
}
