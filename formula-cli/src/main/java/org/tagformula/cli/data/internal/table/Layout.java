package org.tagformula.cli.data.internal.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.BracedStatus;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.DeviceSearch;
import org.tagformula.cli.data.internal.scan.Quality;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.scan.Series;
import org.tagformula.json.internal.text.QualityFlags;

/** Which column of a table is what, and so how a row becomes readings. */
public final class Layout {
    private static final int NONE = Columns.NONE;

    /** WinCC logs its own stops and gaps among the tags. */
    private static final Pattern SYSTEM_TAG = Pattern.compile("\\$RT_\\w+\\$");

    private final Scan scan;
    private final TimeColumns time;
    private final int[] devices;
    private final int tag;
    private final List<Slot> slots;

    /** The columns, by name, that may yet turn out to tell devices apart. */
    private final Map<String, Integer> candidates;

    /** A column of values, with the column of their quality flags. */
    static final class Slot {
        final int column;
        final String name;
        int quality = NONE;
        int unit = NONE;
        boolean validity;
        private @Nullable Series series;

        Slot(int column, String name) {
            this.column = column;
            this.name = name;
        }

        void flagWith(Columns columns, int flags) {
            quality = flags;
            validity =
                    flags != NONE && columns.role(flags) == Role.VALIDITY && columns.scan.options.goodQuality.isEmpty();
        }

        String flag(Row row) {
            String flag = row.text(quality);
            Long code = validity ? QualityFlags.code(flag) : null;
            return code == null ? flag : code == 1 ? Quality.GOOD : Quality.BAD;
        }
    }

    /** Makes a long layout if there is a tag column, and a wide one if it is {@link Columns#NONE}. */
    Layout(
            Scan scan,
            TimeColumns time,
            List<Integer> devices,
            int tag,
            List<Slot> slots,
            Map<String, Integer> candidates) {
        this.scan = scan;
        this.time = time;
        this.devices = devices.stream().mapToInt(Integer::intValue).toArray();
        this.tag = tag;
        this.slots = slots;
        this.candidates = new LinkedHashMap<>(candidates);
    }

    /** Hands on a row's readings, or returns false if it has no time. */
    public boolean read(Row row) {
        if (!scan.startRow(row.line(), time.text(row))) {
            return false;
        }
        List<String> device = devices.length == 0
                ? List.of()
                : Arrays.stream(devices).mapToObj(row::text).toList();
        if (tag == NONE) {
            readWide(row, device);
        } else {
            readLong(row, device);
        }
        return true;
    }

    boolean hasTime(Row row) {
        return scan.stamps.parse(time.text(row)) != null;
    }

    /** Returns the time's cells as the row has them. */
    String timeText(Row row) {
        return time.columns().stream()
                .map(row::text)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private void readWide(Row row, List<String> device) {
        for (Slot slot : slots) {
            Cell cell = row.cell(slot.column);
            String flag = slot.flag(row);
            if (!cell.text().isEmpty() || (slot.quality != NONE && !flag.isEmpty() && slots.size() == 1)) {
                if (slot.series == null || devices.length > 0) {
                    slot.series = scan.series(device, slot.name);
                }
                value(slot.series, cell, flag);
            }
        }
        showLabels(row, device);
    }

    private void readLong(Row row, List<String> device) {
        String name = row.text(tag);
        if (name.isEmpty()) {
            scan.report.reject(row.line(), "with no tag", timeText(row));
        } else if (name.charAt(0) == '$' && SYSTEM_TAG.matcher(name).matches()) {
            scan.report.skip(row.line(), "of the logger's own events");
        } else {
            Slot chosen = slots.get(0);
            for (int i = 1; i < slots.size() && isVacant(row.text(chosen.column)); i++) {
                chosen = slots.get(i);
            }
            Series series = scan.series(device, name);
            series.noteUnitColumn(row.text(chosen.unit));
            value(series, row.cell(chosen.column), chosen.flag(row));
            showLabels(row, series);
        }
    }

    private void showLabels(Row row, Object source) {
        DeviceSearch search = scan.deviceSearch();
        if (search != null && !candidates.isEmpty()) {
            candidates
                    .entrySet()
                    .removeIf(column -> !search.label(source, column.getKey(), row.cell(column.getValue())));
        }
    }

    private void value(Series series, Cell cell, String flag) {
        BracedStatus status = BracedStatus.parse(cell.text());
        if (status == null || status.value().isEmpty()) {
            scan.value(series, cell, flag);
        } else {
            scan.value(series, Cell.untyped(status.value()), status.bad() ? Quality.BAD : flag);
        }
    }

    private static boolean isVacant(String text) {
        return text.isEmpty() || text.equalsIgnoreCase("null");
    }
}
