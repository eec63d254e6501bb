package org.tagformula.cli.data.internal.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.json.internal.text.Numeral;
import org.tagformula.json.internal.text.ValueWords;

/** A JSON object's plain values under their paths, with those that it inherits from the objects around it. */
final class JsonRecord {
    final long line;
    final List<String> keys = new ArrayList<>();
    final List<Cell> cells = new ArrayList<>();

    JsonRecord(long line) {
        this.line = line;
    }

    void add(String key, Cell cell) {
        keys.add(key);
        cells.add(cell);
    }

    /** Returns the keys that label a series: Prometheus' labels and the tags of InfluxDB and Telegraf. */
    BitSet deviceKeys() {
        BitSet device = new BitSet();
        IntStream.range(0, keys.size())
                .filter(i -> isLabel(keys.get(i), cells.get(i)))
                .forEach(device::set);
        return device;
    }

    static boolean isLabel(String key, Cell cell) {
        return key.startsWith("metric/")
                || (key.startsWith("tags/")
                        && cell.kind() != Cell.Kind.NUMBER
                        && Numeral.parse(cell.text()) == null
                        && ValueWords.truth(cell.text()) == null
                        && !cell.equals(Cell.NULL));
    }
}
