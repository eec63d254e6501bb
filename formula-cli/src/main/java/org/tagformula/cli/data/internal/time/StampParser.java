package org.tagformula.cli.data.internal.time;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Text;

/** Tells whether a cell holds a time, and takes it apart. */
public final class StampParser {
    private static final int LONGEST = 90;
    private static final Pattern DECIMAL = Pattern.compile("\\d+(?:[.,]\\d+)?(?:[eE]\\+?\\d\\d?)?");
    private static final Pattern DOT_NET_DATE = Pattern.compile("/Date\\((\\d+)(?:[+-]\\d{4})?\\)/");
    private static final int DIGITS_OF_A_SECOND = 10;

    /** The unit that {@code --time-format} gave. */
    public final @Nullable CountUnit unit;

    public final PackedClock packedClock = new PackedClock();

    private final @Nullable DateTimeFormatter pattern;

    public StampParser(@Nullable String format) {
        unit = CountUnit.named(format);
        try {
            pattern = format == null || unit != null
                    ? null
                    : new DateTimeFormatterBuilder()
                            .parseCaseInsensitive()
                            .appendPattern(format)
                            .toFormatter(Locale.ENGLISH);
        } catch (IllegalArgumentException e) {
            throw new DataException(
                    "--time-format is neither s, ms, us, ns, excel, ticks, filetime nor a pattern: " + e.getMessage());
        }
    }

    public boolean hasPattern() {
        return pattern != null;
    }

    public @Nullable Stamp parse(String text) {
        if (text.isEmpty() || text.length() > LONGEST) {
            return null;
        }
        if (pattern != null) {
            return byPattern(pattern, text);
        }
        int digits = 0;
        while (digits < text.length() && Text.isDigit(text.charAt(digits))) {
            digits++;
        }
        if (digits == text.length()) {
            Stamp compact = unit == null ? compact(text) : null;
            return compact != null ? compact : new Stamp.Count(new BigDecimal(text));
        }
        if (digits > 0
                && ".,eE".indexOf(text.charAt(digits)) >= 0
                && DECIMAL.matcher(text).matches()) {
            BigDecimal amount = new BigDecimal(text.replace(',', '.'));
            // A spreadsheet shortens 1773482400000 to 1.77348E+12, and the time is lost.
            boolean rounded = amount.scale() < 0 && amount.precision() < DIGITS_OF_A_SECOND - 2;
            return rounded ? null : new Stamp.Count(amount);
        }
        Matcher dotNet = text.charAt(0) == '/' ? DOT_NET_DATE.matcher(text) : null;
        return dotNet != null && dotNet.matches()
                ? new Stamp.Count(new BigDecimal(dotNet.group(1)))
                : StampScanner.scan(text);
    }

    /** Whether the cell is a time by its looks alone, under any heading. */
    public boolean isEvident(String text) {
        Stamp stamp = parse(text);
        if (stamp instanceof Stamp.Count count) {
            CountUnit size = CountUnit.bySize(count.amount());
            return unit != null || (size != null && size != CountUnit.EXCEL && isRecent(size.millis(count.amount())));
        }
        return stamp instanceof Stamp.Dated;
    }

    /** Whether a count falls between 1998 and 2052. */
    public static boolean isRecent(double millis) {
        return millis > 9e11 && millis < 2.6e12;
    }

    /** Reads 20260314, 202603141000, 20260314100000 and that with milliseconds, none of which is a likely count. */
    private static @Nullable Stamp compact(String digits) {
        int length = digits.length();
        boolean fits = (length == 8 || length == 12 || length == 14 || length == 17)
                && (digits.startsWith("19") || digits.startsWith("20"));
        if (!fits) {
            return null;
        }
        String clock = length == 17 ? digits.substring(8, 14) + "." + digits.substring(14) : digits.substring(8);
        return StampScanner.scan(digits.substring(0, 8) + " " + clock);
    }

    /** Reads 2026031410 as a date and an hour. It is also a count of seconds, so only a whole file can tell. */
    public static Stamp.@Nullable Dated dateAndHour(String text) {
        return text.length() == 10 && compact(text + "00") instanceof Stamp.Dated date ? date : null;
    }

    private static @Nullable Stamp byPattern(DateTimeFormatter pattern, String text) {
        try {
            TemporalAccessor parsed = pattern.parse(text);
            LocalDate date = parsed.query(TemporalQueries.localDate());
            LocalTime time = parsed.query(TemporalQueries.localTime());
            // An hour from 1 to 12 with no AM or PM resolves to no time of day.
            if (date == null || (time == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM))) {
                return null;
            }
            int clock = time == null ? Stamp.NO_CLOCK : (int) (time.toNanoOfDay() / 1_000_000);
            return new Stamp.Dated(
                    date.getYear(),
                    date.getMonthValue(),
                    date.getDayOfMonth(),
                    true,
                    '-',
                    clock,
                    parsed.query(TemporalQueries.zone()),
                    null);
        } catch (DateTimeException noMatch) {
            return null;
        }
    }
}
