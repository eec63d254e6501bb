package org.tagformula.cli.data.internal.format;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.cell.TimePart;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.data.internal.time.StampParser;

/** What the keys of one JSON file mean. */
final class JsonKeys {
    /** Keys that only wrap what is under them, and so are no part of a tag. */
    private static final Set<String> WRAPPERS =
            Set.of(("data values fields payload readings measurements metrics records rows items result results "
                            + "series points feeds history telemetry samples body d")
                    .split(" ", -1));

    private static final Pattern TIME_SUFFIX = Pattern.compile("x|.*(?:_at|_ts|[a-z]At|[a-z]Ts)");
    private static final Pattern OTHER_EVENT = Pattern.compile(
            "(?i).*(?:last|next|install|calibrat|servic|commission|boot|expir|since|uptime|runtime|generat|export).*");
    private static final Pattern ABOUT_THE_FILE = Pattern.compile("(?i)_?(?:header|footer|meta|metadata)");
    private static final int MAX_CACHED = 10_000;

    private final Map<String, Meaning> meanings = new HashMap<>();
    private final DataOptions options;
    private final StampParser stamps;

    private record Meaning(Role role, boolean suggestsTime, boolean year, boolean given) {}

    JsonKeys(Scan scan) {
        options = scan.options;
        stamps = scan.stamps;
    }

    static boolean isWrapper(String path) {
        return WRAPPERS.contains(Text.lower(leaf(path)));
    }

    static String leaf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    private Meaning meaning(String key) {
        return meanings.size() < MAX_CACHED || meanings.containsKey(key)
                ? meanings.computeIfAbsent(key, this::workOut)
                : workOut(key);
    }

    private Meaning workOut(String key) {
        Predicate<@Nullable String> names = option ->
                option != null && (key.equalsIgnoreCase(option) || leaf(key).equalsIgnoreCase(option));
        return new Meaning(
                options.timeColumns.contains(key) ? Role.TIME : Headings.role(key),
                (Headings.mentionsTime(leaf(key))
                                || Headings.role(leaf(key)) == Role.TIME
                                || TIME_SUFFIX.matcher(key).matches())
                        && !OTHER_EVENT.matcher(key).matches(),
                TimePart.YEAR.isNamedBy(key),
                options.deviceColumns.stream().anyMatch(names) || names.test(options.tagColumn));
    }

    Role role(String key) {
        return meaning(key).role;
    }

    /** Whether an option says that this key names the device or the tag. */
    boolean isGiven(String key) {
        return meaning(key).given;
    }

    boolean has(Collection<String> keys, Role one, Role other) {
        for (String key : keys) {
            Role role = role(key);
            if (role == one || role == other) {
                return true;
            }
        }
        return false;
    }

    boolean isEvident(String text) {
        return stamps.isEvident(text);
    }

    /** Whether this may be a record's own time, unlike the day when its device was installed. */
    boolean isTime(String key, Cell cell) {
        Meaning meaning = meaning(key);
        return meaning.role == Role.TIME
                || (meaning.suggestsTime && isEvident(cell.text()) && !isBareDate(cell.text()));
    }

    boolean isBareDate(String text) {
        return stamps.parse(text) instanceof Stamp.Dated date && date.clock() == Stamp.NO_CLOCK;
    }

    boolean hasMeasurement(JsonRecord record) {
        return IntStream.range(0, record.keys.size())
                .anyMatch(i -> (record.cells.get(i).kind() == Cell.Kind.NUMBER
                                || record.cells.get(i).equals(Cell.NULL))
                        && !isTime(record.keys.get(i), record.cells.get(i)));
    }

    /** Whether a record says that it is a header or a footer: by its type or, if first, by a block that holds all but its time. */
    boolean describesTheFile(JsonRecord record, boolean first) {
        Predicate<String> says = ABOUT_THE_FILE.asMatchPredicate();
        return says.test(record.text("type"))
                || (first
                        && record.keys.stream().anyMatch(key -> key.contains("/"))
                        && record.keys.stream()
                                .allMatch(key -> role(key) == Role.TIME || says.test(key.split("/", 2)[0])));
    }

    boolean isTimed(JsonRecord record) {
        for (int i = 0; i < record.keys.size(); i++) {
            String key = record.keys.get(i);
            if (isTime(key, record.cells.get(i)) || (meaning(key).year && TimePart.makeADate(record.keys))) {
                return true;
            }
        }
        return false;
    }
}
