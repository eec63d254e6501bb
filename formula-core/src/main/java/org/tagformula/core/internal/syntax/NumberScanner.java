package org.tagformula.core.internal.syntax;

import java.math.BigInteger;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Intervals;
import org.tagformula.core.internal.Excerpts;

/** Reads one number or interval, and explains the ways in which people misspell them. */
final class NumberScanner {
    private static final Pattern RADIX = Pattern.compile("0(?:[xX](\\p{XDigit}{1,64})|[bB]([01]{1,64}))");
    private static final Pattern UNIT = Pattern.compile("[ \\t]*+(\\p{L}++)(?![ \\t]*+\\()");
    private static final Pattern FURTHER_PART = Pattern.compile("[ \\t]*+([0-9]++(?:\\.[0-9]++)?)(\\p{L}++)");

    private static final Map<String, Long> UNIT_WORDS = unitWords();

    private final String text;
    private final Problems problems;
    private final int start;
    private int position;

    NumberScanner(Problems problems, int start) {
        this.text = problems.source();
        this.problems = problems;
        this.start = start;
        this.position = start;
    }

    static boolean startsAt(String text, int offset) {
        return isDigit(text, offset) || (text.charAt(offset) == '.' && isDigit(text, offset + 1));
    }

    Token scan() {
        if (text.charAt(start) == '0' && position + 1 < text.length() && Character.isLetter(text.charAt(start + 1))) {
            Matcher radix = matcher(RADIX);
            if (radix.lookingAt()) {
                position = radix.end();
                boolean hex = radix.group(1) != null;
                return invalid(
                        "numbers are decimal", "write " + new BigInteger(radix.group(hex ? 1 : 2), hex ? 16 : 2));
            }
        }
        skipDigits();
        if (take(".")) {
            skipDigits();
        }
        if (take("eE")) {
            take("+-");
            if (!isDigit(text, position)) {
                return invalid("the exponent has no digits", "write it as in 1e3");
            }
            skipDigits();
        }
        String number = text.substring(start, position);
        Token misspelled = misspelled(number);
        return misspelled != null ? misspelled : withUnit(number);
    }

    private @Nullable Token misspelled(String number) {
        if (number.indexOf('_') >= 0) {
            return invalid("digits are not grouped", "write " + Excerpts.of(number.replace("_", "")));
        }
        int point = number.indexOf('.');
        if (point == 0) {
            return invalid("a number needs a digit before its point", "write 0" + Excerpts.of(number));
        }
        if (point > 0 && !isDigit(number, point + 1)) {
            String bare = Excerpts.of(number.replace(".", ""));
            return invalid(
                    "a number needs a digit after its point",
                    "write " + bare + " or " + Excerpts.of(number.replace(".", ".0")));
        }
        if (number.charAt(0) == '0' && isDigit(number, 1)) {
            return invalid(
                    "a number has no leading zeros", "write " + Excerpts.of(number.replaceFirst("^0+(?=\\d)", "")));
        }
        return null;
    }

    private Token withUnit(String number) {
        Matcher unit = letterFollows() ? matcher(UNIT) : null;
        if (unit == null || !unit.lookingAt()) {
            return new Token(Token.Kind.LITERAL, start, position, Double.valueOf(number));
        }
        String word = unit.group(1);
        boolean attached = unit.start(1) == position;
        if (!UNIT_WORDS.containsKey(word.toLowerCase(Locale.ROOT))) {
            if (!attached) {
                return new Token(Token.Kind.LITERAL, start, position, Double.valueOf(number));
            }
            position = unit.end();
            return invalid(
                    "'" + Excerpts.of(word) + "' is not a unit", "write a plain number, or use ms, s, m, h or d");
        }
        position = unit.end();
        double millis = millis(number, word);
        boolean compound = false;
        for (Matcher part = matcher(FURTHER_PART); part.lookingAt(); part = matcher(FURTHER_PART)) {
            millis += millis(part.group(1), part.group(2));
            position = part.end();
            compound = true;
        }
        if (compound) {
            return invalid("an interval has one unit", respelled(millis));
        }
        if (!attached || !List.of("ms", "s", "m", "h", "d").contains(word)) {
            return invalid("an interval is a number with ms, s, m, h or d attached", respelled(millis));
        }
        try {
            return new Token(Token.Kind.INTERVAL, start, position, Intervals.parse(number + word));
        } catch (IllegalArgumentException e) {
            return invalid(String.valueOf(e.getMessage()), null);
        }
    }

    private boolean letterFollows() {
        int next = position;
        while (text.startsWith(" ", next) || text.startsWith("\t", next)) {
            next++;
        }
        return next < text.length() && Character.isLetter(text.charAt(next));
    }

    private static double millis(String number, String unit) {
        Long factor = UNIT_WORDS.get(unit.toLowerCase(Locale.ROOT));
        return factor == null ? Double.NaN : Double.parseDouble(number) * (double) factor;
    }

    private static @Nullable String respelled(double millis) {
        return millis < Long.MAX_VALUE ? "write " + Intervals.format(Duration.ofMillis(Math.round(millis))) : null;
    }

    private Token invalid(String message, @Nullable String fix) {
        // Whatever is attached belongs to the same mistake.
        while (position < text.length() && Character.isLetterOrDigit(text.charAt(position))) {
            position++;
        }
        problems.error(start, position, message, fix);
        return new Token(Token.Kind.INVALID, start, position, null);
    }

    private Matcher matcher(Pattern pattern) {
        return pattern.matcher(text).region(position, text.length());
    }

    private boolean take(String characters) {
        boolean present = position < text.length() && characters.indexOf(text.charAt(position)) >= 0;
        position += present ? 1 : 0;
        return present;
    }

    private void skipDigits() {
        while (isDigit(text, position) || (text.startsWith("_", position) && isDigit(text, position + 1))) {
            position++;
        }
    }

    private static boolean isDigit(String text, int offset) {
        return offset < text.length() && text.charAt(offset) >= '0' && text.charAt(offset) <= '9';
    }

    private static Map<String, Long> unitWords() {
        Map<String, Long> words = new HashMap<>();
        Map.of(
                        "ms msec msecs millis millisecond milliseconds", 1L,
                        "s sec secs second seconds", 1_000L,
                        "m min mins minute minutes", 60_000L,
                        "h hr hrs hour hours", 3_600_000L,
                        "d day days", 86_400_000L,
                        "w wk week weeks", 604_800_000L)
                .forEach((names, millis) ->
                        Pattern.compile(" ").splitAsStream(names).forEach(name -> words.put(name, millis)));
        return words;
    }
}
