package org.tagformula.core.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tagformula.core.internal.Variables;

/** Splits a formula into tokens. A near miss is reported and then read as meant, so later problems show too. */
final class Lexer {
    /** Longest first, so that the first match is the right one. */
    private static final List<String> SYMBOLS = List.of(
            ">>>", "===", "!==", "**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "??", "(", ")", ",", "+", "-",
            "*", "/", "%", "<", ">", "!", "~", "&", "^", "|", "?", ":");

    private static final List<Map.Entry<String, String>> NEAR_MISSES = List.of(
            Map.entry("<>", "!="),
            Map.entry("=<", "<="),
            Map.entry("=>", ">="),
            Map.entry("?:", "??"),
            Map.entry("≤", "<="),
            Map.entry("≥", ">="),
            Map.entry("≠", "!="),
            Map.entry("×", "*"),
            Map.entry("÷", "/"),
            Map.entry("−", "-"),
            Map.entry("–", "-"));

    private static final Map<String, String> OPERATOR_WORDS = Map.of("and", "&&", "or", "||", "not", "!", "mod", "%");

    private final String text;
    private final Problems problems;
    private final List<Token> tokens = new ArrayList<>();
    private int position;

    private Lexer(Problems problems) {
        this.text = problems.source();
        this.problems = problems;
    }

    /** Returns the tokens, of which the last is the end. */
    static List<Token> tokens(Problems problems) {
        Lexer lexer = new Lexer(problems);
        while (lexer.position < lexer.text.length()) {
            lexer.scan();
        }
        int end = lexer.tokens.isEmpty()
                ? 0
                : lexer.tokens.get(lexer.tokens.size() - 1).end();
        lexer.tokens.add(new Token(Token.Kind.END, end, end, null));
        return lexer.tokens;
    }

    private void scan() {
        char c = text.charAt(position);
        if (c == ' ' || c == '\t' || c == '\n' || c == '\r') {
            position++;
        } else if (NumberScanner.startsAt(text, position)) {
            add(new NumberScanner(problems, position).scan());
        } else if (StringScanner.isQuote(c)) {
            add(new StringScanner(problems, position).scan());
        } else if (startsName(position)) {
            name();
        } else if (text.startsWith("//", position) || text.startsWith("/*", position) || c == '#') {
            comment();
        } else if (!nearMiss() && !symbol()) {
            stray();
        }
    }

    private void add(Token token) {
        tokens.add(token);
        position = token.end();
    }

    private boolean startsName(int offset) {
        return offset < text.length() && (Character.isLetter(text.charAt(offset)) || text.charAt(offset) == '_');
    }

    /** Dots belong to a name here, so that {@code Math.abs} and {@code pump.flow} get one message each. */
    private int nameEnd(int start) {
        int end = start;
        while (startsName(end)
                || (end < text.length() && Character.isDigit(text.charAt(end)))
                || (text.startsWith(".", end) && startsName(end + 1))) {
            end++;
        }
        return end;
    }

    private void name() {
        int end = nameEnd(position);
        String name = text.substring(position, end);
        String operator = name.length() <= 3 ? OPERATOR_WORDS.get(name.toLowerCase(Locale.ROOT)) : null;
        if (operator != null) {
            misspelled(name, operator);
            return;
        }
        add(
                switch (name) {
                    case "true", "false" -> new Token(Token.Kind.LITERAL, position, end, Boolean.valueOf(name));
                    case "null" -> new Token(Token.Kind.LITERAL, position, end, null);
                    default -> new Token(Token.Kind.NAME, position, end, name);
                });
    }

    private void comment() {
        String terminator = text.startsWith("/*", position) ? "*/" : "\n";
        int found = text.indexOf(terminator, position + 1);
        int end = found < 0 ? text.length() : found + terminator.length();
        problems.error(position, end, "there are no comments in a formula", "move the comment out of it");
        position = end;
    }

    private boolean nearMiss() {
        for (Map.Entry<String, String> miss : NEAR_MISSES) {
            if (text.startsWith(miss.getKey(), position)) {
                misspelled(miss.getKey(), miss.getValue());
                return true;
            }
        }
        return false;
    }

    private void misspelled(String written, String symbol) {
        int end = position + written.length();
        problems.error(position, end, "'" + written + "' is not an operator", "write " + symbol);
        add(new Token(Token.Kind.SYMBOL, position, end, symbol));
    }

    private boolean symbol() {
        for (String symbol : SYMBOLS) {
            if (text.startsWith(symbol, position)) {
                add(new Token(Token.Kind.SYMBOL, position, position + symbol.length(), symbol));
                return true;
            }
        }
        return false;
    }

    private void stray() {
        int c = text.codePointAt(position);
        int end = position + Character.charCount(c);
        if (c == '=') {
            misspelled("=", "==");
        } else if (c == '$') {
            int brace = text.startsWith("{", end) ? text.indexOf('}', end) : -1;
            end = brace < 0 ? nameEnd(end) : brace + 1;
            problems.error(position, end, Variables.MESSAGE, Variables.FIX);
            add(new Token(Token.Kind.INVALID, position, end, null));
        } else if (c == '.' && startsName(end)) {
            end = nameEnd(end);
            problems.error(position, end, "there are no properties or methods", null);
            position = end;
        } else if (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT || Character.isISOControl(c)) {
            problems.error(position, end, "an invisible character, U+%04X".formatted(c), "use a plain space");
            position = end;
        } else {
            problems.error(position, end, strayMessage(c), c == '[' || c == '{' ? "group with ( and )" : null);
            int close = c == '[' ? text.indexOf(']', end) : c == '{' ? text.indexOf('}', end) : -1;
            add(new Token(Token.Kind.INVALID, position, close < 0 ? end : close + 1, null));
        }
    }

    private static String strayMessage(int c) {
        return switch (c) {
            case '[', ']' -> "there are no arrays";
            case '{', '}' -> "there are no blocks or objects; a placeholder stands inside a tag's quotes";
            case ';' -> "a formula is one expression, with no ';'";
            default -> "unexpected character '" + Character.toString(c) + "'";
        };
    }
}
