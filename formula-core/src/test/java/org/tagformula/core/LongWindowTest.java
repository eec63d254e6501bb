package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;

/** Long ramps make a window's deques wrap, grow, shrink and span many saved chunks. */
class LongWindowTest {
    private static final int WINDOW = 300;
    private static final CompiledFormula CHANGE = CompiledFormula.compile("maxChange(tagValue('x'), " + WINDOW + "ms)");
    private static final CompiledFormula HOLD = CompiledFormula.compile("conditionHoldsFor(tagValue('x') > 0, 40ms)");

    private final Map<String, byte[]> store = new HashMap<>();
    private Engine engine;
    private Journal journal;
    private RunningFormula change;
    private RunningFormula hold;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void resultsFollowTheDefinitionsWhereverTheEngineIsSavedAndRestored(int seed) {
        Random random = new Random(seed);
        List<Double> history = new ArrayList<>();
        restart(0, List.of());
        double slope = 1;
        for (int time = 0; time < 4_000; time++) {
            slope = random.nextInt(250) == 0 ? random.nextInt(-3, 4) : slope;
            history.add((time == 0 || random.nextInt(400) == 0 ? 0 : history.get(time - 1)) + slope);
            engine.accept(time, Map.of("x", history.get(time)));
            if (random.nextInt(30) == 0) {
                List<Long> calls = save();
                if (random.nextBoolean()) {
                    restart(time, calls);
                }
            }
            List<Double> window = history.subList(Math.max(0, time - WINDOW), time + 1);
            assertThat(change.value()).as("at %d", time).isEqualTo(Collections.max(window) - Collections.min(window));
            assertThat(hold.holds())
                    .as("at %d", time)
                    .isEqualTo(time >= 40 && Collections.min(history.subList(time - 40, time + 1)) > 0);
        }
        change.remove();
        hold.remove();
        engine.forget("x");
        save();
        assertThat(store).isEmpty();
    }

    @Test
    void aSaveWritesOnlyTheChunksThatChangedAndACallThatNoFormulaTakesIsDeleted() {
        restart(0, List.of());
        IntStream.range(0, WINDOW).forEach(time -> engine.accept(time, Map.of("x", time)));
        save();
        assertThat(store).hasSizeGreaterThan(10);
        engine.accept(WINDOW, Map.of("x", WINDOW));
        Changes changes = new Changes();
        journal.write(changes);
        assertThat(changes.records()).hasSize(2);

        restart(WINDOW, List.of());
        save();
        assertThat(store).hasSize(3);
    }

    private List<Long> save() {
        Changes changes = new Changes();
        journal.write(changes);
        changes.records().forEach((key, bytes) -> store.compute(key, (same, old) -> bytes));
        return Stream.of(change, hold)
                .flatMap(formula -> journal.callIds(formula).stream())
                .toList();
    }

    private void restart(long time, List<Long> calls) {
        engine = new Engine(time);
        journal = engine.newJournal();
        Records saved = new Records();
        store.forEach(saved::add);
        journal.open(saved);
        change = engine.add(CHANGE, UnaryOperator.identity(), journal.inheritance(calls), formula -> {});
        hold = engine.add(HOLD, UnaryOperator.identity(), journal.inheritance(calls), formula -> {});
        journal.endRestore();
        engine.settle();
    }
}
