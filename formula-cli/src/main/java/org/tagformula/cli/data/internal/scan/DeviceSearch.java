package org.tagformula.cli.data.internal.scan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.json.internal.text.ValueWords;

/** Watches a whole file for a column that tells devices apart, which no heading or first rows have given away. */
public final class DeviceSearch {
    /** So many of a row's values are evidence enough, and keep a wide table quick. */
    private static final int MOST_VALUES = 16;

    private final Map<String, DeviceCandidate> candidates = new LinkedHashMap<>();
    private final List<Series> values = new ArrayList<>();
    private final Set<String> claimed = new HashSet<>();
    private final Scan scan;
    private final ValueWords vocabulary;
    private long rows;
    private long time;

    DeviceSearch(Scan scan, ValueWords vocabulary) {
        this.scan = scan;
        this.vocabulary = vocabulary;
    }

    /** Takes note of the device columns of one table, or of JSON records with one set of keys. */
    public void claimed(List<String> columns) {
        claimed.addAll(columns);
    }

    void startRow() {
        values.clear();
    }

    void value(Series series, long instant, @Nullable Object value) {
        rows += values.isEmpty() ? 1 : 0;
        time = instant;
        series.previous = series.latest;
        series.latest = value instanceof Double number ? number : Double.NaN;
        if (values.size() < MOST_VALUES) {
            values.add(series);
        }
    }

    /**
     * Takes a cell of the row whose values have just been read, or returns false if its column is of no more interest.
     *
     * @param source what is already known to tell this row's series from others
     */
    public boolean label(Object source, String column, Cell cell) {
        DeviceCandidate candidate = candidates.computeIfAbsent(column, DeviceCandidate::new);
        String label = Text.composed(cell.text());
        boolean missing = cell.kind() != Cell.Kind.STRING
                && !candidate.labels.contains(label)
                && vocabulary.isNull(Text.lower(label));
        if (missing || values.isEmpty()) {
            return true;
        }
        if (!candidate.accepts(label, scan.stamps)) {
            return false;
        }
        candidate.turns.add(scan.sheet.isEmpty() ? source : List.of(scan.sheet, source), label, time, values);
        return true;
    }

    /** Returns the column with which to read the file again, or null after a warning of any that is in doubt. */
    public @Nullable String finish() {
        String elsewhere = candidates.keySet().stream()
                .filter(claimed::contains)
                .findFirst()
                .orElse(null);
        if (elsewhere != null) {
            return elsewhere;
        }
        DeviceCandidate best = candidates.values().stream()
                .max(Comparator.comparingInt((DeviceCandidate each) -> each.score(rows))
                        .thenComparingInt(DeviceCandidate::looks)
                        .thenComparingInt(each -> each.turns.labels()))
                .orElse(null);
        if (best == null || best.score(rows) < DeviceCandidate.DOUBTFUL) {
            return null;
        }
        if (best.score(rows) == DeviceCandidate.CERTAIN) {
            return best.name;
        }
        scan.report.note("warning: " + Text.quote(best.name) + " may tell devices apart (" + Text.list(best.labels)
                + "), whose readings now share their tags. If so, give --device-column " + Text.quote(best.name)
                + "; if not, --device-column none");
        return null;
    }
}
