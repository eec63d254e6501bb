package org.tagformula.core;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tagformula.core.internal.Excerpts;

/** Reads and spells intervals as formulae and files write them: {@code 5ms}, {@code 1.5h}, {@code 3d}. */
public final class Intervals {
    /** A little over 285,000 years: far enough that adding it to any time cannot overflow. */
    private static final long LONGEST_MILLIS = 1L << 53;

    private static final Pattern INTERVAL =
            Pattern.compile("((?:0|[1-9][0-9]*+)(?:\\.[0-9]++)?(?:[eE][+-]?[0-9]++)?)(ms|s|m|h|d)");
    private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");
    private static final List<Long> UNIT_MILLIS = List.of(86_400_000L, 3_600_000L, 60_000L, 1_000L, 1L);

    private Intervals() {}

    /**
     * Reads an interval.
     *
     * @throws IllegalArgumentException if the text is no interval, is too long, or is no whole number of milliseconds
     */
    public static Duration parse(String text) {
        Matcher parts = INTERVAL.matcher(text);
        String shown = Excerpts.of(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "'" + shown + "' is not an interval: write a number with ms, s, m, h or d attached, as in 5m");
        }
        String number = parts.group(1);
        long unit = UNIT_MILLIS.get(UNITS.indexOf(parts.group(2)));
        // The rough value screens out exponents that would make exact arithmetic endless.
        double rough = Double.parseDouble(number) * (double) unit;
        if (rough > (double) LONGEST_MILLIS) {
            throw new IllegalArgumentException("the interval " + shown + " is too long");
        }
        if (number.matches("[0.]++([eE].*)?")) {
            return Duration.ZERO;
        }
        BigDecimal millis = rough < 0.5 ? null : new BigDecimal(number).multiply(BigDecimal.valueOf(unit));
        if (millis == null || millis.compareTo(millis.setScale(0, RoundingMode.DOWN)) != 0) {
            throw new IllegalArgumentException(shown + " is not a whole number of milliseconds");
        }
        return Duration.ofMillis(millis.longValue());
    }

    /** Spells an interval in the largest unit that divides it. */
    public static String format(Duration interval) {
        long millis = interval.toMillis();
        int unit = 0;
        while (millis % UNIT_MILLIS.get(unit) != 0) {
            unit++;
        }
        return millis == 0 ? "0s" : millis / UNIT_MILLIS.get(unit) + UNITS.get(unit);
    }
}
