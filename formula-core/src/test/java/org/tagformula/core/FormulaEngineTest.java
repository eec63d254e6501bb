package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.engine.TemporalCall;

@ExtendWith(FreshCache.class)
class FormulaEngineTest {
    private static final String HOLD = "conditionHoldsFor(tagValue('x') > 10, 100ms)";

    private final List<String> changes = new ArrayList<>();
    private Engine engine = new Engine(0);

    private RunningFormula add(String text, RunningFormula... predecessors) {
        Inheritance calls = Inheritance.from(List.of(predecessors));
        return engine.add(
                CompiledFormula.compile(text),
                UnaryOperator.identity(),
                calls,
                formula -> changes.add(
                        formula.since() + "=" + (formula.error() != null ? "error" : Values.toText(formula.value()))));
    }

    private void read(long time, Object x) {
        engine.accept(time, Collections.singletonMap("x", x));
    }

    private static TagDeclarations x(TagSpec spec) {
        return TagDeclarations.from(Map.of("x", spec));
    }

    @Test
    void aBadReadingHurtsOnlyItsOwnFormulaeAndOnlyWhileItLasts() {
        RunningFormula other = engine.add(CompiledFormula.compile("tagValue('x') == 'fault'"), formula -> {});
        RunningFormula high = add("tagValue('x') > 10");
        read(0, null);
        read(1, "fault");
        assertThat(high.holds()).isFalse();
        assertThat(other.holds()).isTrue();
        read(2, "worse");
        assertThat(high.error()).contains("worse");
        read(3, 11);
        assertThat(changes).containsExactly("0=null", "1=error", "3=true");
    }

    @Test
    void aTemporalCallSeesAnErrorAsNullAndTheFormulaWarnsOfIt() {
        RunningFormula nested = add("conditionHoldsFor(" + HOLD + ", 0s)");
        read(0, 11);
        read(200, "fault");
        assertThat(nested.warning()).contains("tag \"x\" holds the string \"fault\"");
        read(300, 11);
        assertThat(nested.warning()).isNull();
        assertThat(changes).containsExactly("0=false", "100=true", "200=false");
    }

    @Test
    void aReadingOfAnotherTypeThanDeclaredIsUnavailableAndCounted() {
        TagDeclarations tags = x(TagSpec.of(ValueType.NUMBER));
        engine = new Engine(0, tags, Limits.defaults());
        RunningFormula silent =
                engine.add(FormulaCompiler.standard().compile("tagIsNAFor('x', 5ms)", tags), formula -> {});
        read(0, 1);
        read(10, "fault");
        engine.advanceTo(15);
        assertThat(silent.holds()).isTrue();
        assertThat(engine.counts()).isEqualTo(new ReadingCounts(2, 0, 0, 1));
    }

    @Test
    void aLateReadingAppliesNowUnlessItsTagHasANewerOne() {
        add("tagValue('x')");
        read(10, 1);
        engine.advanceTo(50);
        read(9, 2);
        read(10, 3);
        assertThat(changes).containsExactly("0=null", "10=1", "50=3");
        assertThat(engine.counts()).isEqualTo(new ReadingCounts(3, 1, 1, 0));
    }

    @Test
    void aFormulaAddedLaterKnowsThePresentButNotThePast() {
        RunningFormula first = add(HOLD);
        read(0, 11);
        engine.advanceTo(60);
        RunningFormula second = add(HOLD);
        engine.advanceTo(500);
        assertThat(changes).containsExactly("0=false", "60=false", "100=true", "160=true");
        assertThat(second.calls()).doesNotContainAnyElementsOf(first.calls());
    }

    @Test
    void equalCallsThatStartTogetherShareStateAndOutliveEachOther() {
        RunningFormula first = add(HOLD);
        RunningFormula second = add("true && conditionHoldsFor( (tagValue(\"x\")>1e1), 0.1s )");
        assertThat(second.calls()).isEqualTo(first.calls());
        read(0, 11);
        first.remove();
        first.remove();
        engine.advanceTo(500);
        assertThat(changes).containsExactly("0=false", "0=false", "100=true");
        assertThat(second.explain().toString()).contains("    tagValue(\"x\")>1e1 is true");
    }

    @Test
    void differentCallsShareNothing() {
        List<String> texts = List.of(
                "1, 1s",
                "1, 2s",
                "-1, 1s",
                "1 - 2, 1s",
                "2 - 1, 1s",
                "max(1, max(2, 3)), 1s",
                "max(max(1), 2, 3), 1s",
                "tagValue('x'), 1s",
                "tagValue('y'), 1s");
        assertThat(texts.stream()
                        .map(text -> add("maxChange(" + text + ")").calls().get(0)))
                .doesNotHaveDuplicates();
    }

    @Test
    void aSuccessorKeepsEqualCallsAndStartsOthersAfresh() {
        RunningFormula old = add(HOLD);
        read(0, 11);
        engine.advanceTo(60);
        add(HOLD + " ? 1 : 0", old);
        add(HOLD.replace("10,", "9,") + " ? 3 : 2", old);
        old.remove();
        engine.advanceTo(500);
        assertThat(changes).containsExactly("0=false", "60=0", "60=2", "100=1", "160=3");
    }

    @Test
    void anInheritedCallFollowsTheNewDeclarations() {
        String text = "conditionHoldsFor(conditionHoldsFor(tagValue('x') !== null, 0s), 10ms)";
        RunningFormula old =
                engine.add(FormulaCompiler.standard().compile(text, x(TagSpec.of(ValueType.NUMBER))), formula -> {});
        read(0, 1);
        engine.advanceTo(5);
        add(text, old);
        old.remove();
        read(6, "text");
        engine.advanceTo(10);
        assertThat(changes).containsExactly("5=false", "10=true");
    }

    @Test
    void removingAFormulaRemovesItsDeadlines() {
        RunningFormula formula = add(HOLD);
        read(0, 11);
        assertThat(engine.nextDeadline()).isEqualTo(100);
        formula.remove();
        assertThat(engine.nextDeadline()).isEqualTo(FormulaEngine.NEVER);
    }

    @Test
    void aRenewedOrRedeclaredMaxAgeMovesTheDeadline() {
        engine = new Engine(0, x(TagSpec.UNDECLARED.withMaxAge(Duration.ofMillis(50))), Limits.defaults());
        add("tagValue('x')");
        read(0, 1);
        read(30, 1);
        assertThat(engine.nextDeadline()).isEqualTo(80);
        engine.advanceTo(60);
        engine.redeclare(x(TagSpec.UNDECLARED.withMaxAge(Duration.ofMillis(10))));
        engine.advanceTo(100);
        assertThat(changes).containsExactly("0=1", "60=null");
    }

    @Test
    void aHoldBrokenOnlyByMissingDataIsNotKnownToBeFalse() {
        RunningFormula plain = add(HOLD);
        RunningFormula nested = add("conditionHoldsFor(" + HOLD + ", 10ms)");
        read(0, 11);
        assertThat(plain.isKnownFalse()).isTrue();
        read(200, null);
        read(210, 11);
        assertThat(List.of(plain, nested))
                .noneMatch(RunningFormula::isKnownFalse)
                .noneMatch(RunningFormula::holds);
        read(220, 9);
        assertThat(List.of(plain, nested)).allMatch(RunningFormula::isKnownFalse);
    }

    @Test
    void noShortcutChangesAResult() {
        List<Object> values = Arrays.asList(
                null,
                true,
                "s",
                0.0,
                -0.0,
                1.0,
                2.0,
                -2.0,
                3.0,
                1e-320,
                -1e-320,
                1e308,
                Double.POSITIVE_INFINITY,
                Double.NEGATIVE_INFINITY);
        List<CompiledFormula> formulae = Stream.of("<", "<=", ">", "==", "!==")
                .flatMap(operator -> Stream.of(
                                "X @ 2",
                                "-2 @ X",
                                "X @ 0",
                                "X @ 1e999",
                                "X @ null",
                                "X @ Y",
                                "(X ?? Y) @ 1",
                                "X @ 2 ? X : Y",
                                "X + Y @ 2",
                                "(X @ 1) ?? (Y @ 3)")
                        .map(shape -> shape.replace("@", operator)
                                .replace("X", "tagValue('x')")
                                .replace("Y", "tagValue('y')")))
                .map(CompiledFormula::compile)
                .toList();
        TagValues table = new TagValues();
        List<RunningFormula> running = formulae.stream()
                .map(formula -> engine.add(formula, changed -> {}))
                .toList();
        List<BoundFormula> bound =
                formulae.stream().map(formula -> formula.bind(table)).toList();
        Random random = new Random(4);
        for (int time = 0; time < 1_000; time++) {
            String tag = random.nextBoolean() ? "x" : "y";
            Object value = values.get(random.nextInt(values.size()));
            engine.accept(time, Collections.singletonMap(tag, value));
            table.set(tag, value);
            for (int i = 0; i < formulae.size(); i++) {
                // An explanation evaluates afresh.
                Explanation.Step fresh = running.get(i).explain().steps().get(0);
                assertThat(running.get(i).value()).as("%s", fresh).isEqualTo(fresh.value());
                if (fresh.error() == null) {
                    assertThat(bound.get(i).holds())
                            .as("%s", fresh)
                            .isEqualTo(running.get(i).holds());
                } else {
                    assertThatThrownBy(bound.get(i)::holds).hasMessage(fresh.error());
                    assertThat(running.get(i).error()).isNotNull();
                }
            }
        }
    }

    @Test
    void orderingAgreesWithJavasAtTheEdges() {
        double[] edges = {
            0.0,
            -0.0,
            Double.MIN_VALUE,
            -Double.MIN_VALUE,
            1,
            Math.nextUp(1.0),
            Double.MAX_VALUE,
            -Double.MAX_VALUE,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY
        };
        RunningFormula less = add("tagValue('x') < tagValue('y')");
        RunningFormula atMost = add("tagValue('x') <= tagValue('y')");
        for (double x : edges) {
            for (double y : edges) {
                engine.set(0, "x", x);
                engine.set(0, "y", y);
                engine.settle();
                assertThat(List.of(less.value(), atMost.value()))
                        .as("%s and %s", x, y)
                        .containsExactly(x < y, x <= y);
            }
        }
    }

    @Test
    void minusZeroIsNoChangeButStillCounts() {
        add("tagValue('x')");
        add("1 / tagValue('x')");
        read(0, 0.0);
        read(1, -0.0);
        assertThat(changes).containsExactly("0=0", "0=Infinity", "1=-Infinity");
    }

    @Test
    void aListenerSeesTheWholeInstantAndOneThatThrowsCostsNoOther() {
        List<Object> seen = new ArrayList<>();
        RunningFormula[] deep = new RunningFormula[1];
        engine.add(CompiledFormula.compile("tagValue('x')"), formula -> {
            seen.add(deep[0].value());
            engine.advanceTo(9);
        });
        deep[0] = add("maxChange(maxChange(tagValue('x'), 1s), 1s)");
        assertThatThrownBy(() -> read(0, 1)).hasMessageContaining("a listener cannot");
        assertThat(seen).containsExactly(0.0);
        assertThat(changes).containsExactly("0=0");
    }

    @Test
    void aFirstReadingCanStartAFormulaOnItsOwnTag() {
        engine.onFirstReading(tag -> engine.add(
                CompiledFormula.compile("tagValue('any')"),
                name -> tag,
                Inheritance.none(),
                formula -> changes.add(tag + formula.value())));
        engine.accept(0, Map.of("a", 1));
        engine.accept(1, Map.of("a", 2));
        assertThat(changes).containsExactly("a1.0", "a2.0");
    }

    @Test
    void callsShowTheirStateToAnObserver() {
        RunningFormula formula = add(HOLD + " && maxChange(tagValue('x'), 1s) > 1");
        TemporalCall hold = formula.calls().get(0);
        TemporalCall window = formula.calls().get(1);
        List<String> seen = new ArrayList<>();
        engine.settle();
        hold.observe(() -> seen.add(hold.since().toEpochMilli() + " " + hold.value()));
        window.observe(() -> seen.add(window.lowest() + ".." + window.highest()));
        read(5, 11);
        read(6, 14);
        read(200, 12);
        assertThat(seen).containsExactly("5 false", "11.0..11.0", "11.0..14.0", "5 true");
    }

    @Test
    void explainsEveryTagAndSubExpression() {
        RunningFormula formula = add("tagValue('on') && tagValue('y') * 2 > 1 && " + HOLD);
        engine.accept(0, Map.of("on", true, "x", 11, "y", "bad"));
        String error = "is in error: tag \"y\" holds the string \"bad\", but a number is needed";
        assertThat(formula.explain()).hasToString("""
                tagValue('on') && tagValue('y') * 2 > 1 && %s is false
                  tag "on" is true
                  tagValue('y') * 2 > 1 is null
                    tagValue('y') * 2 is null
                      tag "y" %s
                  %1$s is false (met since 1970-01-01T00:00:00Z)
                    tagValue('x') > 10 is true
                      tag "x" is 11""".formatted(HOLD, error));
        assertThat(formula.explain().tags()).isEqualTo(Map.of("on", true, "x", 11.0, "y", "bad"));
    }
}
