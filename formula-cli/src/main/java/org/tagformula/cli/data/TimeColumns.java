package org.tagformula.cli.data;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.Headings.Role;

/** Where a row has its time: in one column, or spread over a date, a time of day, AM or PM and a fraction. */
record TimeColumns(int main, int clock, int halfDay, int fraction, boolean fractionInMillis) {
    private static final int NONE = Columns.NONE;
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]0?0:00(?::00(?:\\.0+)?)?$| 12:00(?::00)? AM$");

    static TimeColumns single(int column) {
        return new TimeColumns(column, NONE, NONE, NONE, false);
    }

    /** Claims the time's columns, or returns null if there are none. */
    static @Nullable TimeColumns claim(Columns columns) {
        List<String> given = columns.scan.options.timeColumns;
        int main = columns.claim(given.isEmpty() ? likeliest(columns) : columns.given("--time-column", given.get(0)));
        if (main == NONE) {
            return null;
        }
        int clock = columns.claim(
                given.size() > 1 ? columns.given("--time-column", given.get(1)) : clockFor(main, columns));
        if (clock == NONE) {
            int millis = columns.find(
                    column -> Headings.key(columns.names.get(column)).equals("millitm"));
            return new TimeColumns(main, NONE, NONE, columns.claim(millis), true);
        }
        int halfDay = columns.claim(columns.find(
                column -> column == clock + 1 && columns.mostly(column, text -> text.matches("(?i)[ap]m"))));
        int fraction =
                columns.claim(columns.find(column -> column == clock + 1 && columns.role(column) == Role.FRACTION));
        boolean millis = fraction != NONE && !Headings.mentionsTime(columns.names.get(fraction));
        return new TimeColumns(main, clock, halfDay, fraction, millis);
    }

    private static int likeliest(Columns columns) {
        int best = NONE;
        int bestRank = 0;
        for (int column = 0; column < columns.names.size(); column++) {
            int rank = rank(column, columns);
            if (rank > bestRank) {
                best = column;
                bestRank = rank;
            }
        }
        return best;
    }

    private static int rank(int column, Columns columns) {
        StampParser stamps = columns.scan.stamps;
        String name = columns.names.get(column);
        int named = columns.role(column) == Role.TIME ? 2 : Headings.mentionsTime(name) ? 1 : 0;
        // Under a time's heading a few rows are enough, as unit rows and footers may outnumber them.
        Predicate<Predicate<String>> holds =
                test -> named == 2 ? columns.count(column, test) > 0 : columns.mostly(column, test);
        if (holds.test(text -> stamps.parse(text) instanceof Stamp.Dated)) {
            boolean timed = columns.count(
                            column,
                            text -> stamps.parse(text) instanceof Stamp.Dated date && date.clock() != Stamp.NO_CLOCK)
                    > 0;
            return 10 + 10 * named + (timed ? 5 : 0);
        }
        if (holds.test(stamps::isEvident)) {
            return named == 2 ? 32 : 2 + 10 * named;
        }
        return named == 2 && holds.test(text -> stamps.parse(text) instanceof Stamp.Count) ? 3 : 0;
    }

    private static int clockFor(int date, Columns columns) {
        StampParser stamps = columns.scan.stamps;
        if (!columns.mostly(
                        date,
                        text -> stamps.parse(dateOnly(text)) instanceof Stamp.Dated day
                                && day.clock() == Stamp.NO_CLOCK)
                || columns.count(date, text -> stamps.parse(text) instanceof Stamp.Dated day && day.clock() > 0) > 0) {
            return NONE;
        }
        IntPredicate holdsClocks = column -> columns.mostly(column, text -> stamps.parse(text) instanceof Stamp.Clock);
        int named = columns.find(column -> columns.role(column) == Role.TIME && holdsClocks.test(column));
        int any = named != NONE ? named : columns.find(holdsClocks);
        return any != NONE
                ? any
                : columns.find(column -> Headings.key(columns.names.get(column))
                                .matches("time|zeit|uhrzeit|hour|stunde")
                        && columns.mostly(column, text -> text.matches("\\d{1,6}|\\d\\d?\\.\\d\\d(\\.\\d\\d)?")));
    }

    private static String dateOnly(String date) {
        return date.indexOf(':') < 0 ? date : MIDNIGHT.matcher(date).replaceFirst("");
    }

    String text(Row row) {
        if (clock == NONE && fraction == NONE) {
            return row.text(main);
        }
        String time = row.text(clock == NONE ? main : clock);
        if (clock != NONE && (time.isEmpty() || row.text(main).isEmpty())) {
            return "";
        }
        if (time.length() % 2 == 1 && time.length() > 2 && time.chars().allMatch(Character::isDigit)) {
            time = "0" + time;
        }
        String text = clock == NONE ? time : dateOnly(row.text(main)) + " " + time;
        return text + fractionOf(row.text(fraction)) + (halfDay == NONE ? "" : " " + row.text(halfDay));
    }

    private String fractionOf(String text) {
        String digits =
                fractionInMillis ? "0".repeat(Math.max(0, 3 - text.length())) + text : text.replaceFirst("^0?[.,]", "");
        return digits.chars().allMatch(c -> c == '0') ? "" : "." + digits;
    }

    /** Passes on what the headings say of zone and date order, and returns them for the summary. */
    String announce(Columns columns) {
        List<String> headings = IntStream.of(main, clock)
                .filter(column -> column != NONE)
                .mapToObj(columns::name)
                .toList();
        Scan scan = columns.scan;
        scan.stateTimes(String.join(" ", headings));
        return Text.list(headings);
    }
}
