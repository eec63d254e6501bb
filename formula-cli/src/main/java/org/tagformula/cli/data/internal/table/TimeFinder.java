package org.tagformula.cli.data.internal.table;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.cell.TimePart;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.data.internal.time.StampParser;
import org.tagformula.cli.data.internal.time.TimeWords;
import org.tagformula.json.internal.text.Numeral;

/** Finds a table's time: in one column, or spread over a date, a time of day and their parts. */
final class TimeFinder {
    private static final int NONE = Columns.NONE;

    /** The lowest rank of a column that holds dates, or counts under a heading that mentions time. */
    private static final int CONVINCING = 10;

    private static final Pattern DURATION =
            Pattern.compile(".*(?:runtime|uptime|downtime|duration|elapsed|hours|dauer|laufzeit|sunrise|sunset).*");

    private final Columns columns;
    private final Scan scan;
    private final StampParser stamps;

    private TimeFinder(Columns columns) {
        this.columns = columns;
        scan = columns.scan;
        stamps = scan.stamps;
    }

    /** Claims the time's columns and passes on what their headings state, or returns null if there are none. */
    static @Nullable TimeColumns claim(Columns columns) {
        TimeColumns time = new TimeFinder(columns).find();
        if (time == null) {
            return null;
        }
        columns.scan.stateTimes(headings(columns, time));
        return SecondTime.settleOrder(time, columns);
    }

    /** The heading "UTC offset" does not say that the times are in UTC. */
    private static String headings(Columns columns, TimeColumns time) {
        return columns.names(time.columns()).stream()
                .filter(name -> !TimePart.ZONE.isNamedBy(name))
                .collect(Collectors.joining(" "));
    }

    private @Nullable TimeColumns find() {
        int[] given = scan.options.timeColumns.stream()
                .mapToInt(name -> columns.claim(columns.given("--time-column", name)))
                .toArray();
        if (given.length > 1) {
            return withDetails(given(given));
        }
        int main = given.length == 1 ? given[0] : likeliest();
        TimeColumns date = given.length == 0 && (main == NONE || rank(main) < CONVINCING) ? dateInParts() : null;
        if (date == null && main == NONE) {
            return null;
        }
        if (date == null) {
            date = TimeColumns.of(columns.claim(main));
        }
        TimeColumns day = date.map(TimeColumns::dateOnly);
        TimeColumns clock = lacksClock(day) ? clock() : null;
        return withDetails(clock == null ? date : day.carriedDown(clock, scan).thenClock(clock));
    }

    /** Two columns are a date and a time of day; more are the year, month, day, hour, minute and second. */
    private TimeColumns given(int[] given) {
        if (given.length == 2) {
            TimeColumns date = TimeColumns.of(given[0]);
            return stamps.hasPattern()
                    ? date.then(" ", TimeColumns.of(given[1]))
                    : date.map(TimeColumns::dateOnly).then(" ", clockIn(given[1]));
        }
        TimeColumns time = TimeColumns.date(given[0], given[1], given[2]);
        for (int i = 3; i < given.length; i++) {
            time = time.then(i == 3 ? " " : ":", given.length == 4 ? clockIn(given[i]) : TimeColumns.whole(given[i]));
        }
        return time;
    }

    private int likeliest() {
        int best = NONE;
        int bestRank = 0;
        for (int column : columns.free().toArray()) {
            int rank = rank(column);
            if (rank > bestRank) {
                best = column;
                bestRank = rank;
            }
        }
        return best;
    }

    private int rank(int column) {
        String name = columns.names.get(column);
        int named = columns.role(column) == Role.TIME ? 2 : Headings.mentionsTime(name) ? 1 : 0;
        // Under a time's heading a few rows are enough, as unit rows and footers may outnumber them.
        Predicate<Predicate<String>> holds =
                test -> named == 2 ? columns.any(column, test) : columns.mostly(column, test);
        if (holds.test(text -> stamps.parse(text) instanceof Stamp.Dated)) {
            boolean timed = columns.any(
                    column, text -> stamps.parse(text) instanceof Stamp.Dated date && date.clock() != Stamp.NO_CLOCK);
            // Beside a local time whose zone nobody names, the column in UTC is the one to trust.
            boolean zoned = scan.options.zone == null && TimeWords.zoneIn(name) != null;
            return CONVINCING + 10 * named + (timed ? 5 : 0) + (zoned ? 1 : 0);
        }
        if (holds.test(stamps::isEvident)) {
            return named == 2 ? 32 : 2 + 10 * named;
        }
        return named == 2 && holds.test(text -> stamps.parse(text) instanceof Stamp.Count) ? 3 : 0;
    }

    private @Nullable TimeColumns dateInParts() {
        int year = named(TimePart.YEAR);
        int month = named(TimePart.MONTH);
        int day = named(TimePart.DAY);
        int dayOfYear = named(TimePart.DAY_OF_YEAR);
        boolean monthly = month != NONE && day != NONE;

        if (year == NONE || (!monthly && (dayOfYear == NONE || (dayOfYear == day && !runsPastAMonth(day))))) {
            return null;
        }
        TimeColumns date = monthly ? TimeColumns.date(year, month, day) : TimeColumns.date(year, dayOfYear);
        date.columns().forEach(columns::claim);
        return date;
    }

    /** Under an unknown heading there may be a month, so a bare "day" must show that it counts through the year. */
    private boolean runsPastAMonth(int day) {
        return columns.any(day, text -> text.matches("3[2-9]|[4-9]\\d|\\d{3}"));
    }

    private int named(TimePart part) {
        return columns.find(column -> part.isNamedBy(columns.names.get(column)));
    }

    private List<Stamp.Dated> sampled(TimeColumns time) {
        return columns.sample.stream()
                .map(row -> stamps.parse(time.text(row)))
                .filter(Stamp.Dated.class::isInstance)
                .map(Stamp.Dated.class::cast)
                .toList();
    }

    private boolean lacksClock(TimeColumns date) {
        List<Stamp.Dated> dates = sampled(date);
        return !dates.isEmpty() && dates.stream().allMatch(day -> day.clock() == Stamp.NO_CLOCK);
    }

    private @Nullable TimeColumns clock() {
        IntPredicate clocks = column -> !ZoneColumn.holdsZones(columns, column)
                && columns.mostly(column, text -> stamps.parse(text) instanceof Stamp.Clock);
        int column = columns.findFirst(
                each -> columns.role(each) == Role.TIME && clocks.test(each),
                each -> clocks.test(each)
                        && !DURATION.matcher(columns.key(each)).matches(),
                each -> holds(TimePart.CLOCK, each, "\\d{1,6}|\\d\\d?([.,]\\d+([eE]-\\d+)?){1,2}"),
                each -> holds(TimePart.HOUR, each, "[012]?\\d([.,]\\d+){0,2}|\\d{3,6}"));
        if (column == NONE) {
            return null;
        }
        columns.claim(column);
        int minute = clocks.test(column) ? NONE : partAfter(column, TimePart.MINUTE, "[0-5]?\\d(\\.0+)?");
        if (minute == NONE) {
            return clockIn(column);
        }
        TimeColumns clock = TimeColumns.whole(column).then(":", TimeColumns.whole(columns.claim(minute)));
        int second = columns.claim(partAfter(minute, TimePart.SECOND, "[0-6]?\\d([.,]\\d+)?"));
        return second == NONE ? clock : clock.then(":", TimeColumns.of(second));
    }

    /** A short heading such as "mm" or "min" counts only next to the larger part, and not in a table with a "max". */
    private int partAfter(int larger, TimePart part, String cells) {
        boolean extremes = columns.find(column -> columns.key(column).equals("max")) != NONE;
        return columns.find(column -> holds(part, column, cells)
                && (columns.key(column).length() > 3 || (column == larger + 1 && !extremes)));
    }

    private boolean holds(TimePart part, int column, String cells) {
        return part.isNamedBy(columns.names.get(column)) && columns.mostly(column, text -> text.matches(cells));
    }

    /** A time of day is written 10:30, 10.30, 10.3 or 1030, or as 10.5 hours, or as 0.4375 of a day. */
    private TimeColumns clockIn(int column) {
        boolean hours = TimePart.HOUR.isNamedBy(columns.names.get(column));
        Predicate<String> seen = decimals -> columns.any(column, text -> text.matches("\\d\\d?[.,](" + decimals + ")"));
        boolean decimal = seen.test("[6-9]\\d?|\\d{3}.*")
                || (!seen.test("(?!(00?|25|50?)$)\\d\\d?") && (hours || seen.test("\\d")));
        boolean days = decimal && !hours && !columns.any(column, text -> text.matches("(?!.*E-)[1-9].*"));
        return TimeColumns.of(column).map(text -> {
            if (text.indexOf(':') >= 0) {
                return TimeColumns.startOfSpan(text);
            }
            boolean fraction = text.indexOf('.') >= 0 || text.indexOf(',') >= 0;
            if (!fraction) {
                return stamps.packedClock.pad(text);
            }
            return decimal
                    ? TimeColumns.clockOf(text, days ? 86_400 : 3600)
                    : text.replace(',', '.').replaceFirst("(?<=^\\d{1,2}\\.\\d)$", "0");
        });
    }

    /** Adds the fraction of a second and AM or PM, if they follow the time, and a column of zones. */
    private TimeColumns withDetails(TimeColumns whole) {
        TimeColumns time = whole;
        int next = whole.columns().get(whole.columns().size() - 1) + 1;
        int fraction = columns.find(column -> columns.key(column).equals("millitm")
                || (column == next && columns.role(column) == Role.FRACTION && endsInSeconds(whole, column)));
        if (fraction != NONE) {
            time = time.thenFraction(columns.claim(fraction), !Headings.mentionsTime(columns.names.get(fraction)));
        }
        int halfDay =
                columns.find(column -> (column == next || columns.key(column).equals("ampm"))
                        && columns.mostly(column, text -> text.matches("(?i)[ap]\\.?m\\.?")));
        if (halfDay != NONE) {
            time = time.thenWord(TimeColumns.of(columns.claim(halfDay)));
        }
        return withZone(time);
    }

    private TimeColumns withZone(TimeColumns time) {
        TimeColumns zone = ZoneColumn.find(columns);
        if (zone == null || TimeWords.zoneIn(headings(columns, time)) != null || !lacksZone(time)) {
            return time;
        }
        TimeColumns zoned = time.thenWord(zone);
        if (lacksZone(zoned)) {
            return time;
        }
        int column = columns.claim(zone.columns().get(0));
        columns.sample.stream()
                .filter(row -> Numeral.parse(row.text(column)) != null)
                .findFirst()
                .ifPresent(row -> scan.report.note((ZoneColumn.hasDoubtfulSign(columns, column)
                                ? "warning: JavaScript reverses this sign (if so, give --zone): "
                                : "")
                        + "read " + Text.quote(row.text(column)) + " in " + Text.quote(columns.name(column)) + " as UTC"
                        + zone.text(row)));
        return zoned;
    }

    /** After a count, or as large numbers, milliseconds are a measurement or the logger's time since it started. */
    private boolean endsInSeconds(TimeColumns time, int fraction) {
        return columns.sample.stream().anyMatch(row -> time.text(row).matches(".*(:\\d\\d?:\\d\\d?| \\d{6})"))
                && (Headings.mentionsTime(columns.names.get(fraction))
                        || !columns.any(fraction, text -> text.matches("\\d{4,}|.*\\d[.,]\\d.*")));
    }

    private boolean lacksZone(TimeColumns time) {
        return sampled(time).stream().allMatch(date -> date.zone() == null && date.unknownZone() == null);
    }
}
