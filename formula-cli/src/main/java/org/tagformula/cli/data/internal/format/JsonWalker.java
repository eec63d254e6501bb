package org.tagformula.cli.data.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.StampParser;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Finds the records in JSON, however they are wrapped, without holding the document. */
final class JsonWalker {
    /** Keys that only wrap what is under them, and so are no part of a tag. */
    private static final Set<String> WRAPPERS = Set.of(
            "data",
            "values",
            "fields",
            "payload",
            "readings",
            "measurements",
            "metrics",
            "records",
            "rows",
            "items",
            "result",
            "results",
            "series",
            "points",
            "feeds",
            "history",
            "telemetry",
            "samples",
            "body",
            "d");

    /** How many records may wait for keys, such as their tag's name, that follow their array. */
    private static final int MAX_WAITING = 20_000;

    private static final int SHORTEST_TIME = 8;
    private static final int MAX_CACHED_KEYS = 10_000;
    private static final Map<String, Role> ROLES = new ConcurrentHashMap<>();

    private final JsonParser parser;
    private final long linesBefore;
    private final DataOptions options;
    private final StampParser stamps;

    JsonWalker(JsonParser parser, long linesBefore, Scan scan) {
        this.parser = parser;
        this.linesBefore = linesBefore;
        options = scan.options;
        stamps = scan.stamps;
    }

    void walk(Consumer<JsonRecord> out) {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
                new Scope(out).read();
            } else if (token == JsonToken.START_ARRAY) {
                array(out, List.of());
            }
        }
    }

    /** Hands on an array's objects and inner arrays as records, and returns its plain values. */
    private List<Cell> array(Consumer<JsonRecord> out, List<String> columns) {
        List<Cell> plain = new ArrayList<>();
        for (JsonToken token = parser.nextToken(); token != JsonToken.END_ARRAY; token = parser.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
                new Scope(out).read();
            } else if (token == JsonToken.START_ARRAY) {
                JsonRecord row = new JsonRecord(line());
                List<Cell> cells = array(out, columns);
                for (int i = 0; i < cells.size(); i++) {
                    row.add(i < columns.size() ? columns.get(i) : positionalKey(i, cells), cells.get(i));
                }
                if (!cells.isEmpty()) {
                    out.accept(row);
                }
            } else {
                plain.add(cell());
            }
        }
        return plain;
    }

    /** A bare pair is a time and a value. */
    private static String positionalKey(int index, List<Cell> cells) {
        return cells.size() == 2 ? (index == 0 ? "time" : "value") : "column" + (index + 1);
    }

    private Cell cell() {
        String text = parser.getString();
        boolean number = parser.currentToken().isNumeric() && Text.isDigit(text.charAt(text.length() - 1));
        return number ? new Cell(text, Cell.Kind.NUMBER) : Cell.untyped(text);
    }

    private long line() {
        return linesBefore + parser.currentTokenLocation().getLineNr();
    }

    private Role role(String key) {
        if (options.timeColumns.contains(key)) {
            return Role.TIME;
        }
        return ROLES.size() < MAX_CACHED_KEYS ? ROLES.computeIfAbsent(key, Headings::role) : Headings.role(key);
    }

    private boolean has(JsonRecord record, Role one, Role other) {
        for (String key : record.keys) {
            Role role = role(key);
            if (role == one || role == other) {
                return true;
            }
        }
        return false;
    }

    /** One object: its own values, and the records in its arrays, which inherit its time, tag and device. */
    private final class Scope {
        private final Consumer<JsonRecord> out;
        private final JsonRecord own = new JsonRecord(line());
        private final List<Child> waiting = new ArrayList<>();
        private final Map<String, List<Cell>> lists = new LinkedHashMap<>();
        private boolean parent;

        private record Child(String path, JsonRecord record) {}

        Scope(Consumer<JsonRecord> out) {
            this.out = out;
        }

        void read() {
            members("");
            lists.keySet().stream()
                    .filter(key -> role(leaf(key)) == Role.TIME || key.equals("index"))
                    .findFirst()
                    .ifPresent(this::zipLists);
            release();
            if (!parent) {
                lists.forEach((key, cells) ->
                        IntStream.range(0, cells.size()).forEach(i -> own.add(key + "/" + i, cells.get(i))));
            }
            if (!own.keys.isEmpty() && (!parent || (has(own, Role.TIME, Role.TIME) && hasMeasurement()))) {
                out.accept(own);
            }
        }

        private boolean hasMeasurement() {
            return IntStream.range(0, own.keys.size())
                    .anyMatch(i -> own.cells.get(i).kind() == Cell.Kind.NUMBER && role(own.keys.get(i)) != Role.TIME);
        }

        private void members(String prefix) {
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                JsonToken token = parser.nextToken();
                if (token != JsonToken.START_ARRAY && isTime(key)) {
                    keyedByTime(prefix, key);
                } else if (token.isScalarValue() && isRowNumber(prefix, key)) {
                    lists.computeIfAbsent(withoutSlash(prefix), path -> new ArrayList<>())
                            .add(cell());
                } else if (token == JsonToken.START_OBJECT) {
                    members(WRAPPERS.contains(Text.lower(key)) ? prefix : prefix + key + "/");
                } else if (token == JsonToken.START_ARRAY) {
                    String path = prefix + key;
                    List<String> columns = lists.getOrDefault("columns", List.of()).stream()
                            .map(Cell::text)
                            .toList();
                    List<Cell> plain = array(record -> adopt(path, record), columns);
                    if (!plain.isEmpty()) {
                        lists.put(path, plain);
                    }
                } else {
                    own.add(ownKey(prefix, key), cell());
                }
            }
        }

        /** In {@code "flow": {"value": 1}} the tag is flow; in Prometheus' labels it is {@code __name__}. */
        private String ownKey(String prefix, String key) {
            if (prefix.isEmpty()) {
                return key;
            }
            if (key.equals("__name__")) {
                return "metric";
            }
            // MongoDB wraps a value in its type, as in {"$date": …}.
            return key.equalsIgnoreCase("value") || key.startsWith("$") ? withoutSlash(prefix) : prefix + key;
        }

        private boolean isTime(String key) {
            return key.length() >= SHORTEST_TIME && Text.isDigit(key.charAt(0)) && stamps.isEvident(key);
        }

        /** Reads a value, or an object of values, whose key is its time. */
        private void keyedByTime(String prefix, String time) {
            String path = prefix.isEmpty() ? "data" : withoutSlash(prefix);
            Scope inner = new Scope(record -> adopt(path, record));
            inner.own.add("time", Cell.untyped(time));
            if (parser.currentToken() == JsonToken.START_OBJECT) {
                inner.read();
            } else {
                inner.own.add("value", cell());
                adopt(path, inner.own);
            }
        }

        /** Whether keys count 0, 1, 2, as where pandas writes a column. */
        private boolean isRowNumber(String prefix, String key) {
            return !prefix.isEmpty()
                    && key.equals(Integer.toString(
                            lists.getOrDefault(withoutSlash(prefix), List.of()).size()));
        }

        private static String withoutSlash(String prefix) {
            return prefix.substring(0, prefix.length() - 1);
        }

        /** Turns parallel lists, one of them of times, into records. */
        private void zipLists(String timeKey) {
            List<Cell> times = Objects.requireNonNull(lists.get(timeKey));
            boolean rowsWait = timeKey.equals("index") && waiting.size() == times.size();
            for (int i = 0; i < times.size(); i++) {
                JsonRecord record = rowsWait ? waiting.get(i).record : new JsonRecord(own.line);
                record.add("time", times.get(i));
                if (!rowsWait) {
                    addColumns(record, timeKey, i, times.size());
                    adopt("data", record);
                }
            }
        }

        private void addColumns(JsonRecord record, String timeKey, int index, int length) {
            lists.forEach((key, cells) -> {
                if (!key.equals(timeKey) && cells.size() == length) {
                    record.add(WRAPPERS.contains(leaf(key)) ? "value" : leaf(key), cells.get(index));
                }
            });
        }

        private static String leaf(String path) {
            return path.substring(path.lastIndexOf('/') + 1);
        }

        private void adopt(String path, JsonRecord record) {
            parent = true;
            waiting.add(new Child(path, record));
            if (waiting.size() >= MAX_WAITING) {
                release();
            }
        }

        private void release() {
            for (Child child : waiting) {
                inherit(child.record, child.path);
                out.accept(child.record);
            }
            waiting.clear();
        }

        private void inherit(JsonRecord record, String path) {
            boolean timeless = !has(record, Role.TIME, Role.TIME);
            boolean nameless = has(record, Role.VALUE, Role.MAYBE_VALUE) && !has(record, Role.TAG, Role.MAYBE_TAG);
            boolean wrapped = WRAPPERS.contains(Text.lower(leaf(path))) || path.equalsIgnoreCase("value");
            for (int i = 0; i < own.keys.size(); i++) {
                String key = own.keys.get(i);
                boolean wanted = switch (role(key)) {
                    case TIME -> timeless;
                    case TAG, MAYBE_TAG -> nameless && wrapped;
                    case DEVICE, DEVICE_ID -> true;
                    case MAYBE_DEVICE ->
                        own.cells.get(i).kind() != Cell.Kind.NUMBER || options.deviceColumns.contains(key);
                    default -> JsonRecord.isLabel(key, own.cells.get(i)) || options.deviceColumns.contains(key);
                };
                if (wanted && !record.keys.contains(key)) {
                    record.add(key, own.cells.get(i));
                }
            }
            if (nameless && !wrapped) {
                record.add("tag", Cell.untyped(path));
            }
        }
    }
}
