package org.tagformula.cli.data.internal.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.internal.Words;
import org.tagformula.json.internal.text.Numeral;

/** Finds the row that names a table's columns among titles, remarks and unit rows. */
final class HeaderFinder {
    /** How many rows of units and the like may lie between a header and its data. */
    private static final int REACH = 8;

    /** How many may, if those beyond the usual reach are as wide as the header. */
    static final int FAR_REACH = 24;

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
        return unnamed != null || scan.options.timeColumns.size() < 3 ? unnamed : atTheTop();
    }

    /** Says why rows in which no table was found may be none, as far as that can be told. */
    String obstacle() {
        Integer line = scan.options.headerLine;
        if (line != null) {
            return find() == null
                    ? "--header-line " + line + " is not among the file's first " + Words.count(rows.size(), "row")
                    : "found no column of dates or times with --header-line " + line
                            + ". See --time-column and --time-format";
        }
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (i < REACH
                    && row.filled().stream()
                                    .filter(cell -> scan.stamps.parse(cell) instanceof Stamp.Dated)
                                    .count()
                            > 2) {
                return "the times run across line " + row.line() + ". Transpose the table, so that each has a row";
            }
            int[] times = isHeading(row, scan) ? Headings.ofTimes(row.texts(), scan.options) : new int[0];
            if (times.length > 0 && rows.stream().skip(i + 1L).allMatch(below -> below.width() == 0)) {
                return "the header on line " + row.line() + " has no rows under it";
            }
            for (Row below : rows.subList(i + 1, Math.min(rows.size(), i + REACH))) {
                String time = times.length == 0 ? "" : below.text(times[0]);
                if (time.chars().anyMatch(Character::isDigit) && !scan.stamps.isEvident(time)) {
                    return "the time " + Text.quote(time) + " on line " + below.line()
                            + (scan.stamps.parse(time) instanceof Stamp.Clock
                                    ? " has no date. Add a column of dates, or name it with --time-column"
                                    : " is no date, or has no year. Give its pattern with --time-format, or another column with --time-column");
                }
            }
        }
        return "found no column of dates or times with rows under it. "
                + "If there is one, see --time-column, --time-format, --separator and --header-line";
    }

    /** Whether a row could name columns: it has a time's heading and no time. */
    static boolean isHeading(Row row, Scan scan) {
        List<String> cells = row.filled();
        return cells.size() >= 2
                && Arrays.stream(Headings.ofTimes(cells, scan.options))
                        .anyMatch(time -> scan.stamps.parse(cells.get(time)) == null)
                && cells.stream().noneMatch(cell -> scan.stamps.parse(cell) instanceof Stamp.Dated);
    }

    /** Returns the table that a heading at this row opens, if times follow under it. */
    @Nullable
    Start byHeading(int first) {
        Row heading = rows.get(first);
        if (!isHeading(heading, scan)) {
            return null;
        }
        int[] timeColumns = Headings.ofTimes(heading.texts(), scan.options);
        int best = first;
        for (int i = first + 1; i < rows.size() && i <= first + FAR_REACH; i++) {
            Row row = rows.get(i);
            if (i > first + REACH && row.width() != rows.get(best).width()) {
                return null;
            }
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

    /** A date in parts has no cell that looks like a time, so its table is taken to begin at once. */
    private @Nullable Start atTheTop() {
        if (rows.isEmpty()) {
            return null;
        }
        return Numeral.parse(rows.get(0).text(0)) == null ? new Start(0, 1) : new Start(Columns.NONE, 0);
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
