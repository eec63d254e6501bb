package org.tagformula.cli.data.internal.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.table.Columns;
import org.tagformula.cli.data.internal.table.Layout;
import org.tagformula.cli.data.internal.table.LayoutFinder;

/** Reads JSON records as rows. Those with the same keys are one table, whose layout a sample of them decides. */
final class JsonTables {
    private static final int MAX_TABLES = 1000;
    private static final int BATCH_CELLS = 10_000;
    private static final int SAMPLE_ROWS = 100;
    private static final int MOST_COMPARED = 10;

    private final Scan scan;
    private final JsonKeys keys;
    private final Map<List<String>, Table> tables = new LinkedHashMap<>();
    private final List<Waiting> batch = new ArrayList<>();

    /** The options whose column a record may lack, by that column, until a record has it. */
    private final Map<String, String> unmet = new LinkedHashMap<>();

    private final List<String> optional;
    private final Set<String> seenKeys = new LinkedHashSet<>();
    private long records;
    private int cells;
    private boolean anyRead;
    private @Nullable DataException refusal;

    private record Waiting(Table table, Row row) {}

    private static final class Table {
        /** The records' own keys, and then those of their labels. */
        final List<String> names;

        final List<String> own;
        final List<Row> sample = new ArrayList<>();
        long count;
        String obstacle = "with no readable time (--time-column)";

        @Nullable
        List<Layout> layouts;

        Table(List<String> names, List<String> own) {
            this.names = names;
            this.own = own;
        }
    }

    JsonTables(Scan scan, JsonKeys keys) {
        this.scan = scan;
        this.keys = keys;
        scan.options.deviceColumns.forEach(name -> unmet.put(name, "--device-column"));
        if (scan.options.qualityColumn != null) {
            unmet.put(scan.options.qualityColumn, "--quality-column");
        }
        unmet.remove("none");
        optional = List.copyOf(unmet.keySet());
    }

    void add(JsonRecord record) {
        List<String> names = record.keys;
        if (!record.labels.isEmpty()) {
            names = new ArrayList<>(names);
            names.addAll(record.labels.keySet());
            record.cells.addAll(record.labels.values());
        }
        if (keys.describesTheFile(record, records++ == 0)) {
            scan.report.note("took no readings from a header or footer: " + Text.list(record.keys));
            unmet.keySet().removeIf(name -> Columns.indexOf(record.keys, name) >= 0);
            return;
        }
        Table table = tables.computeIfAbsent(names, all -> new Table(all, record.keys));
        Row row = new Row(record.line, record.cells);
        table.count++;
        if (table.layouts == null && table.sample.size() < SAMPLE_ROWS) {
            table.sample.add(row);
        }
        batch.add(new Waiting(table, row));
        cells += names.size();
        if (cells >= BATCH_CELLS) {
            readBatch();
        }
    }

    /** Reads the last records, and throws if the options fit none of the file's. */
    void finish() {
        readBatch();
        if (!unmet.isEmpty() && !seenKeys.isEmpty()) {
            String name = unmet.keySet().iterator().next();
            throw Columns.noSuchColumn(scan.file, Objects.requireNonNull(unmet.get(name)), name, seenKeys);
        }
        if (!anyRead && refusal != null) {
            throw refusal;
        }
    }

    private void readBatch() {
        for (Waiting waiting : batch) {
            Table table = waiting.table;
            if (table.layouts == null) {
                table.layouts = layoutsOf(table);
            }
            boolean read = false;
            for (Layout layout : table.layouts) {
                read |= layout.read(waiting.row);
            }
            anyRead |= read;
            if (!read) {
                scan.report.reject(waiting.row.line(), table.obstacle, String.join(", ", table.own));
            }
        }
        batch.clear();
        cells = 0;
        // A later sample may have the time that this one lacked.
        tables.values()
                .removeIf(table -> table.layouts == null || table.layouts.isEmpty() || tables.size() > MAX_TABLES);
        tables.values()
                .forEach(table -> table.sample.subList(1, table.sample.size()).clear());
    }

    private List<Layout> layoutsOf(Table table) {
        List<String> names = new ArrayList<>(table.names);
        names.stream().limit(MAX_TABLES - seenKeys.size()).forEach(seenKeys::add);
        for (String name : optional) {
            if (Columns.indexOf(table.names, name) < 0) {
                names.add(name);
            } else {
                unmet.remove(name);
            }
        }
        BitSet labels = new BitSet();
        labels.set(table.own.size(), names.size());
        BitSet plain = columnsOf(table, column -> isOtherTime(table, column));
        plain.or(occasionalTimes(table));
        plain.or(occasionalNames(table));
        BitSet devices = columnsOf(
                table,
                column -> JsonRecord.isLabel(
                        names.get(column), table.sample.get(0).cell(column)));
        try {
            return LayoutFinder.find(Columns.ofRecords(names, table.sample, labels, plain, scan), devices);
        } catch (DataException misfit) {
            table.obstacle = "whose keys do not fit the options";
            refusal = refusal == null ? misfit : refusal;
            return List.of();
        }
    }

    private static BitSet columnsOf(Table table, IntPredicate test) {
        BitSet columns = new BitSet();
        IntStream.range(0, table.own.size()).filter(test).forEach(columns::set);
        return columns;
    }

    /** Whether a time is that of something else, such as the export or a calibration, as another key shows. */
    private boolean isOtherTime(Table table, int column) {
        Cell cell = table.sample.get(0).cell(column);
        if (!isEvident(table, column)) {
            return false;
        }
        boolean likely = keys.isTime(table.own.get(column), cell);
        boolean fixed = !varies(table, column) && !keys.isBareDate(cell.text());
        return IntStream.range(0, table.own.size()).anyMatch(other -> {
            Cell rival = table.sample.get(0).cell(other);
            return keys.isEvident(rival.text())
                    && keys.isTime(table.own.get(other), rival)
                    && !keys.isBareDate(rival.text())
                    && (likely ? fixed && varies(table, other) : varies(table, other) || !varies(table, column));
        });
    }

    private static boolean varies(Table table, int column) {
        return table.sample.stream()
                .anyMatch(row -> !row.text(column).equals(table.sample.get(0).text(column)));
    }

    /** Returns the times that a few records add to the time of many. */
    private BitSet occasionalTimes(Table table) {
        Set<String> usual = usualKeys(
                table,
                other -> columnsOf(other, column -> isEvident(other, column)).stream()
                        .mapToObj(other.own::get)
                        .toList());
        return columnsOf(table, column -> !usual.contains(table.own.get(column)) && isEvident(table, column));
    }

    /** Returns the names that a few records add to the keys of many, unless those records are of a long table. */
    private BitSet occasionalNames(Table table) {
        Set<String> usual = usualKeys(table, other -> isReading(other) ? other.own : List.of());
        List<String> added =
                table.own.stream().filter(key -> !usual.contains(key)).toList();
        if (keys.has(added, Role.VALUE, Role.VALUE)
                || (keys.has(usual, Role.VALUE, Role.VALUE)
                        && !keys.has(usual, Role.TAG, Role.MAYBE_TAG)
                        && keys.has(added, Role.TAG, Role.MAYBE_TAG))) {
            return new BitSet();
        }
        List<String> names =
                added.stream().filter(key -> keys.role(key).namesSomething()).toList();
        for (String key : names) {
            if (scan.options.deviceColumns.isEmpty() && !scan.foundDevices.contains(key)) {
                scan.report.note("warning: few records have " + Text.quote(key)
                        + ", so it is read as a value. If it names their device, give --device-column "
                        + Text.quote(key));
            }
        }
        return columnsOf(table, column -> names.contains(table.own.get(column)));
    }

    /** Returns the keys of the commonest table from which this one has all of some keys, or else its own. */
    private Set<String> usualKeys(Table table, Function<Table, List<String>> some) {
        Set<String> all = new HashSet<>(table.own);
        return Set.copyOf(tables.values().stream()
                .filter(other -> other.count > table.count)
                .sorted(Comparator.comparingLong((Table other) -> -other.count))
                .limit(MOST_COMPARED)
                .filter(other -> !some.apply(other).isEmpty() && all.containsAll(some.apply(other)))
                .findFirst()
                .orElse(table)
                .own);
    }

    private boolean isEvident(Table table, int column) {
        return keys.isEvident(table.sample.get(0).text(column));
    }

    /** Whether its records have a time and a number, unlike a heartbeat or a description. */
    private boolean isReading(Table table) {
        List<Cell> cells = table.sample.get(0).cells().subList(0, table.own.size());
        return cells.stream().anyMatch(cell -> keys.isEvident(cell.text()))
                && cells.stream().anyMatch(cell -> cell.numeral() != null && !keys.isEvident(cell.text()));
    }
}
