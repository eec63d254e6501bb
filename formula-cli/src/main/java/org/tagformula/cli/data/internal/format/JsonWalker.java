package org.tagformula.cli.data.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Report;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Finds the records in JSON, however they are wrapped, without holding the document. */
final class JsonWalker {
    /** How many records may wait for keys, such as their tag's name, that follow their array. */
    private static final int MAX_WAITING = 20_000;

    /** The label that tells the records of one array from those of another. */
    private static final String ARRAY_NAME = "array name";

    private static final int SHORTEST_TIME = 8;
    private static final int MOST_LABELS = 16;

    /** More records with times than this are a history under any key, and no events beside an object's values. */
    private static final int MOST_EVENTS = 5;

    private final JsonParser parser;
    private final long linesBefore;
    private final JsonKeys keys;
    private final Report report;

    JsonWalker(JsonParser parser, long linesBefore, JsonKeys keys, Report report) {
        this.report = report;
        this.parser = parser;
        this.linesBefore = linesBefore;
        this.keys = keys;
    }

    /** Hands on the records of a line, or of a whole file. */
    void walk(Consumer<JsonRecord> out, boolean wholeFile) {
        JsonToken token = parser.nextToken();
        for (boolean first = true; token != null; first = false) {
            if (token == JsonToken.START_OBJECT) {
                Scope root = new Scope(out);
                root.members("");
                token = parser.nextToken();
                root.finish(wholeFile && first && token == null);
            } else {
                if (token == JsonToken.START_ARRAY) {
                    array(out, List.of());
                }
                token = parser.nextToken();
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

    /** One object: its own values, and the records in its arrays, which inherit its time, tag and device. */
    private final class Scope {
        private final Consumer<JsonRecord> out;
        private final JsonRecord own = new JsonRecord(line());
        private final List<Child> waiting = new ArrayList<>();
        private final Map<String, List<Cell>> lists = new LinkedHashMap<>();
        private boolean parent;
        private int timedChildren;

        /** Whether the records with times are what the object is for, and no list of events beside its values. */
        private boolean history;

        private record Child(String path, JsonRecord record) {}

        Scope(Consumer<JsonRecord> out) {
            this.out = out;
        }

        void read() {
            members("");
            finish(false);
        }

        /** Where the only object of a file holds a history, its own time and numbers describe the export. */
        void finish(boolean alone) {
            lists.keySet().stream()
                    .filter(key -> keys.role(JsonKeys.leaf(key)) == Role.TIME || key.equals("index"))
                    .findFirst()
                    .ifPresent(this::zipLists);
            boolean envelope = alone && (history || timedChildren > MOST_EVENTS);
            if (!parent && !waiting.isEmpty()) {
                takeInSideArrays(envelope || (keys.isTimed(own) && keys.has(own.keys, Role.VALUE, Role.VALUE)));
            }
            release();
            if (!parent) {
                lists.forEach((key, cells) ->
                        IntStream.range(0, cells.size()).forEach(i -> own.add(key + "/" + i, cells.get(i))));
            }
            if (envelope && keys.hasMeasurement(own)) {
                report.note("took no readings from the keys around the records: " + Text.list(own.keys));
            } else if (!parent && !own.keys.isEmpty()) {
                out.accept(own);
            } else if (parent && !envelope && hasReading()) {
                own.addLabel(ARRAY_NAME, new Cell("", Cell.Kind.STRING));
                out.accept(own);
            }
        }

        private void takeInSideArrays(boolean complete) {
            Map<String, List<JsonRecord>> arrays = new LinkedHashMap<>();
            waiting.forEach(child -> arrays.computeIfAbsent(child.path, path -> new ArrayList<>())
                    .add(child.record));
            arrays.forEach((path, elements) -> {
                SideArray array = new SideArray(path, elements, keys);
                if (array.belongsIn(own, complete)) {
                    array.addTo(own);
                    waiting.removeIf(child -> child.path.equals(path));
                }
            });
        }

        private boolean hasReading() {
            boolean timed = history ? keys.has(own.keys, Role.TIME, Role.TIME) : keys.isTimed(own);
            return timed && (keys.has(own.keys, Role.VALUE, Role.VALUE) || keys.hasMeasurement(own));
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
                    members(JsonKeys.isWrapper(key) ? prefix : prefix + key + "/");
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
            return key.length() >= SHORTEST_TIME && Text.isDigit(key.charAt(0)) && keys.isEvident(key);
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
                    record.add(JsonKeys.isWrapper(key) ? "value" : JsonKeys.leaf(key), cells.get(index));
                }
            });
        }

        private void adopt(String path, JsonRecord record) {
            if (!history && keys.isTimed(record)) {
                timedChildren++;
                history = JsonKeys.isWrapper(path) || keys.has(record.keys, Role.VALUE, Role.VALUE);
            }
            waiting.add(new Child(path, record));
            if (waiting.size() >= MAX_WAITING) {
                release();
            }
        }

        private void release() {
            for (Child child : waiting) {
                parent = true;
                inherit(child.record, child.path);
                out.accept(child.record);
            }
            waiting.clear();
        }

        private void inherit(JsonRecord record, String path) {
            boolean timeless = !keys.isTimed(record);
            boolean nameless = keys.has(record.keys, Role.VALUE, Role.MAYBE_VALUE)
                    && !keys.has(record.keys, Role.TAG, Role.MAYBE_TAG);
            boolean wrapped = JsonKeys.isWrapper(path) || path.equalsIgnoreCase("value");
            for (int i = 0; i < own.keys.size(); i++) {
                String key = own.keys.get(i);
                Cell cell = own.cells.get(i);
                boolean wanted = switch (keys.role(key)) {
                    case TAG, MAYBE_TAG -> nameless && wrapped;
                    case DEVICE, DEVICE_ID -> true;
                    case MAYBE_DEVICE -> cell.kind() != Cell.Kind.NUMBER;
                    default -> JsonRecord.isLabel(key, cell) || (timeless && keys.isTime(key, cell));
                };
                if (wanted && !record.keys.contains(key)) {
                    record.add(key, cell);
                } else if (i < MOST_LABELS || keys.isGiven(key)) {
                    record.addLabel(key, cell);
                }
            }
            if (nameless && !wrapped) {
                record.add("tag", Cell.untyped(path));
            } else {
                // Under a wrapper the name is empty, so the main array's tags get no prefix.
                String name = wrapped ? path.substring(0, Math.max(0, path.lastIndexOf('/'))) : path;
                record.addLabel(ARRAY_NAME, new Cell(name, Cell.Kind.STRING));
            }
        }
    }
}
