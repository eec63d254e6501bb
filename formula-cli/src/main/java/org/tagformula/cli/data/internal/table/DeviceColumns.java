package org.tagformula.cli.data.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.DataOptions.LayoutKind;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.DeviceSearch;

/** Finds the columns that say whose readings a row holds, so that two pumps' flows do not become one tag. */
final class DeviceColumns {
    private static final Set<String> INFLUX_BOOKKEEPING = Set.of("", "result", "table", "_start", "_stop");

    /** In the order in which their texts go before a tag. */
    final List<Integer> found = new ArrayList<>();

    private final Columns columns;
    private final DataOptions options;
    private final TimeColumns time;

    DeviceColumns(Columns columns, TimeColumns time) {
        this.columns = columns;
        this.time = time;
        options = columns.scan.options;
    }

    /**
     * Claims those that the options, the file or a heading name.
     *
     * @param keys the columns that the file itself says tell series apart
     */
    void claimNamed(BitSet keys) {
        boolean influx = columns.names.contains("_time");
        boolean pivoted = !columns.names.contains("_field");
        for (int column : columns.free().toArray()) {
            String name = columns.names.get(column);
            if (influx && INFLUX_BOOKKEEPING.contains(name)) {
                columns.claim(column);
            } else if (options.deviceColumns.isEmpty()
                    && !name.equals("_field")
                    && !name.equals("_value")
                    && (keys.get(column)
                            || name.equals("_measurement")
                            || (influx && !pivoted)
                            || namesDevice(column))) {
                found.add(name.equals("_measurement") ? 0 : found.size(), columns.claim(column));
            }
        }
        if (!options.deviceColumns.equals(List.of("none"))) {
            options.deviceColumns.forEach(name -> found.add(columns.claim(columns.given("--device-column", name))));
        }
    }

    private boolean namesDevice(int column) {
        return options.layout != LayoutKind.WIDE
                && !columns.names.get(column).equalsIgnoreCase(options.tagColumn)
                && (columns.role(column) == Role.DEVICE_ID
                        || (columns.role(column) == Role.DEVICE && columns.holdsWords(column)));
    }

    /** Claims from what a long table has left over, which would otherwise go unused. */
    void claimBeside(int tag) {
        claimEach(column -> mayName(column)
                || (columns.role(column) != Role.STATUS && holdsRecurringNames(column) && separatesRows(column, tag)));
    }

    /** Claims from a wide table, where "pump" may hold P1 and P2, but also a state or a speed. */
    void claimAmongValues(int tag) {
        if (tag != Columns.NONE && (options.deviceColumns.isEmpty() || options.tagColumn != null)) {
            found.add(columns.claim(tag));
        }
        if (options.layout != LayoutKind.WIDE) {
            claimEach(column -> columns.free().count() > 1
                    && (columns.key(column).equals("sensorid")
                            || (mayName(column) && (holdsSerials(column) || separatesRows(column, Columns.NONE)))));
        }
    }

    /** Claims those that the whole file has shown to tell devices apart, and returns the others that still might. */
    Map<String, Integer> claimFound() {
        columns.releasePlain();
        DeviceSearch search = columns.scan.deviceSearch();
        if (!options.deviceColumns.isEmpty() || options.layout == LayoutKind.WIDE) {
            return Map.of();
        }
        for (String name : columns.scan.foundDevices) {
            columns.spare()
                    .filter(column -> columns.name(column).equals(name))
                    .findFirst()
                    .ifPresent(column -> found.add(columns.claim(column)));
        }
        if (search != null) {
            search.claimed(columns.names(found));
        }
        Map<String, Integer> byName = new LinkedHashMap<>();
        columns.spare().forEach(column -> byName.putIfAbsent(columns.name(column), column));
        return byName;
    }

    private void claimEach(IntPredicate test) {
        for (int column : columns.free().toArray()) {
            if (options.deviceColumns.isEmpty() && test.test(column)) {
                found.add(columns.claim(column));
            }
        }
    }

    private boolean mayName(int column) {
        return columns.role(column) == Role.MAYBE_DEVICE || columns.role(column) == Role.DEVICE;
    }

    /** A remark, or the time of a correction, also tells rows apart. */
    private boolean holdsRecurringNames(int column) {
        return columns.holdsWords(column)
                && !columns.mostly(column, columns.scan.stamps::isEvident)
                && 2
                                * columns.sample.stream()
                                        .map(row -> row.text(column))
                                        .distinct()
                                        .count()
                        <= columns.sample.size();
    }

    private boolean holdsSerials(int column) {
        return columns.mostly(column, text -> text.matches("\\p{L}.*\\d\\p{L}?"));
    }

    /** Whether rows repeat their time, their known devices and their tag, if any, and this column tells them apart. */
    boolean separatesRows(int column, int tag) {
        if (columns.ofRecords) {
            return false;
        }
        List<Row> rows = columns.sample.stream()
                .filter(row -> columns.scan.stamps.parse(time.text(row)) != null)
                .toList();
        Function<Row, List<Object>> key = row -> List.of(
                time.text(row), row.text(tag), found.stream().map(row::text).toList());
        long without = rows.stream().map(key).distinct().count();
        long with = rows.stream()
                .map(row -> List.of(key.apply(row), row.text(column)))
                .distinct()
                .count();
        return with == rows.size()
                && with - without >= Math.max(2, rows.size() / 3)
                && rows.stream().noneMatch(row -> row.text(column).isEmpty());
    }
}
