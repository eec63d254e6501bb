package org.tagformula.cli.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the row that names a table's columns among titles, remarks and unit rows. */
final class HeaderFinder {
    /** How many rows of units and the like may lie between a header and its data. */
    private static final int REACH = 8;

    private final List<Row> rows;
    private final Scan scan;

    /**
     * Indexes into the rows.
     *
     * @param header the header's, or {@link Columns#NONE}
     * @param data the first row that may hold readings
     */
    record Start(int header, int data) {}

    HeaderFinder(List<Row> rows, Scan scan) {
        this.rows = rows;
        this.scan = scan;
    }

    @Nullable
    Start find() {
        Integer line = scan.options.headerLine;
        if (line != null) {
            int header = rows.stream().map(Row::line).toList().indexOf((long) line);
            return line != 0 && header == Columns.NONE ? null : new Start(header, header + 1);
        }
        Start unnamed = byTimes();
        for (int i = 0; i < rows.size(); i++) {
            Start named = byHeading(i);
            // A heading far below the first times belongs to a second table.
            if (named != null
                    && (unnamed == null || unnamed.header == Columns.NONE || named.header <= unnamed.data + REACH)) {
                return named;
            }
        }
        return unnamed;
    }

    /** Whether a row could name columns: it has a time's heading and no time. */
    static boolean isHeading(Row row, Scan scan) {
        List<String> cells = row.filled();
        return cells.size() >= 2
                && cells.stream().anyMatch(cell -> Headings.namesTime(cell, scan.options) && !cell.endsWith(":"))
                && cells.stream().noneMatch(cell -> scan.stamps.parse(cell) instanceof Stamp.Dated);
    }

    /** Returns the table that a heading at this row opens, if times follow under it. */
    @Nullable
    Start byHeading(int first) {
        Row heading = rows.get(first);
        if (!isHeading(heading, scan)) {
            return null;
        }
        int[] timeColumns = IntStream.range(0, heading.width())
                .filter(column -> Headings.namesTime(heading.text(column), scan.options))
                .toArray();
        int best = first;
        for (int i = first + 1; i < rows.size() && i <= first + REACH; i++) {
            Row row = rows.get(i);
            if (Arrays.stream(timeColumns).anyMatch(column -> scan.stamps.parse(row.text(column)) != null)) {
                return new Start(best, i);
            }
            int wider = row.filled().size() - rows.get(best).filled().size();
            if (isHeading(row, scan) && (wider > 0 || (wider == 0 && followsGap(i)))) {
                best = i;
            }
        }
        return null;
    }

    private boolean followsGap(int index) {
        return index == 0
                || rows.get(index - 1).width() == 0
                || rows.get(index).line() > rows.get(index - 1).line() + 1;
    }

    /** Finds where the times start, and takes the fullest row of words just above as the header. */
    private @Nullable Start byTimes() {
        Map<Integer, Integer> timesByColumn = new TreeMap<>();
        for (Row row : rows) {
            IntStream.range(0, row.width())
                    .filter(column -> scan.stamps.isEvident(row.text(column)))
                    .forEach(column -> timesByColumn.merge(column, 1, Integer::sum));
        }
        if (timesByColumn.isEmpty()) {
            return null;
        }
        int column = Collections.max(timesByColumn.entrySet(), Map.Entry.comparingByValue())
                .getKey();
        IntPredicate timed = i -> scan.stamps.isEvident(rows.get(i).text(column));
        // A lone time, as in "Exported,2026-03-14", is a remark if a run of them follows.
        int data = IntStream.range(0, rows.size() - 1)
                .filter(i -> timed.test(i) && timed.test(i + 1))
                .findFirst()
                .orElseGet(() -> IntStream.range(0, rows.size())
                        .filter(timed)
                        .findFirst()
                        .orElseThrow());
        while (data > 1 && rows.get(data - 1).width() == 0 && timed.test(data - 2)) {
            data -= 2;
        }
        int header = Columns.NONE;
        long most = Math.max(rows.get(data).filled().size() / 2, 1);
        for (int i = data - 1; i >= 0 && i >= data - REACH; i--) {
            Row row = rows.get(i);
            long names = row.filled().stream().distinct().count();
            if (names >= most
                    && row.width() > 1
                    && !timed.test(i)
                    && !row.text(0).matches("#(group|datatype|default).*")) {
                header = i;
                most = names;
            }
            if (header != Columns.NONE && followsGap(i)) {
                break;
            }
        }
        return new Start(header, header == Columns.NONE ? data : header + 1);
    }
}
