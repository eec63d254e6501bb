package org.tagformula.drools.internal.plan.conditions;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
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
        List<ListedDevice> devices,
        Lifecycle lifecycle)
        implements Condition {
    public record ListedDevice(Located place, Map<String, String> values) {}

    /** An interval with its place. */
    public record Interval(Located place, Duration value) {}

    /** A step of {@code escalate}, at the place of its severity. */
    public record Step(
            Located place,
            Severity to,
            @Nullable Interval after,
            @Nullable Located when) {}

    /** What becomes of a notification once it is raised. */
    public record Lifecycle(
            List<Step> escalate,
            @Nullable Interval remindEvery,
            boolean latch,
            @Nullable Located clearMessage) {}

    public static ConditionDefinition inJava(String name, String when) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a condition needs a name");
        }
        return new ConditionDefinition(
                locate(name, "name", name),
                locate(name, "when", when),
                null,
                Severity.WARNING,
                null,
                List.of(),
                new Lifecycle(List.of(), null, false, null));
    }

    private static Located locate(String name, String key, String value) {
        return Located.in("condition \"" + name + "\", " + key, value);
    }

    @Override
    public Condition withClearWhen(String formula) {
        return new ConditionDefinition(
                nameText, whenText, locate(name(), "clearWhen", formula), severity, messageText, devices, lifecycle);
    }

    @Override
    public Condition withSeverity(Severity level) {
        return new ConditionDefinition(nameText, whenText, clearWhenText, level, messageText, devices, lifecycle);
    }

    @Override
    public Condition withMessage(String template) {
        return new ConditionDefinition(
                nameText, whenText, clearWhenText, severity, locate(name(), "message", template), devices, lifecycle);
    }

    @Override
    public Condition withEach(List<Map<String, String>> each) {
        List<ListedDevice> listed = each.stream()
                .map(device -> new ListedDevice(
                        locate(name(), "each", device.toString()), Collections.unmodifiableMap(new TreeMap<>(device))))
                .toList();
        return new ConditionDefinition(nameText, whenText, clearWhenText, severity, messageText, listed, lifecycle);
    }

    @Override
    public Condition withEscalate(List<Escalation> steps) {
        List<Step> located = IntStream.range(0, steps.size())
                .mapToObj(index -> step("escalate[" + index + "].", steps.get(index)))
                .toList();
        return with(new Lifecycle(located, lifecycle.remindEvery, lifecycle.latch, lifecycle.clearMessage));
    }

    private Step step(String key, Escalation step) {
        return new Step(
                locate(name(), key + "to", step.to().label()),
                step.to(),
                step.after() == null ? null : interval(key + "after", step.after()),
                step.when() == null ? null : locate(name(), key + "when", step.when()));
    }

    private Interval interval(String key, Duration value) {
        return new Interval(locate(name(), key, value.toString()), value);
    }

    @Override
    public Condition withRemindEvery(Duration time) {
        return with(new Lifecycle(
                lifecycle.escalate, interval("remindEvery", time), lifecycle.latch, lifecycle.clearMessage));
    }

    @Override
    public Condition withLatch(boolean latch) {
        return with(new Lifecycle(lifecycle.escalate, lifecycle.remindEvery, latch, lifecycle.clearMessage));
    }

    @Override
    public Condition withClearMessage(String template) {
        return with(new Lifecycle(
                lifecycle.escalate, lifecycle.remindEvery, lifecycle.latch, locate(name(), "clearMessage", template)));
    }

    private Condition with(Lifecycle changed) {
        return new ConditionDefinition(nameText, whenText, clearWhenText, severity, messageText, devices, changed);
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
    public List<Escalation> escalate() {
        return lifecycle.escalate.stream()
                .map(step -> new Escalation(
                        step.after == null ? null : step.after.value,
                        step.when == null ? null : step.when.value(),
                        step.to))
                .toList();
    }

    @Override
    public Optional<Duration> remindEvery() {
        return Optional.ofNullable(lifecycle.remindEvery).map(Interval::value);
    }

    @Override
    public boolean latch() {
        return lifecycle.latch;
    }

    @Override
    public Optional<String> clearMessage() {
        return Optional.ofNullable(lifecycle.clearMessage).map(Located::value);
    }

    @Override
    public String toString() {
        return "Condition[" + name() + ": " + when() + "]";
    }
}
