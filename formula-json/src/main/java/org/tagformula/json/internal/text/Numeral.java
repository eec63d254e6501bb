package org.tagformula.json.internal.text;

import java.text.Normalizer;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/**
 * A number as people write it.
 *
 * @param plain the digits with a decimal point and no grouping; if the form is ambiguous, its mark is taken as decimal
 * @param unit what followed the number, such as {@code °C}, or nothing
 */
public record Numeral(String plain, Form form, String unit) {
    /** What the spelling says about the decimal mark. */
    public enum Form {
        WHOLE,
        POINT,
        COMMA,
        /** Such as 1.234, which is also a grouped 1234. */
        POINT_OR_GROUP,
        /** Such as 1,234. */
        COMMA_OR_GROUP
    }

    private static final int LONGEST = 400;

    /** Units that may touch their number. A bare letter needs decimals before it, as 2A is more often a name. */
    private static final String JOINED_UNITS =
            "[mk]?V|mA|[kM]?Wh?|Hz|m?bar|psi|[hk]?Pa|rpm|ppm|mm|dBm?|(?<=[.,]\\d{1,6})[ACF]";

    private static final Pattern HEXADECIMAL = Pattern.compile("(?:0[xX]|16#)(\\p{XDigit}{1,8})");
    private static final Pattern WRITTEN = Pattern.compile(
            "([+-]?)([\\d.,]*\\d(?:[ '’]\\d{3}(?!\\d)[\\d.,]*)*\\.?)([eE][+-]?\\d{1,3})?(-?)(?: ?([%°‰][\\p{L}]{0,3}|"
                    + JOINED_UNITS + ")| ([\\p{L}][\\p{L}\\d/·%°.]{0,9}))?");
    private static final Pattern POINT_DECIMAL = Pattern.compile(
            "(?:\\d*|[1-9]\\d{0,2}(?:(?:[ '’]\\d{3})+|(?:,\\d{3}){1,3}|(?:,\\d{3})+(?=\\.))|[1-9]\\d?(?:,\\d\\d){1,2},\\d{3})(?:\\.\\d*)?");
    private static final Pattern COMMA_DECIMAL = Pattern.compile(
            "(?:\\d*|[1-9]\\d{0,2}(?:(?:[ '’]\\d{3})+|(?:\\.\\d{3}){1,3}|(?:\\.\\d{3})+(?=,)))(?:,\\d+)?");
    private static final Pattern ADDRESS = Pattern.compile("(?:\\d\\d?|[12]\\d\\d)(?:\\.[12]\\d\\d){3}");

    public static @Nullable Numeral parse(String text) {
        int length = text.length();
        if (length == 0 || length > LONGEST || Character.isLetter(text.charAt(0))) {
            return null;
        }
        int start = text.charAt(0) == '-' ? 1 : 0;
        int mark = -1;
        for (int i = start; i < length; i++) {
            char c = text.charAt(i);
            if ((c == '.' || c == ',') && mark < 0 && i > start && i < length - 1) {
                mark = i;
            } else if (c < '0' || c > '9') {
                return parseUnusual(text);
            }
        }
        if (mark < 0) {
            return length > start ? new Numeral(text, Form.WHOLE, "") : null;
        }
        boolean groupLike = length - mark == 4 && mark - start <= 3 && text.charAt(start) != '0';
        return text.charAt(mark) == '.'
                ? new Numeral(text, groupLike ? Form.POINT_OR_GROUP : Form.POINT, "")
                : new Numeral(text.replace(',', '.'), groupLike ? Form.COMMA_OR_GROUP : Form.COMMA, "");
    }

    private static @Nullable Numeral parseUnusual(String raw) {
        Matcher hexadecimal = HEXADECIMAL.matcher(raw);
        if (hexadecimal.matches()) {
            return new Numeral(Long.toString(Long.parseLong(hexadecimal.group(1), 16)), Form.WHOLE, "");
        }
        String text = Normalizer.normalize(raw, Normalizer.Form.NFKC)
                .replace('−', '-')
                .replace('–', '-');
        if (text.startsWith("(") && text.endsWith(")")) {
            text = "-" + text.substring(1, text.length() - 1);
        }
        Matcher parts = WRITTEN.matcher(text);
        if (!parts.matches() || (!parts.group(1).isEmpty() && !parts.group(4).isEmpty())) {
            return null;
        }
        String digits = parts.group(2);
        String exponent = Objects.requireNonNullElse(parts.group(3), "");
        boolean point = POINT_DECIMAL.matcher(digits).matches();
        boolean comma = COMMA_DECIMAL.matcher(digits).matches()
                && !ADDRESS.matcher(digits).matches();
        if (!point && !comma) {
            return null;
        }
        Form form = point ? Form.POINT : Form.COMMA;
        if (point && comma) {
            form = formOfEither(digits, !exponent.isEmpty());
        }
        String plain = form == Form.COMMA || form == Form.COMMA_OR_GROUP
                ? digits.replaceAll("[^\\d,]", "").replace(',', '.')
                : digits.replaceAll("[^\\d.]", "");
        String sign = parts.group(1).equals("-") ? "-" : parts.group(4);
        String unit = parts.group(5) != null ? parts.group(5) : Objects.requireNonNullElse(parts.group(6), "");
        return new Numeral(sign + plain + exponent, form, unit);
    }

    private static Form formOfEither(String digits, boolean hasExponent) {
        if (digits.indexOf('.') >= 0) {
            return hasExponent ? Form.POINT : Form.POINT_OR_GROUP;
        }
        if (digits.indexOf(',') >= 0) {
            return hasExponent ? Form.COMMA : Form.COMMA_OR_GROUP;
        }
        return Form.WHOLE;
    }

    public double value(DecimalMark mark) {
        boolean grouped = form == (mark == DecimalMark.POINT ? Form.COMMA_OR_GROUP : Form.POINT_OR_GROUP);
        return NumberInput.parseDouble(grouped ? plain.replace(".", "") : plain, true);
    }
}
