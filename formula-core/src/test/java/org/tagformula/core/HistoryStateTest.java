package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;

/** What the history and calendar functions keep, save and cost. In these formulae, X is the tag "x". */
class HistoryStateTest {
    private final Map<String, byte[]> store = new HashMap<>();
    private Limits limits = Limits.defaults();
    private Engine engine;
    private Journal journal;
    private RunningFormula formula;

    private static CompiledFormula compile(String text) {
        return CompiledFormula.compile(text.replace("X", "tagValue('x')"));
    }

    private static Map<String, Object> x(Object value) {
        return Collections.singletonMap("x", value);
    }

    private void start(long time, CompiledFormula compiled, List<Long> calls) {
        engine = new Engine(time, TagDeclarations.NONE, limits);
        journal = engine.newJournal();
        Records saved = new Records();
        store.forEach(saved::add);
        journal.open(saved);
        formula = engine.add(compiled, UnaryOperator.identity(), journal.inheritance(calls), changed -> {});
        journal.endRestore();
    }

    private void start(String text) {
        start(0, compile(text), List.of());
    }

    private void save() {
        Changes changes = new Changes();
        journal.write(changes);
        changes.records().forEach((key, bytes) -> store.compute(key, (same, old) -> bytes));
    }

    private void restart() {
        save();
        start(engine.now(), formula.formula(), journal.callIds(formula));
        engine.settle();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "minOver(X, 300ms)",
                "maxOver(X, 300ms)",
                "valueAgo(X, 300ms)",
                "valueAgo('at ' + X, 300ms)",
                "valueAgo(X % 1 > 0.5, 900ms)",
                "countStarts(X % 1 > 0.5, 900ms)",
                "countChanges('at ' + X, 300ms)",
                "increase(X, 300ms)",
                "average(X, 600ms, 3ms)",
                "integral(X, 600ms, 3ms)",
                "timeTrue(X % 1 > 0.5, 600ms, 3ms)"
            })
    void aLongWindowGivesTheSameResultsWhereverItIsSavedAndRestoredAndLeavesNothingBehind(String text) {
        Random random = new Random(1);
        FormulaEngine unbroken = FormulaEngine.startingAt(-1_000);
        LiveFormula expected = unbroken.add(compile(text), changed -> {});
        start(-1_000, compile(text), List.of());
        double value = 0;
        double slope = 1;
        int mostRecords = 0;
        for (int time = -1_000; time < 9_000; time += random.nextInt(1_500) == 0 ? 1_000 : 1) {
            slope = random.nextInt(250) == 0 ? 0.7 * random.nextInt(-2, 3) : slope;
            value += slope;
            Map<String, Object> reading = x(random.nextInt(40) == 0 ? null : value);
            unbroken.accept(time, reading);
            engine.accept(time, reading);
            switch (random.nextInt(40)) {
                case 0 -> save();
                case 1 -> restart();
                default -> {}
            }
            mostRecords = Math.max(mostRecords, store.size());
            assertThat(formula.value()).as("at %d", time).isEqualTo(expected.value());
        }
        assertThat(mostRecords).isGreaterThan(6);
        formula.remove();
        engine.forget("x");
        save();
        assertThat(store).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            minOver(X, 100ms)               @ 49
            maxOver(-X, 100ms)              @ -49
            valueAgo(X, 100ms)              @ 49
            countStarts(X % 2 == 1, 100ms)  @ 0
            countChanges(X, 100ms)          @ 1
            increase(X, 100ms)              @ 2
            """)
    void tooManySamplesAreAnErrorUntilTheyWouldHaveLeftTheWindow(String text, double recovered) {
        limits = limits.with(Limit.MAX_WINDOW_SAMPLES, 10);
        start(text);
        FormulaEngine unlimited = FormulaEngine.startingAt(0);
        LiveFormula exact = unlimited.add(compile(text), changed -> {});
        List<Integer> inError = new ArrayList<>();
        for (int time = 0; time <= 200; time++) {
            Map<String, Object> reading = x(time < 120 ? Math.min(time, 49) : 51);
            engine.accept(time, reading);
            unlimited.accept(time, reading);
            restart();
            if (formula.error() == null) {
                assertThat(formula.value()).as("at %d", time).isEqualTo(exact.value());
            } else {
                assertThat(formula.error()).contains("maxWindowSamples = 10");
                inError.add(time);
            }
        }
        assertThat(inError).contains(25, 125).doesNotContain(9, 150);
        assertThat(formula.value()).isEqualTo(recovered);
    }

    @Test
    void theStepsOfAWindowAreNoSamples() {
        limits = limits.with(Limit.MAX_WINDOW_SAMPLES, 1);
        start("average(X, 100ms)");
        for (int time = 0; time <= 100; time++) {
            engine.accept(time, x(time));
        }
        assertThat(formula.value()).isEqualTo(49.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            minOver(X, 1h)        @ 3
            maxOver(X, 1h)        @ 3
            valueAgo(X, 1h)       @ 3
            countStarts(X > 2, 1h) @ 0
            countChanges(X, 1h)   @ 0
            increase(X, 1h)       @ 0
            average(X, 1h)        @ 3
            integral(X, 1h)       @ 10800
            timeTrue(X > 2, 1h)   @ 3600
            """)
    void aSteadyArgumentCostsNoDeadline(String text, double steady) {
        start(text);
        engine.accept(0, x(1));
        engine.accept(1_234, x(3));
        engine.accept(3_660_000, x(3));
        assertThat(engine.nextDeadline()).isEqualTo(FormulaEngine.NEVER);
        assertThat(formula.value()).isEqualTo(steady);

        engine.accept(999_999_999, x(null));
        engine.advanceTo(999_999_999 + 3_660_000);
        assertThat(engine.nextDeadline()).isEqualTo(FormulaEngine.NEVER);
        assertThat(formula.value()).isNull();
    }

    @Test
    void aConstantAveragesToItselfThroughGapsOnceAHugeValueHasLeft() {
        Random random = new Random(1);
        start("average(X, 1m)");
        engine.accept(0, x(1e300));
        engine.accept(1, x(Double.POSITIVE_INFINITY));
        for (int time = 2; time < 600_000; time += 1 + random.nextInt(700)) {
            engine.accept(time, x(random.nextBoolean() ? null : 0.1));
            if (time >= 61_000) {
                assertThat(formula.value()).as("at %d", time).isEqualTo(0.1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            increase(X, 10s)  @ 0.25
            integral(X, 10s, 1s) @ 2.25
            average(X, 10s, 1s)  @ 0.225
            """)
    void aHugeValueLeavesNoRoundingBehind(String text, double result) {
        start(text);
        engine.accept(0, x(0));
        engine.accept(1_000, x(1e30));
        engine.accept(2_000, x(0));
        engine.accept(3_000, x(0.25));
        engine.advanceTo(12_000);
        assertThat(formula.value()).isEqualTo(result);
    }

    @Test
    void aCalendarCallIsSharedWhateverItsStartAndAHistoryCallIsNot() {
        start("dayOfWeek('UTC') + maxOver(X, 1h)");
        engine.advanceTo(86_400_000);
        restart();
        RunningFormula later = engine.add(compile("dayOfWeek( \"+00:00\" ) ?? maxOver(X, 1h)"), changed -> {});
        engine.settle();
        assertThat(later.calls().get(0)).isSameAs(formula.calls().get(0));
        assertThat(later.calls().get(1)).isNotSameAs(formula.calls().get(1));

        formula.remove();
        engine.advanceTo(2 * 86_400_000);
        assertThat(later.value()).isEqualTo(6.0);
        later.remove();
        save();
        assertThat(store).isEmpty();
        assertThat(engine.nextDeadline()).isEqualTo(FormulaEngine.NEVER);
    }

    @Test
    void aReadingAllocatesNothingOnceTheWindowsAreFull() {
        FormulaEngine plain = FormulaEngine.startingAt(0);
        LiveFormula alarm = plain.add(compile("""
                minOver(X, 1s) + maxOver(X, 1s) + valueAgo(X, 1s) + countStarts(X > 5, 1s) + countChanges(X > 5, 1s)
                + increase(X, 1s) + average(X, 1s) + integral(X, 1s) + timeTrue(valueAgo(X > 5, 1s), 1s)
                + dayOfWeek('Europe/Berlin') > 0"""), changed -> {});
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int readings = 20_000;
        long before = 0;
        for (int time = 0; time < 2 * readings; time++) {
            before = time == readings ? threads.getCurrentThreadAllocatedBytes() : before;
            plain.open(time);
            plain.set(time, "x", time * 7 % 101 / 10.0);
            plain.settle();
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(readings);
        assertThat(alarm.holds()).isTrue();
    }
}
