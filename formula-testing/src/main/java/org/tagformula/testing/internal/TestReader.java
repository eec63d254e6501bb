package org.tagformula.testing.internal;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.conditions.ConditionsYaml;
import org.tagformula.drools.internal.plan.conditions.Definitions;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;
import org.tagformula.drools.internal.plan.text.YamlNode;

/** Reads the tests of one file. It rejects each mistake at its node and reads on, so such a test must not be run. */
final class TestReader {
    private static final String[] KEYS = {
        "name",
        "formula",
        "rules",
        "conditions",
        "tags",
        "facts",
        "readingFacts",
        "start",
        "readings",
        "actions",
        "until",
        "value",
        "changes",
        "events",
        "rejected"
    };

    private final Path path;
    private final SourceFile file;
    private int count;
    private int line = 1;
    private int linesCountedTo;
    private long lastTimeNamed;

    TestReader(Path path, SourceFile file) {
        this.path = path;
        this.file = file;
    }

    TestCase read(YamlNode test) {
        count++;
        lastTimeNamed = 0;
        Map<String, YamlNode> fields = test.fields("a test", KEYS);
        Located formula = prose(fields, "formula");
        Located name = fields.containsKey("name") ? prose(fields, "name") : formula;

        NavigableMap<Long, Map<String, @Nullable Object>> readings = new TreeMap<>(Map.of(0L, Map.of()));
        timeline(fields, "readings").forEach((at, values) -> readings.put(at, readings(values)));
        List<Change> changes = new ArrayList<>();
        timeline(fields, "changes").forEach((at, value) -> changes.add(new Change(at, value.value("a result"))));
        YamlNode events = fields.get("events");
        List<Event> listed = events == null ? null : events(events);
        YamlNode done = fields.get("actions");
        List<Action> actions = done == null ? List.of() : ActionReader.read(done);
        actions.forEach(action -> lastTimeNamed = Math.max(lastTimeNamed, action.until()));
        YamlNode end = fields.get("until");
        long until = end == null ? lastTimeNamed : time(end);
        YamlNode value = fields.get("value");
        TestCase.Expected expected = new TestCase.Expected(
                isRejected(fields),
                value == null ? null : new Change(until, value.value("'value'")),
                fields.containsKey("changes") ? changes : null,
                listed);
        checkShape(test, fields, expected.rejected());
        return new TestCase(
                name == null ? "test " + count : name.value().strip().replaceAll("\\s+", " "),
                path,
                lineOf(test.place().start()),
                formula,
                rules(fields.get("rules")),
                conditions(fields),
                start(fields.get("start")),
                readings.headMap(until, true),
                actions.stream().filter(action -> action.at() <= until).toList(),
                until,
                expected);
    }

    private static void checkShape(YamlNode test, Map<String, YamlNode> fields, boolean rejected) {
        boolean ofFormula = fields.containsKey("formula");
        if (ofFormula) {
            refuse(
                    fields,
                    "does not belong in a test of a formula",
                    "rules",
                    "conditions",
                    "facts",
                    "readingFacts",
                    "actions",
                    "events");
        } else if (fields.containsKey("rules") || fields.containsKey("conditions")) {
            refuse(fields, "does not belong in a test of rules, which lists 'events'", "value", "changes");
        } else {
            test.reject("the test has nothing to test", "add 'formula', 'rules' or 'conditions'");
            return;
        }
        if (rejected) {
            refuse(fields, "cannot be checked of what is rejected", "value", "changes", "events");
        } else if (Stream.of("value", "changes", "events").noneMatch(fields::containsKey)) {
            test.reject(
                    "the test asserts nothing",
                    ofFormula ? "add 'value', 'changes' or 'rejected: true'" : "add 'events'; write [] for none");
        }
    }

    static void refuse(Map<String, YamlNode> fields, String why, String... keys) {
        for (String key : keys) {
            YamlNode node = fields.get(key);
            if (node != null) {
                node.reject("'" + key + "' " + why, null);
            }
        }
    }

    private static boolean isRejected(Map<String, YamlNode> fields) {
        YamlNode node = fields.get("rejected");
        if (node == null) {
            return false;
        }
        if (node.value("'rejected'") instanceof Boolean rejected) {
            return rejected;
        }
        node.reject("'rejected' must be true or false", null);
        return true;
    }

    private static Conditions conditions(Map<String, YamlNode> fields) {
        if (ConditionsYaml.SECTIONS.stream().noneMatch(fields::containsKey)) {
            return Conditions.NONE;
        }
        Definitions definitions = Definitions.growing();
        ConditionsYaml.readSections(fields, definitions);
        if (!fields.containsKey("formula")) {
            return definitions.copy();
        }
        definitions.tagDefinitions().replaceAll(tag -> {
            Located name = tag.pattern();
            String literal = name.value().replace("{", "{{").replace("}", "}}");
            return new Definitions.TagDefinition(
                    new Located(literal, name.file(), name.start(), name.end()), tag.spec(), tag.formula());
        });
        return definitions.copy();
    }

    private List<Path> rules(@Nullable YamlNode node) {
        if (node == null) {
            return List.of();
        }
        List<YamlNode> items = node.isList() ? node.items("'rules'") : List.of(node);
        if (items.isEmpty()) {
            node.reject("'rules' names no file", null);
        }
        List<Path> paths = new ArrayList<>();
        for (YamlNode item : items) {
            Located name = item.text("a rule file's path");
            try {
                Path rule =
                        name == null ? path : path.resolveSibling(name.value().replace('\\', '/'));
                if (!Files.exists(rule)) {
                    item.reject("there is no file " + rule, "give its path from the test file's folder");
                }
                paths.add(rule);
            } catch (InvalidPathException e) {
                item.reject("this is not a path: " + e.getReason(), null);
            }
        }
        return paths;
    }

    private static Instant start(@Nullable YamlNode node) {
        Located text = node == null ? null : node.text("'start'");
        if (node == null || text == null) {
            return Instant.EPOCH;
        }
        Instant start = instant(text.value());
        if (start == null) {
            String respelled = text.value()
                    .strip()
                    .replaceFirst(" +(?=\\d)", "T")
                    .replaceFirst(" *UTC$", "Z")
                    .replace(" ", "")
                    .replaceFirst("(T.*[+-]\\d\\d)(\\d\\d)$", "$1:$2");
            String fix = Stream.of("", "Z", "T00:00:00Z")
                    .map(respelled::concat)
                    .filter(spelling -> instant(spelling) != null)
                    .findFirst()
                    .orElse("2026-03-14T10:00:00Z");
            node.reject(
                    "'start' must be a date and a time, with Z for UTC or an offset such as +01:00", "write " + fix);
        } else if (!start.equals(start.truncatedTo(ChronoUnit.MILLIS))) {
            node.reject("'start' must be a whole millisecond", "write " + start.truncatedTo(ChronoUnit.MILLIS));
        }
        return start == null ? Instant.EPOCH : start;
    }

    /** Reads ISO 8601, whose years have four digits. */
    private static @Nullable Instant instant(String text) {
        try {
            return text.matches("\\d{4}-.*") ? OffsetDateTime.parse(text).toInstant() : null;
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    private NavigableMap<Long, YamlNode> timeline(Map<String, YamlNode> fields, String key) {
        NavigableMap<Long, YamlNode> timeline = new TreeMap<>();
        YamlNode node = fields.get(key);
        if (node != null) {
            node.entries("'" + key + "'").forEach((at, value) -> {
                Duration time = at.interval("a time");
                if (time != null && timeline.put(time.toMillis(), value) != null) {
                    at.reject("an earlier key of '" + key + "' is the same instant", "give each instant once");
                }
            });
        }
        lastTimeNamed = Math.max(lastTimeNamed, timeline.isEmpty() ? 0 : timeline.lastKey());
        return timeline;
    }

    private static Map<String, @Nullable Object> readings(YamlNode instant) {
        Map<String, @Nullable Object> readings = new LinkedHashMap<>();
        instant.entries("an instant's readings").forEach((key, value) -> {
            String tag = key.place().value();
            if (value.isNull() && value.place().value().isEmpty()) {
                key.reject("this reading has no value", "write 'tag: value', with a space after the colon, or null");
            }
            try {
                readings.put(tag, LimitChecks.reading(Limits.defaults(), tag, value.value("a reading")));
            } catch (IllegalArgumentException e) {
                key.reject(String.valueOf(e.getMessage()), null);
            }
        });
        return readings;
    }

    private List<Event> events(YamlNode node) {
        if (node.isNull()) {
            node.reject("'events' is empty", "write [] if nothing is to happen");
        }
        return node.items("'events'").stream().flatMap(this::event).toList();
    }

    private Stream<Event> event(YamlNode node) {
        Map<String, YamlNode> fields = node.fields(
                "an event", "at", "raised", "reminded", "escalated", "cleared", "fired", "for", "severity", "message");
        List<Event.Kind> kinds = Stream.of(Event.Kind.values())
                .filter(kind -> fields.containsKey(kind.label()))
                .toList();
        YamlNode at = fields.get("at");
        if (at == null || kinds.size() != 1) {
            node.reject(
                    "an event has 'at' and one of 'raised', 'reminded', 'escalated', 'cleared' and 'fired'",
                    "write {at: 5m, raised: name}");
            return Stream.empty();
        }
        Event.Kind kind = kinds.get(0);
        if (kind == Event.Kind.FIRED) {
            refuse(fields, "belongs to a notification, not to a rule's firing", "severity", "message");
        }
        Located name = prose(fields, kind.label());
        Located message = prose(fields, "message");
        YamlNode severity = fields.get("severity");
        YamlNode device = fields.get("for");
        Map<String, String> unstated = kind == Event.Kind.FIRED ? null : Map.of();
        return Stream.of(new Event(
                time(at),
                kind,
                name == null ? "" : name.value(),
                device == null ? unstated : ConditionsYaml.device(device),
                severity == null ? null : severity.oneOf(Severity.class, "severity"),
                message == null ? null : message.value()));
    }

    private long time(YamlNode node) {
        Duration time = node.interval("a time");
        long millis = time == null ? 0 : time.toMillis();
        lastTimeNamed = Math.max(lastTimeNamed, millis);
        return millis;
    }

    private static @Nullable Located prose(Map<String, YamlNode> fields, String key) {
        YamlNode node = fields.get(key);
        return node == null ? null : node.prose("'" + key + "'");
    }

    /** Counts on from the last test, since counting from the top for each of thousands would be slow. */
    private int lineOf(int offset) {
        for (; linesCountedTo < offset; linesCountedTo++) {
            line += file.text().charAt(linesCountedTo) == '\n' ? 1 : 0;
        }
        return line;
    }
}
