package org.tagformula.cli.data.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.DataOptions.LayoutKind;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Quality;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.table.Layout.Slot;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.json.internal.text.Numeral;
import org.tagformula.json.internal.text.ValueWords;

/** Works out a table's layout from the options, then its headings, then a sample of its rows. */
public final class LayoutFinder {
    private static final int NONE = Columns.NONE;

    private final Columns columns;
    private final Scan scan;
    private final DataOptions options;
    private final TimeColumns time;
    private final DeviceColumns devices;
    private final QualityColumns quality;

    private LayoutFinder(Columns columns, TimeColumns time) {
        this.columns = columns;
        this.time = time;
        scan = columns.scan;
        options = scan.options;
        devices = new DeviceColumns(columns, time);
        quality = new QualityColumns(columns);
    }

    /**
     * Returns one layout, or one for each group of columns with a time of its own, or none if no column holds times.
     *
     * @param keys the columns that the file itself says tell series apart
     */
    public static List<Layout> find(Columns columns, BitSet keys) {
        int width = groupWidth(columns);
        if (width != NONE) {
            return groups(columns, width);
        }
        TimeColumns time = TimeFinder.claim(columns);
        return time == null ? List.of() : List.of(new LayoutFinder(columns, time).layout(keys));
    }

    /** Trend exports give each tag a time column of its own. Returns how far apart those are, if this is one. */
    private static int groupWidth(Columns columns) {
        DataOptions options = columns.scan.options;
        int[] times = columns.free()
                .filter(column -> (Headings.mentionsTime(columns.names.get(column))
                                || columns.names.get(column).isEmpty())
                        && columns.mostly(column, columns.scan.stamps::isEvident))
                .toArray();
        if (times.length < 2
                || !options.timeColumns.isEmpty()
                || options.layout != null
                || columns.find(Role.TAG) != NONE
                || columns.find(Role.MAYBE_TAG) != NONE) {
            return NONE;
        }
        int width = times[1];
        int last = columns.names.size() - times[times.length - 1];
        boolean even =
                IntStream.range(0, times.length).allMatch(i -> times[i] == i * width) && last >= 2 && last <= width;
        // In "time,a,b,service date,c,d" the second date is only a value.
        boolean alike = width == 2
                || columns.key(0)
                        .replaceAll("\\d", "")
                        .equals(columns.key(width).replaceAll("\\d", ""))
                || (width == 3 && (columns.names.get(2).isEmpty() || columns.mostly(2, Quality::isWord)));
        return even && alike ? width : NONE;
    }

    private static List<Layout> groups(Columns columns, int width) {
        columns.scan.report.fact("a time column for each tag");
        List<Layout> layouts = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int from = 0; from < columns.names.size(); from += width) {
            Columns group = columns.only(from, from + width);
            TimeColumns time = TimeFinder.claim(group);
            if (time != null) {
                layouts.add(new LayoutFinder(group, time).wideLayout(taken, Map.of()));
            }
        }
        return layouts;
    }

    private Layout layout(BitSet keys) {
        devices.claimNamed(keys);
        int value = options.valueColumn != null ? columns.given("--value-column", options.valueColumn) : valueColumn();
        int tag = options.layout == LayoutKind.WIDE ? NONE : tagColumn(value);
        if (tag != NONE && value == NONE) {
            int[] rest = columns.free()
                    .filter(column -> column != tag && (columns.free().count() == 2 || !quality.flagsRow(column, true)))
                    .toArray();
            value = rest.length == 1 ? rest[0] : NONE;
        }
        boolean isLong = tag != NONE && value != NONE;
        if (!isLong && (options.layout == LayoutKind.LONG || options.valueColumn != null)) {
            throw new DataException(
                    scan.file + ": name the long table's columns with --tag-column and --value-column. Its columns are "
                            + Text.list(columns.names));
        }
        scan.report.fact(isLong ? "long layout" : "wide layout");
        scan.report.fact("time in " + Text.list(columns.names(time.columns())));
        if (!isLong) {
            refuseClocksAsTags();
            devices.claimAmongValues(tag);
        }
        Layout layout = isLong
                ? longLayout(columns.claim(tag), columns.claim(value))
                : wideLayout(new HashSet<>(), devices.claimFound());
        if (!devices.found.isEmpty()) {
            scan.report.note(
                    "devices are told apart by " + Text.list(columns.names(devices.found)) + " (--device-column)");
        }
        return layout;
    }

    private void refuseClocksAsTags() {
        long clocks = columns.free()
                .filter(column -> scan.stamps.parse(columns.names.get(column)) instanceof Stamp.Clock)
                .count();
        if (options.layout == null && clocks > 2) {
            throw new DataException(
                    scan.file + ": the times of day run across the header. Give each time a row, or read"
                            + " these headings as tags with --layout wide");
        }
    }

    private int valueColumn() {
        // In "time,name,state,flow" the state is one measurement of two.
        boolean rivalled = columns.find(Role.TAG) == NONE
                && columns.find(column ->
                                (columns.role(column) == Role.OTHER || columns.role(column) == Role.MAYBE_DEVICE)
                                        && !columns.names.get(column).isEmpty()
                                        && columns.mostly(column, text -> Numeral.parse(text) != null))
                        != NONE;
        return Stream.of(Role.VALUE, Role.TYPED_VALUE, rivalled ? Role.VALUE : Role.MAYBE_VALUE)
                .mapToInt(columns::find)
                .filter(column -> column != NONE)
                .findFirst()
                .orElse(NONE);
    }

    private int tagColumn(int value) {
        if (options.tagColumn != null) {
            return columns.given("--tag-column", options.tagColumn);
        }
        IntPredicate sure = column -> columns.role(column) == Role.TAG;
        IntPredicate maybe = column -> columns.role(column) == Role.MAYBE_TAG;
        // Under a number that counts the rows, each row would be a tag of its own.
        IntPredicate coded = column ->
                (sure.test(column) || columns.key(column).matches("sensorid|tagindex|channel")) && value != NONE;
        boolean headless = columns.names.stream().allMatch(String::isEmpty)
                && columns.free().count() <= 3;
        return columns.findFirst(
                column -> sure.test(column) && columns.holdsWords(column),
                column -> maybe.test(column) && columns.holdsWords(column) && surelyNames(column),
                column -> maybe.test(column) && columns.holdsWords(column) && value != NONE,
                coded,
                column -> column != value
                        && columns.free().count() > 1
                        && columns.holdsWords(column)
                        && devices.separatesRows(column, NONE),
                column -> (headless || options.layout == LayoutKind.LONG)
                        && columns.holdsWords(column)
                        && columns.free().anyMatch(next -> next > column));
    }

    /** Whether a column holds names even with no value column to go by, rather than a state such as a signal's. */
    private boolean surelyNames(int column) {
        return !columns.mostly(column, text -> ValueWords.onOrOff(Text.lower(text)) != null)
                && columns.key(column).matches("name|sensor.*|topic|mess.*");
    }

    private Layout longLayout(int tag, int value) {
        List<Slot> slots = new ArrayList<>(List.of(new Slot(value, "")));
        for (int typed : columns.free()
                .filter(column -> columns.role(column) == Role.TYPED_VALUE)
                .toArray()) {
            slots.add(new Slot(columns.claim(typed), ""));
        }
        int flags = quality.claimShared(true);
        devices.claimBeside(tag);
        int unit = columns.claim(columns.find(Role.UNIT));
        Map<String, Integer> candidates = devices.claimFound();
        for (Slot slot : slots) {
            slot.flagWith(columns, flags);
            slot.unit = unit;
        }
        scan.report.fact("tag in " + Text.quote(columns.name(tag)));
        scan.report.fact("value in " + Text.quote(columns.name(value)));
        List<String> unused = columns.free()
                .filter(column -> !columns.names.get(column).isEmpty())
                .mapToObj(columns::name)
                .toList();
        if (!unused.isEmpty()) {
            scan.report.note("columns not used: " + Text.list(unused));
        }
        return new Layout(scan, time, devices.found, tag, slots, candidates);
    }

    private Layout wideLayout(Set<String> taken, Map<String, Integer> candidates) {
        Map<Integer, Integer> flagsByColumn = quality.claimOfEachColumn();
        int shared = quality.claimShared(false);
        List<Slot> slots = new ArrayList<>();
        for (int column : columns.free().toArray()) {
            // WinCC heads a trend's two columns "flow Time" and "flow ValueY".
            Slot slot = new Slot(column, unique(columns.name(column).replaceFirst(" ValueY$", ""), taken, scan));
            slot.flagWith(columns, flagsByColumn.getOrDefault(column, shared));
            slots.add(slot);
        }
        return new Layout(scan, time, devices.found, NONE, slots, candidates);
    }

    private static String unique(String name, Set<String> taken, Scan scan) {
        String unique = name;
        for (int count = 2; !taken.add(unique); count++) {
            unique = name + " (" + count + ")";
        }
        if (!unique.equals(name)) {
            scan.report.note("several columns are named " + Text.quote(name) + ": the second is "
                    + Text.quote(name + " (2)") + ", and so on");
        }
        return unique;
    }
}
