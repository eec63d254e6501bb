package org.tagformula.testing.internal;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.internal.plan.text.Located;

/**
 * One test of a test file. Times are milliseconds from its {@code start}.
 *
 * @param formula the formula under test; null in a test of rules
 * @param rules the rule files and folders under test
 * @param conditions what the test itself declares and defines; in a test of a formula, tags by their literal names
 * @param start the instant that is 0s
 * @param readings each instant's readings up to {@code until}; there is always an entry at 0, if only an empty one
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

    /** Takes a session whose pseudo clock shows the start through the readings, and on to the end. */
    public void play(FormulaSession session) {
        readings.forEach((time, values) -> session.advanceTo(instant(time), values));
        session.advanceTo(instant(until));
    }
}
