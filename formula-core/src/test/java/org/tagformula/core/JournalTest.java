package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;

/** Each change of state must reach the next save, though the result stays as it was. */
class JournalTest {
    private static final CompiledFormula NESTED =
            CompiledFormula.compile("conditionHoldsFor(conditionHoldsFor(tagValue('x') > 10, 10ms), 0s)");
    private static final TagDeclarations AGED =
            TagDeclarations.from(Map.of("y", new TagSpec(null, Duration.ofMillis(50))));

    private final Map<String, byte[]> store = new HashMap<>();
    private Engine engine;
    private Journal journal;
    private RunningFormula formula;
    private List<Long> calls = List.of();

    @BeforeEach
    void start() {
        open(0, AGED);
    }

    private void open(long time, TagDeclarations tags) {
        engine = new Engine(time, tags, Limits.defaults());
        journal = engine.newJournal();
        Records saved = new Records();
        store.forEach(saved::add);
        journal.open(saved);
        formula = engine.add(NESTED, UnaryOperator.identity(), journal.inheritance(calls), changed -> {});
        journal.endRestore();
    }

    private void save() {
        calls = journal.callIds(formula);
        Changes changes = new Changes();
        journal.write(changes);
        changes.records().forEach((key, bytes) -> store.compute(key, (same, old) -> bytes));
    }

    private void read(long time, Object x) {
        engine.accept(time, Collections.singletonMap("x", x));
        save();
    }

    private void restart(TagDeclarations tags) {
        long since = formula.since();
        open(engine.now(), tags);
        journal.resume(formula, since);
        engine.settle();
    }

    @Test
    void callsThatNeverChangedAreSavedToo() {
        engine.advanceTo(7);
        save();
        restart(AGED);
        assertThat(journal.callIds(formula)).hasSize(2).isEqualTo(calls);
        assertThat(formula.since()).isZero();
    }

    @Test
    void anEpisodeThatMissingDataBrokeStaysUnknownAndOneThatEndedStaysEnded() {
        read(0, 11);
        read(20, null);
        restart(AGED);
        assertThat(formula.isKnownFalse()).isFalse();

        read(30, 9);
        read(40, null);
        restart(AGED);
        assertThat(formula.isKnownFalse()).isTrue();
    }

    @Test
    void aValueThatExpiredDoesNotComeBackWhenItsAgeIsLifted() {
        engine.accept(0, Map.of("y", 1, "long", "é".repeat(500)));
        save();
        engine.advanceTo(60);
        save();
        restart(TagDeclarations.NONE);
        assertThat(engine.value("y")).isNull();
        assertThat(engine.value("long")).isEqualTo("é".repeat(500));
    }
}
