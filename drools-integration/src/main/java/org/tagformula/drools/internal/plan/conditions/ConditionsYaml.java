package org.tagformula.drools.internal.plan.conditions;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.text.ForeignYaml;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;
import org.tagformula.drools.internal.plan.text.YamlNode;

/** Reads the keys of a conditions file. Test files use the same keys. */
public final class ConditionsYaml {
    /** The keys at the top of a conditions file. */
    public static final List<String> SECTIONS = List.of("tags", "conditions", "facts", "readingFacts");

    private ConditionsYaml() {}

    /** Gives each document of what should be a conditions file to a reader. */
    public static void readFile(SourceFile file, List<Diagnostic> problems, Consumer<YamlNode> reader) {
        ForeignYaml.readOrRefuse(file, "conditions file", SECTIONS, problems, roots -> roots.forEach(reader));
    }

    /** Adds what one document of a conditions file defines. */
    public static void readDocument(YamlNode root, Definitions into) {
        readSections(root.fields("a conditions file", SECTIONS.toArray(String[]::new)), into);
    }

    /** Adds what stands under the {@link #SECTIONS}. */
    public static void readSections(Map<String, YamlNode> sections, Definitions into) {
        entries(sections, "tags").forEach((name, tag) -> into.tagDefinitions().add(readTag(name, tag)));
        entries(sections, "conditions").forEach((name, condition) -> readCondition(name, condition, into));
        entries(sections, "facts").forEach((type, tags) -> readBindings(type, tags, false, null, into));
        entries(sections, "readingFacts").forEach((type, keys) -> readReadingFact(type, keys, into));
    }

    private static Map<YamlNode, YamlNode> entries(Map<String, YamlNode> sections, String key) {
        YamlNode section = sections.get(key);
        return section == null ? Map.of() : section.entries("'" + key + "'");
    }

    private static Definitions.TagDefinition readTag(YamlNode name, YamlNode tag) {
        if (!tag.isMap() && !tag.isNull()) {
            tag.reject(
                    "a tag must be a map of keys and values",
                    "write it as in {type: number}, or for a constant as in {formula: 80}");
            return new Definitions.TagDefinition(name.place(), TagSpec.UNDECLARED, null);
        }
        Map<String, YamlNode> fields = tag.fields("a tag", "type", "maxAge", "formula");
        YamlNode type = fields.get("type");
        YamlNode maxAge = fields.get("maxAge");
        Duration age = maxAge == null ? null : maxAge.interval("maxAge");
        if (maxAge != null && fields.containsKey("formula")) {
            maxAge.reject("a computed tag has no readings, so it has no maxAge", "give that to the tags that it reads");
        }
        if (maxAge != null && Duration.ZERO.equals(age)) {
            maxAge.reject("maxAge must be at least 1ms", "leave it out to keep a value for ever");
            age = null;
        }
        TagSpec spec = new TagSpec(type == null ? null : type.oneOf(ValueType.class, "type"), age);
        return new Definitions.TagDefinition(name.place(), spec, prose(fields, "formula"));
    }

    private static void readCondition(YamlNode name, YamlNode condition, Definitions into) {
        if (!condition.isMap()) {
            name.reject(
                    "a condition is a map with the key 'when'",
                    "put 'when: ' and the formula on an indented line below it");
            return;
        }
        Map<String, YamlNode> fields = condition.fields(
                "a condition",
                "when",
                "clearWhen",
                "severity",
                "message",
                "each",
                "escalate",
                "remindEvery",
                "latch",
                "clearMessage");
        if (!fields.containsKey("when")) {
            name.reject("the condition has no 'when'", "add the formula that raises it");
        }
        Located when = prose(fields, "when");
        Located clearWhen = prose(fields, "clearWhen");
        Located message = prose(fields, "message");
        YamlNode level = fields.get("severity");
        Severity severity = level == null ? null : level.oneOf(Severity.class, "severity");
        YamlNode each = fields.get("each");
        List<ConditionDefinition.ListedDevice> devices = each == null
                ? List.of()
                : each.items("'each'").stream()
                        .map(item -> new ConditionDefinition.ListedDevice(item.place(), device(item)))
                        .toList();
        ConditionDefinition.Lifecycle lifecycle = readLifecycle(fields);
        if (when != null) {
            into.conditionDefinitions()
                    .add(new ConditionDefinition(
                            name.place(),
                            when,
                            clearWhen,
                            severity == null ? Severity.WARNING : severity,
                            message,
                            devices,
                            lifecycle));
        }
    }

    private static ConditionDefinition.Lifecycle readLifecycle(Map<String, YamlNode> fields) {
        YamlNode steps = fields.get("escalate");
        YamlNode latch = fields.get("latch");
        return new ConditionDefinition.Lifecycle(
                steps == null
                        ? List.of()
                        : steps.items("'escalate'").stream()
                                .flatMap(ConditionsYaml::readStep)
                                .toList(),
                interval(fields, "remindEvery"),
                latch != null && latch.flag("'latch'"),
                prose(fields, "clearMessage"));
    }

    private static Stream<ConditionDefinition.Step> readStep(YamlNode step) {
        Map<String, YamlNode> fields = step.isMap() ? step.fields("a step", "after", "when", "to") : Map.of();
        YamlNode to = fields.get("to");
        if (to == null || fields.containsKey("after") == fields.containsKey("when")) {
            step.reject(
                    "a step of 'escalate' has 'to', and one of 'after' and 'when'", "write {after: 15m, to: critical}");
            return Stream.empty();
        }
        Severity severity = to.oneOf(Severity.class, "severity");
        ConditionDefinition.Interval after = interval(fields, "after");
        Located when = prose(fields, "when");
        return severity == null || (after == null && when == null)
                ? Stream.empty()
                : Stream.of(new ConditionDefinition.Step(to.place(), severity, after, when));
    }

    private static ConditionDefinition.@Nullable Interval interval(Map<String, YamlNode> fields, String key) {
        YamlNode node = fields.get(key);
        Duration value = node == null ? null : node.interval("'" + key + "'");
        return node == null || value == null ? null : new ConditionDefinition.Interval(node.place(), value);
    }

    /** Reads a value for each placeholder. */
    public static Map<String, String> device(YamlNode item) {
        Map<String, String> values = new TreeMap<>();
        item.entries("a device").forEach((placeholder, value) -> {
            Located text = value.prose("the placeholder's value");
            if (text != null) {
                values.put(placeholder.place().value(), text.value());
            }
        });
        return Collections.unmodifiableMap(values);
    }

    private static @Nullable Located prose(Map<String, YamlNode> fields, String key) {
        YamlNode node = fields.get(key);
        return node == null ? null : node.prose("'" + key + "'");
    }

    private static void readReadingFact(YamlNode type, YamlNode keys, Definitions into) {
        if (keys.hasKey("tags")) {
            Map<String, YamlNode> fields = keys.fields("a class of readings", "tags", "time");
            readBindings(type, Objects.requireNonNull(fields.get("tags")), true, prose(fields, "time"), into);
        } else {
            type.reject(
                    "this class has no 'tags'",
                    "put 'tags:' below it, and below that a line such as \"#{id}/flow\": flow");
        }
    }

    private static void readBindings(
            YamlNode type, YamlNode tags, boolean reading, @Nullable Located time, Definitions into) {
        if (tags.isNull()) {
            type.reject("this class feeds no tag", "add a line such as \"#{id}/flow\": flow");
        }
        tags.entries("a class's tags").forEach((tag, value) -> {
            Located expression = value.prose("the tag's expression");
            if (expression != null) {
                into.bindings()
                        .add(new Definitions.BindingDefinition(
                                type.place(), null, tag.place(), expression, reading, time));
            }
        });
    }
}
