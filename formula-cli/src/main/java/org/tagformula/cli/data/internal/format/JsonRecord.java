package org.tagformula.cli.data.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.json.internal.text.Numeral;
import org.tagformula.json.internal.text.ValueWords;

/** A JSON object's plain values under their paths, with those that it inherits from the objects around it. */
final class JsonRecord {
    final long line;
    final List<String> keys = new ArrayList<>();
    final List<Cell> cells = new ArrayList<>();

    /** The rest of what the objects around it say, which is no reading but may tell its device. */
    final Map<String, Cell> labels = new LinkedHashMap<>();

    JsonRecord(long line) {
        this.line = line;
    }

    void add(String key, Cell cell) {
        keys.add(key);
        cells.add(cell);
    }

    void addLabel(String key, Cell cell) {
        String free = key;
        while (keys.contains(free) || labels.containsKey(free)) {
            free = "../" + free;
        }
        labels.put(free, cell);
    }

    String text(String key) {
        int index = keys.indexOf(key);
        return index < 0 ? "" : cells.get(index).text();
    }

    /** Whether a key labels a series: Prometheus' labels and the tags of InfluxDB and Telegraf. */
    static boolean isLabel(String key, Cell cell) {
        return key.startsWith("metric/")
                || (key.startsWith("tags/")
                        && cell.kind() != Cell.Kind.NUMBER
                        && Numeral.parse(cell.text()) == null
                        && ValueWords.truth(cell.text()) == null
                        && !cell.equals(Cell.NULL));
    }
}
