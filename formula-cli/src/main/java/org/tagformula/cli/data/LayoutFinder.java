package org.tagformula.cli.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tagformula.cli.data.DataOptions.Shape;
import org.tagformula.cli.data.Headings.Role;
import org.tagformula.cli.data.Layout.Slot;

/** Works out a table's layout from the options, then its headings, then a sample of its rows. */
final class LayoutFinder {
    private static final int NONE = Columns.NONE;
    private static final Set<String> INFLUX_BOOKKEEPING = Set.of("", "result", "table", "_start", "_stop");
    private static final Pattern QUALITY_OF_COLUMN =
            Pattern.compile("(?i)(.+?)[ _./:-]*\\(?(quality|qualitycode|status|valid|validity|q)\\)?");

    private final Columns columns;
    private final Scan scan;
    private final DataOptions options;
    private final TimeColumns time;
    private final List<Integer> devices = new ArrayList<>();

    private LayoutFinder(Columns columns, TimeColumns time) {
        this.columns = columns;
        this.time = time;
        scan = columns.scan;
        options = scan.options;
    }

    /**
     * Returns one layout, or one for each pair of time and value columns, or none if no column holds times.
     *
     * @param keys the columns that the file itself says tell series apart
     */
    static List<Layout> find(Columns columns, BitSet keys) {
        if (isPaired(columns)) {
            return pairs(columns);
        }
        TimeColumns time = TimeColumns.claim(columns);
        return time == null ? List.of() : List.of(new LayoutFinder(columns, time).layout(keys));
    }

    /** Trend exports give each tag a time column of its own. */
    private static boolean isPaired(Columns columns) {
        int count = columns.names.size();
        DataOptions options = columns.scan.options;
        return count >= 4
                && count % 2 == 0
                && options.timeColumns.isEmpty()
                && options.shape == null
                && IntStream.range(0, count)
                        .allMatch(column -> (column % 2 == 0) == columns.mostly(column, columns.scan.stamps::isEvident))
                && IntStream.range(0, count)
                        .filter(column -> column % 2 == 0)
                        .allMatch(column -> Headings.mentionsTime(columns.names.get(column))
                                || columns.names.get(column).isEmpty())
                && IntStream.range(0, count)
                        .noneMatch(
                                column -> columns.role(column) == Role.TAG || columns.role(column) == Role.MAYBE_TAG);
    }

    private static List<Layout> pairs(Columns columns) {
        columns.scan.report.fact("a time column for each tag");
        List<Layout> layouts = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int column = 1; column < columns.names.size(); column += 2) {
            TimeColumns time = TimeColumns.single(column - 1);
            time.announce(columns);
            String name = unique(columns.name(column).replaceFirst(" ValueY$", ""), taken, columns.scan);
            layouts.add(new Layout(columns.scan, time, List.of(), NONE, List.of(new Slot(column, name))));
        }
        return layouts;
    }

    private Layout layout(BitSet keys) {
        claimDevices(keys);
        int value = options.valueColumn != null ? columns.given("--value-column", options.valueColumn) : valueColumn();
        int tag = options.shape == Shape.WIDE ? NONE : tagColumn(value);
        if (tag != NONE && value == NONE) {
            int[] rest = columns.free()
                    .filter(column -> column != tag && !flagsQuality(column, true))
                    .toArray();
            value = rest.length == 1 ? rest[0] : NONE;
        }
        boolean isLong = tag != NONE && value != NONE;
        if (!isLong && (options.shape == Shape.LONG || options.valueColumn != null)) {
            throw new DataException(
                    scan.file + ": name the long table's columns with --tag-column and --value-column. Its columns are "
                            + Text.list(columns.names));
        }
        scan.report.fact(isLong ? "long layout" : "wide layout");
        scan.report.fact("time in " + time.announce(columns));
        Layout layout = isLong ? longLayout(columns.claim(tag), columns.claim(value)) : wideLayout(tag);
        if (!devices.isEmpty()) {
            scan.report.note("series are told apart by "
                    + Text.list(devices.stream().map(columns::name).toList()) + " (--device-column)");
        }
        return layout;
    }

    private void claimDevices(BitSet keys) {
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
                devices.add(name.equals("_measurement") ? 0 : devices.size(), columns.claim(column));
            }
        }
        if (!options.deviceColumns.equals(List.of("none"))) {
            options.deviceColumns.forEach(name -> devices.add(columns.claim(columns.given("--device-column", name))));
        }
    }

    private boolean namesDevice(int column) {
        String name = columns.names.get(column);
        return options.shape != Shape.WIDE
                && !name.equalsIgnoreCase(options.tagColumn)
                && (columns.role(column) == Role.DEVICE_ID
                        || (columns.role(column) == Role.DEVICE && columns.holdsWords(column)));
    }

    private int valueColumn() {
        // In "time,name,state,flow" the state is one measurement of two.
        boolean rivalled = columns.find(Role.TAG) == NONE
                && columns.find(column -> columns.role(column) == Role.OTHER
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
                (sure.test(column) || Headings.key(columns.name(column)).matches("sensorid|tagindex|channel"))
                        && value != NONE;
        boolean headless = columns.names.stream().allMatch(String::isEmpty)
                && columns.free().count() <= 3;
        return Stream.<IntPredicate>of(
                        column -> sure.test(column) && columns.holdsWords(column),
                        column -> maybe.test(column) && columns.holdsWords(column) && surelyNames(column),
                        column -> maybe.test(column) && columns.holdsWords(column) && value != NONE,
                        coded,
                        column -> column != value && separatesRows(column),
                        column -> (headless || options.shape == Shape.LONG)
                                && columns.holdsWords(column)
                                && columns.free().anyMatch(next -> next > column))
                .mapToInt(columns::find)
                .filter(column -> column != NONE)
                .findFirst()
                .orElse(NONE);
    }

    /** Whether a column holds names even with no value column to go by, rather than a state such as a signal's. */
    private boolean surelyNames(int column) {
        return !columns.mostly(column, text -> ValueWords.onOrOff(Text.lower(text)) != null)
                && Headings.key(columns.name(column)).matches("name|sensor.*|topic|mess.*");
    }

    /** Whether times repeat, and this column's words are what tells such rows apart. */
    private boolean separatesRows(int column) {
        if (columns.free().count() < 2 || !columns.holdsWords(column)) {
            return false;
        }
        List<Row> rows = columns.sample.stream()
                .filter(row -> scan.stamps.parse(time.text(row)) != null)
                .toList();
        long times = rows.stream().map(time::text).distinct().count();
        long pairs = rows.stream()
                .map(row -> List.of(time.text(row), row.text(column)))
                .distinct()
                .count();
        return pairs == rows.size()
                && pairs - times >= Math.max(2, rows.size() / 3)
                && rows.stream().noneMatch(row -> row.text(column).isEmpty());
    }

    private Layout longLayout(int tag, int value) {
        List<Slot> slots = new ArrayList<>(List.of(new Slot(value, "")));
        for (int typed : columns.free()
                .filter(column -> columns.role(column) == Role.TYPED_VALUE)
                .toArray()) {
            slots.add(new Slot(columns.claim(typed), ""));
        }
        int quality = claimQuality(true);
        slots.forEach(slot -> slot.flagWith(columns, quality));
        scan.report.fact("tag in " + Text.quote(columns.name(tag)));
        scan.report.fact("value in " + Text.quote(columns.name(value)));
        List<String> unused = columns.free()
                .filter(column -> !columns.names.get(column).isEmpty())
                .mapToObj(columns::name)
                .toList();
        if (!unused.isEmpty()) {
            scan.report.note("columns not used: " + Text.list(unused));
        }
        return new Layout(scan, time, devices, tag, slots);
    }

    /** A tag column beside several value columns names the device that they belong to. */
    private Layout wideLayout(int tag) {
        if (tag != NONE && (options.deviceColumns.isEmpty() || options.tagColumn != null)) {
            devices.add(columns.claim(tag));
        }
        int shared = claimQuality(false);
        Map<String, Integer> flagsByColumn = claimQualityOfEachColumn();
        List<Slot> slots = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int column : columns.free().toArray()) {
            Slot slot = new Slot(column, unique(columns.name(column), taken, scan));
            slot.flagWith(columns, flagsByColumn.getOrDefault(slot.name, shared));
            slots.add(slot);
        }
        return new Layout(scan, time, devices, NONE, slots);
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

    private int claimQuality(boolean isLong) {
        String given = options.qualityColumn;
        if ("none".equals(given)) {
            return NONE;
        }
        int column = given != null
                ? columns.given("--quality-column", given)
                : columns.find(each -> flagsQuality(each, isLong));
        if (column != NONE) {
            scan.report.fact("quality in " + Text.quote(columns.name(column)));
        }
        return columns.claim(column);
    }

    /** In a wide table, "quality" may as well be a measurement and "status" a state, so the cells must agree. */
    private boolean flagsQuality(int column, boolean isLong) {
        boolean single =
                isLong || (columns.find(Role.VALUE) != NONE && columns.free().count() == 2);
        return switch (columns.role(column)) {
            case QUALITY ->
                isLong || (!Headings.key(columns.name(column)).equals("q") && (single || holdsFlags(column)));
            case VALIDITY -> single || Headings.key(columns.name(column)).equals("validity");
            case STATUS -> single && columns.mostly(column, Quality::isWord);
            default -> false;
        };
    }

    private boolean holdsFlags(int column) {
        return columns.count(column, text -> Text.lower(text).startsWith("good") || text.equals("192")) > 0
                && columns.count(
                                column,
                                text -> !Quality.isWord(text) && !text.matches("0|4|8|12|16|20|24|28|32|64|68|192|216"))
                        == 0;
    }

    private Map<String, Integer> claimQualityOfEachColumn() {
        Map<String, Integer> flags = new HashMap<>();
        for (int column : columns.free().toArray()) {
            Matcher name = QUALITY_OF_COLUMN.matcher(columns.names.get(column));
            if (options.qualityColumn == null
                    && name.matches()
                    && columns.names.contains(name.group(1))
                    && (holdsFlags(column)
                            || (Text.lower(name.group(2)).startsWith("qual")
                                    && columns.mostly(column, Quality::isWord)))) {
                flags.put(name.group(1), columns.claim(column));
                scan.report.fact("quality flags beside the values");
            }
        }
        return flags;
    }
}
