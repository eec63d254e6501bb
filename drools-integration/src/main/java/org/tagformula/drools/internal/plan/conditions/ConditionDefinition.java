package org.tagformula.drools.internal.plan.conditions;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.text.Located;

/** A condition with the place of each word, before any of it is checked. */
public record ConditionDefinition(
        Located nameText,
        Located whenText,
        @Nullable Located clearWhenText,
        Severity severity,
        @Nullable Located messageText,
        List<ListedDevice> devices)
        implements Condition {
    public record ListedDevice(Located place, Map<String, String> values) {}

    public static ConditionDefinition inJava(String name, String when) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a condition needs a name");
        }
        return new ConditionDefinition(
                locate(name, "name", name), locate(name, "when", when), null, Severity.WARNING, null, List.of());
    }

    private static Located locate(String name, String key, String value) {
        return Located.in("condition \"" + name + "\", " + key, value);
    }

    @Override
    public Condition withClearWhen(String formula) {
        return new ConditionDefinition(
                nameText, whenText, locate(name(), "clearWhen", formula), severity, messageText, devices);
    }

    @Override
    public Condition withSeverity(Severity level) {
        return new ConditionDefinition(nameText, whenText, clearWhenText, level, messageText, devices);
    }

    @Override
    public Condition withMessage(String template) {
        return new ConditionDefinition(
                nameText, whenText, clearWhenText, severity, locate(name(), "message", template), devices);
    }

    @Override
    public Condition withEach(List<Map<String, String>> each) {
        List<ListedDevice> listed = each.stream()
                .map(device -> new ListedDevice(
                        locate(name(), "each", device.toString()), Collections.unmodifiableMap(new TreeMap<>(device))))
                .toList();
        return new ConditionDefinition(nameText, whenText, clearWhenText, severity, messageText, listed);
    }

    @Override
    public String name() {
        return nameText.value();
    }

    @Override
    public String when() {
        return whenText.value();
    }

    @Override
    public Optional<String> clearWhen() {
        return Optional.ofNullable(clearWhenText).map(Located::value);
    }

    @Override
    public Optional<String> message() {
        return Optional.ofNullable(messageText).map(Located::value);
    }

    @Override
    public List<Map<String, String>> each() {
        return devices.stream().map(ListedDevice::values).toList();
    }

    @Override
    public String toString() {
        return "Condition[" + name() + ": " + when() + "]";
    }
}
