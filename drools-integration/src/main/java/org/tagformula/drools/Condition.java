package org.tagformula.drools;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.internal.conditions.Definitions;
import org.tagformula.drools.internal.text.Located;

/**
 * One notification condition, as a conditions file defines it. It is immutable: each setting returns a copy.
 *
 * <pre>{@code
 * Condition.of("low-flow", "conditionHoldsFor(tagValue('{pump}/flow') < 10, 5m)").withSeverity(Severity.ALARM)
 * }</pre>
 */
public final class Condition {
    final Definitions.ConditionDefinition definition;

    Condition(Definitions.ConditionDefinition definition) {
        this.definition = definition;
    }

    /** Defines a condition that is raised when a formula turns true. Formulae are checked when the condition is loaded. */
    public static Condition of(String name, String when) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a condition needs a name");
        }
        return new Condition(new Definitions.ConditionDefinition(
                locate(name, "name", name), locate(name, "when", when), null, Severity.WARNING, null, List.of()));
    }

    /** Makes it clear only when this formula is true and {@code when} is not. */
    public Condition withClearWhen(String formula) {
        return with(locate(name(), "clearWhen", formula), severity(), definition.message(), definition.each());
    }

    /** Sets its severity, which is otherwise {@link Severity#WARNING}. */
    public Condition withSeverity(Severity severity) {
        return with(definition.clearWhen(), severity, definition.message(), definition.each());
    }

    /** Sets its message: a Spring Expression Language template over the device, the tags and the notification. */
    public Condition withMessage(String template) {
        return with(definition.clearWhen(), severity(), locate(name(), "message", template), definition.each());
    }

    /** Lists the devices to watch from the start, so that one which never reports is noticed. */
    public Condition withEach(List<Map<String, String>> devices) {
        List<Definitions.ListedDevice> each = devices.stream()
                .map(device -> new Definitions.ListedDevice(
                        locate(name(), "each", device.toString()), Collections.unmodifiableMap(new TreeMap<>(device))))
                .toList();
        return with(definition.clearWhen(), severity(), definition.message(), each);
    }

    /** Returns its name. */
    public String name() {
        return definition.name().value();
    }

    /** Returns the formula that raises it. */
    public String when() {
        return definition.when().value();
    }

    /** Returns the formula that clears it, if it has one. */
    public Optional<String> clearWhen() {
        return Optional.ofNullable(definition.clearWhen()).map(Located::value);
    }

    /** Returns its severity. */
    public Severity severity() {
        return definition.severity();
    }

    /** Returns its message template, if it has one. */
    public Optional<String> message() {
        return Optional.ofNullable(definition.message()).map(Located::value);
    }

    /** Returns the devices that are watched from the start. */
    public List<Map<String, String>> each() {
        return definition.each().stream().map(Definitions.ListedDevice::values).toList();
    }

    private Condition with(
            @Nullable Located clearWhen,
            Severity severity,
            @Nullable Located message,
            List<Definitions.ListedDevice> each) {
        return new Condition(new Definitions.ConditionDefinition(
                definition.name(), definition.when(), clearWhen, severity, message, each));
    }

    private static Located locate(String name, String key, String value) {
        return Located.in("condition \"" + name + "\", " + key, value);
    }
}
