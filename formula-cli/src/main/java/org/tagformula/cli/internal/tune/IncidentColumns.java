package org.tagformula.cli.internal.tune;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tagformula.cli.internal.tune.IncidentRows.Row;

/** Where a table of incidents has its starts, its ends and its devices. */
final class IncidentColumns {
    /** The plain words come first, since a ticket's "opened" or "closed" may stand beside them. */
    private static final List<Pattern> START = List.of(
            words("start(s|ed)?|begins?|began|beginn|anfang|d[ée]but|inicio|inizio"),
            words("from|since|onset|opened|raised|von|desde|van"));

    private static final List<Pattern> END = List.of(
            words("end(s|ed)?|stop(ped)?|finish(ed)?|ende|fin|fine|einde?"),
            words("to|until|closed|resolved|cleared|restored|bis|hasta|tot"));
    private static final Pattern DATE = Pattern.compile("(?i)date|day|datum|tag|fecha|jour");
    private static final Pattern CLOCK =
            Pattern.compile("(?i)\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)? ?([ap]m|z|[+-][\\d:]+)?");
    /** What follows a time of day, other than AM or PM. */
    private static final Pattern ZONE = Pattern.compile("(?i):\\d\\d[\\d:.,]*+(?: ?[ap]m)?+( ?[a-z+-].*)");
    /** Loose, since the data's reader has the last word: a date, a count since 1970 or a spreadsheet's days. */
    private static final Pattern TIME = Pattern.compile("(?i)(\\p{L}+\\.?,? )?(\\d{1,4}[-/.年] ?\\d\\d?[-/.月] ?\\d.*"
            + "|\\d\\d?\\w{0,2}[-. ]+\\p{L}{3,}[-., ]+\\d\\d.*|\\p{L}{3,}\\.? \\d\\d?\\w{0,2},? \\d\\d.*"
            + "|\\d{8,}([.,T ].*)?|[3-6]\\d{4}([.,]\\d+)?)");

    /** The rows from the first incident on. */
    final List<Row> rows;

    final Row header;

    private final List<Integer> start;
    private final List<Integer> end;

    private IncidentColumns(Row header, List<Row> rows, List<Integer> start, List<Integer> end) {
        this.header = header;
        this.rows = rows;
        this.start = start;
        this.end = end;
    }

    private static Pattern words(String choices) {
        return Pattern.compile("(?iu)(?<!\\p{L})(" + choices + ")(date|time|datum|zeit)*(?!\\p{L})");
    }

    /** Goes by the headings, or else takes the only two times of a row. Returns nothing if neither tells. */
    static Optional<IncidentColumns> find(List<Row> rows) {
        Row above = new Row(0, List.of());
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            List<Row> below = rows.subList(i + 1, rows.size());
            List<Integer> starts = headed(row, START);
            List<Integer> ends = headed(row, END);
            if (!starts.isEmpty()
                    && !ends.isEmpty()
                    && Collections.disjoint(starts, ends)
                    && times(row).isEmpty()
                    && (holdsTimes(starts, below) || holdsTimes(ends, below))) {
                return Optional.of(new IncidentColumns(row, below, starts, ends));
            }
        }
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            List<Integer> times = times(row);
            if (times.size() == 2) {
                return Optional.of(new IncidentColumns(
                        above, rows.subList(i, rows.size()), times.subList(0, 1), times.subList(1, 2)));
            }
            if (!times.isEmpty()
                    && row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1) {
                return Optional.empty();
            }
            above = row.cells().stream().allMatch(String::isEmpty) ? above : row;
        }
        return Optional.empty();
    }

    private static List<Integer> headed(Row row, List<Pattern> choices) {
        return choices.stream()
                .map(words -> columns(
                        row,
                        cell -> words.matcher(cell.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " "))
                                .find()))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Tells "From" from "Reported from". A table with no rows gets the benefit of the doubt. */
    private static boolean holdsTimes(List<Integer> columns, List<Row> rows) {
        return rows.isEmpty()
                || rows.stream().anyMatch(row -> columns.stream().map(row::cell).anyMatch(IncidentColumns::mayBeTime));
    }

    private static List<Integer> times(Row row) {
        return columns(row, TIME.asMatchPredicate());
    }

    private static List<Integer> columns(Row row, Predicate<String> test) {
        return IntStream.range(0, row.cells().size())
                .filter(column -> test.test(row.cell(column)))
                .boxed()
                .toList();
    }

    /** Returns whether a cell was meant as a time, if perhaps a wrong one. */
    static boolean mayBeTime(String cell) {
        return cell.matches(".*\\d.*\\d.*\\d.*");
    }

    String startHeading() {
        return header.cell(start.get(0));
    }

    String start(Row row) {
        return time(row, start);
    }

    String end(Row row) {
        return time(row, end);
    }

    /** Returns whether the end has no date of its own, so that it may lie past midnight. */
    boolean endIsClockOnly(Row row) {
        return cellOf(row, end, TIME).isEmpty();
    }

    /** Joins a date and a time of day. The date and zone may be the start's, the date the row's, and the clock in the next column. */
    private String time(Row row, List<Integer> own) {
        String date = cellOf(row, own, TIME);
        String clock = cellOf(row, own, CLOCK);
        if (date.isEmpty() && clock.isEmpty()) {
            return row.cell(own.get(0));
        }
        if (date.isEmpty()) {
            String begun = cellOf(row, start, TIME);
            Matcher zone = ZONE.matcher(begun);
            clock += !ZONE.matcher(clock).find() && zone.find() ? zone.group(1) : "";
            date = begun.replaceFirst("[ T]+\\d\\d?:.*", "");
            date = date.isEmpty() ? cellOf(row, columns(header, DATE.asMatchPredicate()), TIME) : date;
        } else if (clock.isEmpty()) {
            int next = own.get(own.size() - 1) + 1;
            boolean free = !start.contains(next)
                    && !end.contains(next)
                    && header.cell(next).matches("(?i)|.*(time|zeit|heure|hora).*");
            clock = free ? cellOf(row, List.of(next), CLOCK) : "";
        }
        if (clock.isEmpty() || date.contains(":")) {
            return date;
        }
        return date.matches("\\d{5}(\\.\\d+)?") ? dayOf(date) + " " + clock : (date + " " + clock).strip();
    }

    private static LocalDate dayOf(String serial) {
        return LocalDate.of(1899, 12, 30).plusDays((long) Double.parseDouble(serial));
    }

    private static String cellOf(Row row, List<Integer> columns, Pattern kind) {
        return columns.stream()
                .map(row::cell)
                .filter(kind.asMatchPredicate())
                .findFirst()
                .orElse("");
    }

    /** Returns the placeholders that have a column, with a row's values. */
    Map<String, String> device(Row row, Set<String> placeholders) {
        Map<String, String> device = new TreeMap<>();
        for (String placeholder : placeholders) {
            columns(
                            header,
                            heading -> heading.equalsIgnoreCase(placeholder)
                                    || (placeholders.size() == 1 && heading.equalsIgnoreCase("device")))
                    .stream()
                    .map(row::cell)
                    .filter(value -> !value.isEmpty())
                    .forEach(value -> device.put(placeholder, value));
        }
        return device;
    }
}
