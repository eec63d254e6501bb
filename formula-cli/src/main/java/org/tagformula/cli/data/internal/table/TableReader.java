package org.tagformula.cli.data.internal.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.Scan;

/** Reads the tables in a run of rows, past their titles, unit rows and footers. */
public final class TableReader {
    /** How many rows are looked at to find a header and a layout. */
    public static final int LOOKAHEAD = 500;

    private static final int SAMPLE_ROWS = 100;
    private static final int LOOKAHEAD_CELLS = 100_000;

    private final Iterator<Row> source;
    private final Scan scan;
    private final Deque<Row> ahead = new ArrayDeque<>();

    /** The columns that an InfluxDB annotation says tell series apart. */
    private final BitSet keys = new BitSet();

    private List<Layout> layouts = List.of();
    private List<String> headings = List.of();
    private int width;
    private boolean underHeader;
    private boolean afterRemark;

    /** The tag that a remark has named for the next table. */
    private @Nullable String caption;

    public TableReader(Iterator<Row> source, Scan scan) {
        this.source = source;
        this.scan = scan;
    }

    /** Says why {@link #read} found no table. */
    public DataException noTable() {
        return new DataException(scan.file + ": no readings: " + new HeaderFinder(peek(), scan).obstacle());
    }

    /** Returns whether there was a table. */
    public boolean read() {
        List<Row> top = peek();
        HeaderFinder.Start start = new HeaderFinder(top, scan).find();
        if (start == null) {
            return false;
        }
        List<Row> above = top.subList(0, start.header() == Columns.NONE ? start.data() : start.header());
        above.forEach(this::noteAnnotation);
        above.forEach(this::noteCaption);
        if (!open(top, start)) {
            return false;
        }
        for (Row row : above) {
            ahead.remove();
            passPreamble(row);
        }
        if (start.header() != Columns.NONE) {
            ahead.remove();
        }
        while (!ahead.isEmpty() || source.hasNext()) {
            take(ahead.isEmpty() ? source.next() : ahead.remove());
        }
        return true;
    }

    private List<Row> peek() {
        long cells = ahead.stream().mapToLong(row -> row.cells().size()).sum();
        while (ahead.size() < LOOKAHEAD && (cells < LOOKAHEAD_CELLS || ahead.size() < 20) && source.hasNext()) {
            ahead.add(source.next());
            cells += ahead.getLast().cells().size();
        }
        return new ArrayList<>(ahead);
    }

    private boolean open(List<Row> rows, HeaderFinder.Start start) {
        List<Row> sample = rows.stream()
                .skip(start.data())
                .takeWhile(row -> !isAnnotation(row) && !HeaderFinder.isHeading(row, scan))
                .filter(row -> row.width() > 1)
                .limit(SAMPLE_ROWS)
                .toList();
        List<String> names = Header.names(rows, start, sample, caption, scan);
        List<Layout> found = LayoutFinder.find(new Columns(names, sample, scan), keys);
        if (found.isEmpty()) {
            return false;
        }
        if (start.header() == Columns.NONE && scan.options.columns.isEmpty()) {
            scan.report.note("no header, so columns go by number (--columns, --header-line)");
        }
        layouts = found;
        headings = start.header() == Columns.NONE
                ? List.of()
                : rows.get(start.header()).texts();
        width = names.size();
        underHeader = true;
        caption = null;
        return true;
    }

    private void passPreamble(Row row) {
        if (row.width() == 0 || isAnnotation(row)) {
            return;
        }
        String text = String.join(" ", row.filled());
        if (text.matches("(?is).*(time ?zone|zeitzone).*")) {
            scan.stateTimes(text);
        }
        scan.report.skip(row.line(), "above the table");
    }

    private static boolean isAnnotation(Row row) {
        return row.text(0).startsWith("#") && row.text(0).matches("#(group|datatype|default)\\b.*");
    }

    private void noteAnnotation(Row row) {
        if (row.text(0).equals("#group") || row.text(0).startsWith("#datatype ")) {
            keys.clear();
            IntStream.range(0, row.width())
                    .filter(column -> row.text(column).matches("true|(#datatype )?(measurement|tag)"))
                    .forEach(keys::set);
        }
    }

    private boolean noteCaption(Row row) {
        String tag = Header.captionIn(row);
        caption = tag == null ? caption : tag;
        return tag != null;
    }

    private void take(Row row) {
        int cells = row.width();
        if (cells == 0) {
            return;
        }
        // Between spaces an empty cell leaves no trace, so the values after it would move to other tags.
        if (scan.separator == ' ' && cells < width && layouts.get(0).hasTime(row)) {
            scan.report.reject(
                    row.line(), "with fewer cells than the header (which is missing?)", String.join(" ", row.texts()));
            return;
        }
        boolean read = false;
        // A row that is longer than the header's may have had a value split in two; any other has a note beside it.
        if (cells <= width || scan.omitsEmptyCells || row.cells().size() <= headings.size()) {
            for (Layout layout : layouts) {
                read |= layout.read(row);
            }
        }
        if (!read) {
            takeOther(row);
            return;
        }
        underHeader = false;
        afterRemark = false;
        if (cells > width) {
            scan.report.count(row.line(), "ignored", "cell", "beyond the last heading", row.text(cells - 1));
        } else if (row.cells().size() < width && !scan.omitsEmptyCells) {
            scan.report.count(row.line(), "read", "row", "with fewer cells than the header");
        }
    }

    private void takeOther(Row row) {
        if (isAnnotation(row)) {
            noteAnnotation(row);
            return;
        }
        if (row.texts().equals(headings) && caption == null) {
            if (afterRemark && Header.namesOnlyAValue(headings)) {
                scan.report.count(
                        row.line(),
                        "warning: read",
                        "further table",
                        "as the same tag's, since no heading names another");
            }
            return;
        }
        if (!underHeader && opensTable(row)) {
            return;
        }
        afterRemark = true;
        String time = layouts.get(0).timeText(row);
        if (Header.namesOnlyAValue(headings) && noteCaption(row)) {
            scan.report.skip(row.line(), "above the table");
        } else if (row.width() > width && layouts.get(0).hasTime(row)) {
            scan.report.reject(
                    row.line(),
                    "with more cells than the header (is a separator inside a value?)",
                    String.join(" | ", row.texts()));
        } else if (underHeader && time.chars().noneMatch(Character::isDigit)) {
            scan.stateTimes(time);
            scan.report.skip(row.line(), "of units or remarks under the header");
        } else {
            scan.report.reject(
                    row.line(),
                    "with no readable time",
                    time.isEmpty() ? row.filled().get(0) : time);
        }
    }

    /** Takes up the layout of a further table, if this row heads one. */
    private boolean opensTable(Row row) {
        if (!HeaderFinder.isHeading(row, scan)) {
            return false;
        }
        List<Row> rows = peek();
        rows.add(0, row);
        HeaderFinder.Start start = new HeaderFinder(rows, scan).byHeading(0);
        if (start == null || start.header() != 0 || !open(rows, start)) {
            return false;
        }
        scan.report.count(row.line(), "found", "further table", "with other columns");
        return true;
    }
}
