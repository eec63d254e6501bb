package org.tagformula.cli.data.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.json.internal.text.Numeral;

/** Works out the names of a table's columns, where its header row alone does not give them. */
final class Header {
    private static final Pattern CAPTION = Pattern.compile("[#\\s]*([^:=\\t]+?)\\s*[:=\\t]\\s*([^\\t]+)");

    private final List<String> names = new ArrayList<>();
    private final List<Row> sample;
    private final Scan scan;

    private Header(List<Row> sample, Scan scan) {
        this.sample = sample;
        this.scan = scan;
    }

    /**
     * Returns a name for each column, which is empty if it has none.
     *
     * @param caption the tag that a remark above the table names
     */
    static List<String> names(
            List<Row> rows, HeaderFinder.Start start, List<Row> sample, @Nullable String caption, Scan scan) {
        Header header = new Header(sample, scan);
        List<String> names = header.names;
        int at = start.header();
        if (at == Columns.NONE) {
            names.addAll(Collections.nCopies(
                    sample.stream().mapToInt(Row::width).max().orElse(0), ""));
        } else {
            Row row = rows.get(at);
            row.texts().stream().limit(row.width()).forEach(name -> names.add(name.replaceAll("\\s*\\R\\s*", " ")));
            header.alignWithTimes();
            if (at > 0) {
                header.joinRows(rows.get(at - 1), row);
            }
            header.readRowsBelow(row, rows.subList(at + 1, Math.min(rows.size(), at + 1 + HeaderFinder.FAR_REACH)));
            if (caption != null && namesOnlyAValue(names)) {
                names.replaceAll(name -> Headings.role(name) == Role.VALUE ? caption : name);
            }
        }
        List<String> given = scan.options.columns;
        names.addAll(Collections.nCopies(Math.max(0, given.size() - names.size()), ""));
        IntStream.range(0, given.size()).forEach(column -> names.set(column, given.get(column)));
        return names;
    }

    /** Returns the tag that a remark such as "Tag name: flow" gives, or null. */
    static @Nullable String captionIn(Row row) {
        Matcher remark = CAPTION.matcher(String.join("\t", row.filled()));
        return remark.matches() && Headings.role(remark.group(1)) == Role.TAG ? remark.group(2) : null;
    }

    /** Whether headings such as "Time, Value" leave open whose values these are. */
    static boolean namesOnlyAValue(List<String> headings) {
        List<String> values = headings.stream().filter(Header::isOfValues).toList();
        return values.size() == 1 && Headings.role(values.get(0)) == Role.VALUE;
    }

    private static boolean isOfValues(String heading) {
        return switch (Headings.role(heading)) {
            case TIME, FRACTION, QUALITY, VALIDITY, STATUS, UNIT -> false;
            default -> !heading.isEmpty();
        };
    }

    /** Makes room for a cell that has no heading: R's row names, or a time of day that a space parts from its date. */
    private void alignWithTimes() {
        int time = names.stream().map(Headings::role).toList().indexOf(Role.TIME);
        if (time == Columns.NONE) {
            return;
        }
        if (hasSurplus(row -> !scan.stamps.isEvident(row.text(time))
                && scan.stamps.parse(row.text(time + 1)) instanceof Stamp.Dated)) {
            names.add(0, "");
        } else if (hasSurplus(row -> scan.stamps.parse(row.text(time + 1)) instanceof Stamp.Clock)) {
            names.add(time + 1, "");
            if (hasSurplus(row -> row.text(time + 2).matches("(?i)[ap]m"))) {
                names.add(time + 2, "");
            }
        }
    }

    private boolean hasSurplus(Predicate<Row> where) {
        return 2
                        * sample.stream()
                                .filter(row -> row.width() > names.size() && where.test(row))
                                .count()
                > sample.size();
    }

    private void readRowsBelow(Row header, List<Row> next) {
        List<Row> below =
                next.stream().takeWhile(row -> timeIn(row) == Columns.NONE).toList();
        if (below.isEmpty()) {
            return;
        }
        Row lower = below.get(0);
        // With no time in sight, as where a date comes in parts, these rows may be readings.
        if (below.size() == next.size() || !joinMergedCells(header, lower, next.get(below.size()))) {
            joinRows(header, lower);
        }
        if (below.size() < next.size()) {
            int time = timeIn(next.get(below.size()));
            int[] values = IntStream.range(time + 1, names.size())
                    .filter(column -> names.get(column).isEmpty() || isOfValues(names.get(column)))
                    .toArray();
            Row named = new LowerHeader(below, values).rename(names);
            if (named != null) {
                scan.report.note("the names of the values are those of line " + named.line() + " (--columns)");
            }
        }
    }

    private int timeIn(Row row) {
        return IntStream.range(0, row.width())
                .filter(column -> scan.stamps.isEvident(row.text(column))
                        || (column < names.size()
                                && Headings.role(names.get(column)) == Role.TIME
                                && scan.stamps.parse(row.text(column)) != null))
                .findFirst()
                .orElse(Columns.NONE);
    }

    /** Reads "P1,,P2," above "flow,level,flow,level", and returns whether the rows were such. */
    private boolean joinMergedCells(Row upper, Row lower, Row readings) {
        int from = IntStream.range(0, names.size())
                .filter(column -> isOfValues(names.get(column)))
                .findFirst()
                .orElse(names.size());
        List<String> parts = lower.texts().subList(Math.min(from, lower.width()), lower.width());
        if (from == names.size()
                || IntStream.range(from, lower.width())
                        .noneMatch(column -> upper.text(column).isEmpty()
                                && readings.cell(column).numeral() != null)
                || parts.stream().anyMatch(part -> part.isEmpty() || Numeral.parse(part) != null)
                || LowerHeader.areUnits(parts)) {
            return false;
        }
        names.addAll(Collections.nCopies(Math.max(0, lower.width() - names.size()), ""));
        String group = "";
        for (int column = from; column < lower.width(); column++) {
            group = upper.text(column).isEmpty() ? group : upper.text(column);
            names.set(column, joined(group, lower.text(column)));
        }
        return true;
    }

    private static String joined(String group, String part) {
        return Headings.role(part) == Role.VALUE ? group : group + "/" + part;
    }

    /** Where every heading recurs, a second row may tell them apart. A merged cell spans the empty ones to its right. */
    private void joinRows(Row upper, Row lower) {
        List<String> values = names.stream().filter(Header::isOfValues).toList();
        if (values.stream().anyMatch(name -> Collections.frequency(values, name) == 1)) {
            return;
        }
        List<String> joined = new ArrayList<>(names);
        String group = "";
        for (int column = 0; column < names.size(); column++) {
            group = upper.text(column).isEmpty() ? group : upper.text(column);
            String part = lower.text(column);
            if (isOfValues(names.get(column)) && !group.isEmpty() && !part.isEmpty()) {
                joined.set(column, joined(group, part));
            }
        }
        if (joined.stream().filter(Header::isOfValues).distinct().count() == values.size()) {
            Collections.copy(names, joined);
        }
    }
}
