package org.tagformula.cli.data.internal.table;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.CountUnit;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.data.internal.time.StampParser;

/**
 * Where a row has its time, or a part of it, and how those cells join into one text for the {@link StampParser}.
 *
 * @param spelling gives an empty string for a row that lacks a part
 */
record TimeColumns(List<Integer> columns, Function<Row, String> spelling) {
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]0?0:00(?::00(?:\\.0+)?)?$| 12:00(?::00)? AM$");
    private static final Pattern SPAN = Pattern.compile("^(\\d\\d?:\\d\\d)-\\d\\d?:\\d\\d$");

    String text(Row row) {
        return spelling.apply(row);
    }

    static TimeColumns of(int column) {
        return new TimeColumns(List.of(column), row -> row.text(column));
    }

    TimeColumns map(UnaryOperator<String> respelling) {
        return new TimeColumns(columns, spelling.andThen(text -> text.isEmpty() ? "" : respelling.apply(text)));
    }

    /** Adds a part. The joint gets a text that is not empty, and the part's, which may be. */
    private TimeColumns join(TimeColumns part, BinaryOperator<String> joint) {
        return new TimeColumns(
                Stream.concat(columns.stream(), part.columns.stream()).toList(), row -> {
                    String text = text(row);
                    return text.isEmpty() ? "" : joint.apply(text, part.text(row));
                });
    }

    /** Adds a part that every row must have. */
    TimeColumns then(String mark, TimeColumns part) {
        return join(part, (text, more) -> more.isEmpty() ? "" : text + mark + more);
    }

    /** Adds the time of day to a date that has none of its own. */
    TimeColumns thenClock(TimeColumns clock) {
        return join(clock, (date, time) -> date.indexOf(':') >= 0 ? date : time.isEmpty() ? "" : date + " " + time);
    }

    /** Adds a word such as PM or a zone, where the row has one. */
    TimeColumns thenWord(TimeColumns part) {
        return join(part, (text, word) -> word.isEmpty() ? text : text + " " + word);
    }

    TimeColumns thenFraction(int column, boolean inMillis) {
        return join(of(column), (text, fraction) -> {
            String digits = inMillis
                    ? "0".repeat(Math.max(0, 3 - fraction.length())) + fraction
                    : fraction.replaceFirst("^0?[.,]", "");
            return digits.chars().allMatch(c -> c == '0') ? text : text + "." + digits;
        });
    }

    /** Reads a column of whole numbers, which a table of floats writes as 14.0. */
    static TimeColumns whole(int column) {
        return of(column).map(text -> text.endsWith("0") ? text.replaceFirst("[.,]0+$", "") : text);
    }

    static TimeColumns date(int year, int month, int day) {
        return year(year).then("-", whole(month)).then("-", whole(day));
    }

    static TimeColumns date(int year, int dayOfYear) {
        return year(year).join(whole(dayOfYear), (written, day) -> {
            try {
                return LocalDate.ofYearDay(Integer.parseInt(written), Integer.parseInt(day))
                        .toString();
            } catch (NumberFormatException | DateTimeException noDate) {
                return "";
            }
        });
    }

    private static TimeColumns year(int column) {
        return whole(column)
                .map(text ->
                        text.matches("\\d\\d") ? Integer.toString(DateOrder.fullYear(Integer.parseInt(text))) : text);
    }

    /** Drops the midnight that a spreadsheet writes after a date, and spells out its serial days. */
    static String dateOnly(String date) {
        if (date.length() == 5 && date.chars().allMatch(c -> Text.isDigit((char) c))) {
            BigDecimal days = new BigDecimal(date);
            return CountUnit.bySize(days) == CountUnit.EXCEL
                    ? LocalDate.ofEpochDay((long) CountUnit.EXCEL.millis(days) / Stamp.DAY)
                            .toString()
                    : date;
        }
        return date.indexOf(':') < 0 ? date : MIDNIGHT.matcher(date).replaceFirst("");
    }

    /** Takes the start of 10:00-10:15, whose end would pass for an offset once it follows a date. */
    static String startOfSpan(String clock) {
        return clock.indexOf('-') < 0 ? clock : SPAN.matcher(clock).replaceFirst("$1");
    }

    /** Spells a number of hours or of days as a time of day, to the second. */
    static String clockOf(String number, int secondsEach) {
        if (!number.matches("\\d\\d?([.,]\\d+([eE]-\\d+)?)?")) {
            return number;
        }
        long seconds = Math.round(Double.parseDouble(number.replace(',', '.')) * secondsEach);
        return seconds / 3600 + ":" + seconds / 60 % 60 + ":" + seconds % 60;
    }

    /** Fills in the dates that a report leaves out under each day's first, for as long as the clock goes forward. */
    TimeColumns carriedDown(TimeColumns clock, Scan scan) {
        return new TimeColumns(columns, new Function<>() {
            private String date = "";
            private String clockAbove = "";
            private long lineAbove;

            @Override
            public String apply(Row row) {
                String own = text(row);
                String now = clock.text(row);
                if (!own.isEmpty()) {
                    date = own;
                } else if (row.line() >= lineAbove
                        && scan.stamps.parse(now) instanceof Stamp.Clock later
                        && scan.stamps.parse(clockAbove) instanceof Stamp.Clock earlier
                        && later.millis() >= earlier.millis()) {
                    scan.report.note("a row with no date has that of the row above, unless its time of day is earlier");
                } else {
                    date = "";
                }
                clockAbove = now;
                lineAbove = row.line();
                return date;
            }
        });
    }
}
