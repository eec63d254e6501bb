package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;

/** The engine as the Drools plugin drives it: step by step, forgetting tags, and saved. */
class EngineStepsTest {
    private static final TagDeclarations AGED =
            TagDeclarations.from(Map.of("x", new TagSpec(null, Duration.ofMillis(50))));

    private final Engine engine = new Engine(0, AGED, Limits.defaults());
    private final List<String> heard = new ArrayList<>();

    private RunningFormula add(String text) {
        return engine.add(
                CompiledFormula.compile(text),
                UnaryOperator.identity(),
                Inheritance.none(),
                new RunningFormula.Listener() {
                    @Override
                    public void resultChanged(RunningFormula formula) {
                        heard.add(formula.since() + "=" + formula.value());
                    }

                    @Override
                    public void statusChanged(RunningFormula formula) {
                        heard.add("known false: " + formula.isKnownFalse());
                    }
                });
    }

    @Test
    void anInstantsDeadlinesWaitForItsReadings() {
        add("tagValue('x')");
        engine.set(0, "x", 1);
        assertThat(List.of(engine.isUnsettled("x"), engine.isUnsettled("y"))).containsExactly(true, false);
        engine.open(50);
        assertThat(engine.isUnsettled("x")).isFalse();
        assertThatThrownBy(() -> engine.set(51, "x", 1)).hasMessageContaining("ahead of the open instant");
        engine.set(50, "x", 1);
        engine.advanceTo(101);
        assertThat(heard).containsExactly("0=1.0", "100=null");
    }

    @Test
    void aForgottenTagIsNullHasNoDeadlineAndIsNewAgain() {
        engine.onFirstReading(heard::add);
        add("tagValue('x')");
        engine.accept(0, Map.of("x", 1));
        engine.forget("x");
        engine.settle();
        assertThat(engine.tagsRead()).isEmpty();
        assertThat(engine.nextDeadline()).isEqualTo(FormulaEngine.NEVER);
        engine.accept(1, Map.of("x", 2));
        assertThat(heard).containsExactly("x", "0=1.0", "0=null", "x", "1=2.0");
    }

    @Test
    void theTagsUnderAFolderAreFoundAsTheyComeAndGo() {
        add("tagValue('a/unread')");
        engine.accept(0, Map.of("a/1", 1, "a", 1, "ab/1", 1));
        assertThat(engine.tagsReadUnder("a/")).containsExactly("a/1");
        engine.forget("a/1");
        engine.accept(1, Map.of("a/2", 1, "a/3/4", 1));
        assertThat(engine.tagsReadUnder("a/")).containsExactly("a/2", "a/3/4");
    }

    @Test
    void aListenerHearsWhenFalseBecomesKnown() {
        add("conditionHoldsFor(tagValue('y'), 0s)");
        engine.accept(0, Map.of("y", true));
        engine.accept(1, Collections.singletonMap("y", null));
        engine.accept(2, Map.of("y", false));
        assertThat(heard).containsExactly("0=true", "1=false", "known false: true");
    }

    @Test
    void aLateReadingKeepsItsStampAndItsAgeAcrossASaveAndTagsThatCameAndWentLeaveNothing() {
        Journal journal = engine.newJournal();
        journal.open(new Records());
        engine.advanceTo(30);
        engine.accept(10, Map.of("x", 1));
        for (int i = 0; i < 10_000; i++) {
            engine.accept(30, Map.of("gone" + i, 1));
            engine.forget("gone" + i);
        }
        Changes changes = new Changes();
        journal.write(changes);
        assertThat(changes.records()).hasSize(1);

        Engine restored = new Engine(30, AGED, Limits.defaults());
        Records saved = new Records();
        changes.records().forEach(saved::add);
        restored.newJournal().open(saved);
        restored.accept(9, Map.of("x", 2));
        assertThat(restored.value("x")).isEqualTo(1.0);
        assertThat(restored.nextDeadline()).isEqualTo(80);
    }
}
