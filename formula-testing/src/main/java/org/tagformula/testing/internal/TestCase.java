package org.tagformula.testing.internal;

import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.text.Located;

/**
 * One test of a test file. Times are milliseconds from its {@code start}.
 *
 * @param formula the formula under test; null in a test of rules
 * @param rules the rule files and folders under test
 * @param conditions what the test itself declares and defines; in a test of a formula, tags by their literal names
 * @param start the instant that is 0s
 * @param readings each instant's readings up to {@code until}; there is always an entry at 0, if only an empty one
 * @param actions in order of time, up to {@code until}; none falls within the downtime of another
 */
public record TestCase(
        String name,
        Path file,
        int line,
        @Nullable Located formula,
        List<Path> rules,
        Conditions conditions,
        Instant start,
        NavigableMap<Long, Map<String, @Nullable Object>> readings,
        List<Action> actions,
        long until,
        Expected expected) {

    /**
     * What a test asserts. A part that is null is not asserted.
     *
     * @param value the result at {@code until}
     */
    public record Expected(
            boolean rejected,
            @Nullable Change value,
            @Nullable List<Change> changes,
            @Nullable List<Event> events) {}

    /**
     * Compiles the formula of a test that has one.
     *
     * @throws FormulaException with places in the test file
     */
    public CompiledFormula compile() {
        if (formula == null) {
            throw new IllegalStateException(name + " tests rules, not a formula");
        }
        try {
            return FormulaCompiler.standard().compile(formula.value(), conditions.tags());
        } catch (FormulaException e) {
            throw new FormulaException(
                    e.diagnostics().stream().map(formula::place).toList());
        }
    }

    /** Returns the instant of one of the test's times. */
    public Instant instant(long time) {
        return start.plusMillis(time);
    }

    /** Returns the test's time at an instant. */
    public long time(Instant instant) {
        return instant.toEpochMilli() - start.toEpochMilli();
    }

    /** Takes what is at the start through the readings and actions, and on to the end. */
    public void play(Player player) {
        long played = -1;
        for (Action action : actions) {
            play(player, played, action.at());
            played = action.at();
            if (action instanceof Action.Acknowledge acknowledge) {
                player.acknowledge(acknowledge.condition(), acknowledge.device());
            } else if (action instanceof Action.Shelve shelve) {
                player.shelve(shelve.condition(), shelve.device(), instant(shelve.until()));
            } else if (action instanceof Action.Restart restart) {
                Map<Instant, Map<String, @Nullable Object>> backlog = new LinkedHashMap<>();
                readings.subMap(played, false, restart.until(), true)
                        .forEach((time, values) -> backlog.put(instant(time), values));
                player.restart(instant(restart.until()), backlog);
                played = restart.until();
            }
        }
        play(player, played, Math.max(played, until));
    }

    private void play(Player player, long after, long upTo) {
        readings.subMap(after, false, upTo, true).forEach((time, values) -> player.advanceTo(instant(time), values));
        player.advanceTo(instant(upTo), Map.of());
    }

    /**
     * Returns the events that the test is held to, of those that happened. One that lists no escalation is not held to
     * those that rules make, of which the first release told nobody.
     */
    public List<Event> judged(List<Event> happened, Conditions all) {
        boolean listsOne = Objects.requireNonNullElse(expected.events, List.<Event>of()).stream()
                .anyMatch(event -> event.kind() == Event.Kind.ESCALATED);
        Set<String> withSteps = all.conditions().stream()
                .filter(condition -> !condition.escalate().isEmpty())
                .map(Condition::name)
                .collect(Collectors.toSet());
        return happened.stream()
                .filter(event -> event.kind() != Event.Kind.ESCALATED || listsOne || withSteps.contains(event.name()))
                .toList();
    }
}
