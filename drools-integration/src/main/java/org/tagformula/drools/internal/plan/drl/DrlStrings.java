package org.tagformula.drools.internal.plan.drl;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts between a formula's text and a DRL string that every build of Drools reads as that text. */
final class DrlStrings {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|.)", Pattern.DOTALL);

    private DrlStrings() {}

    /** Returns the value of a string literal that still has its quotes. */
    static String valueOf(String literal) {
        return ESCAPE.matcher(literal.substring(1, literal.length() - 1)).replaceAll(escape -> {
            String code = escape.group(1);
            int known = "nrtbf".indexOf(code);
            char value = code.length() > 1
                    ? (char) Integer.parseInt(code.substring(1), 16)
                    : known >= 0 ? "\n\r\t\b\f".charAt(known) : code.charAt(0);
            return Matcher.quoteReplacement(String.valueOf(value));
        });
    }

    static String literalOf(String text) {
        return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
    }

    /** Respells a formula on one line, with single spaces, and with its strings in apostrophes. */
    static String tidy(String formula) {
        StringBuilder tidy = new StringBuilder();
        DrlTokens tokens = new DrlTokens(formula, 0);
        for (int previousEnd = 0; tokens.advance(); previousEnd = tokens.end()) {
            if (tokens.start() > previousEnd && !tidy.isEmpty()) {
                tidy.append(' ');
            }
            String token = tokens.token();
            boolean simple = token.indexOf('\'') < 0 && token.indexOf('\\') < 0;
            tidy.append(tokens.isString() && simple ? token.replace('"', '\'') : token);
        }
        return tidy.toString();
    }
}
