package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.drools.state.StateStore;

/** What applications do to keep their sessions tidy loses no alarm, and makes none up. */
class HousekeepingTest {
    private static final String HIGH = "Formula(text == \"tagValue('x') > 10\", holds)";
    private static final Conditions HELD =
            Conditions.builder().condition(Condition.of("held", HOLD)).build();

    private static void deleteAll(Rig rig) {
        List.<FactHandle>copyOf(rig.drools.getFactHandles()).forEach(rig.drools::delete);
    }

    @ParameterizedTest
    @EnumSource
    void factsDeletedBetweenRequestsComeBackAsRestored(Rig.Build build) {
        try (Rig rig = new Rig().join(build.stock("""
                rule f when $f : %s then log.add("formula " + $f.isRestored()); end
                rule h when $h : HoldsFor(text == "%s", holds) then log.add("hold " + $h.isRestored()); end
                rule n when $n : Notification() then log.add("notification " + $n.isRestored()); end
                """.formatted(HIGH, HOLD)), HELD)) {
            deleteAll(rig.at(0, "x", 11));
            deleteAll(rig.at(5));
            rig.at(6).at(7, "x", 0).at(8, "x", 11);
            assertThat(rig.log)
                    .containsExactly(
                            "formula false",
                            "formula true",
                            "hold false",
                            "notification false",
                            "formula true",
                            "hold true",
                            "notification true",
                            "formula false");
            assertThat(rig.told()).containsExactly("5 raised held", "7 cleared held");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachRequestSeesThePresentResultOnce(boolean clearingTheAgendaToo) {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule high when $i : Integer() %1$s then log.add($i + " high"); end
                rule low when $i : Integer() not %1$s then log.add($i + " low"); end
                """.formatted(HIGH)), HELD)) {
            for (int value : List.of(11, 12, 1, 2, 13)) {
                rig.session.accept("x", value);
                FactHandle request = rig.drools.insert(value);
                rig.drools.fireAllRules();
                rig.drools.delete(request);
                rig.drools.fireAllRules();
                deleteAll(rig);
                if (clearingTheAgendaToo) {
                    rig.drools.getAgenda().clear();
                }
            }
            assertThat(rig.log).containsExactly("11 high", "12 high", "1 low", "2 low", "13 high");
        }
    }

    @Test
    void aFactThatNoRuleHasSeenComesBackAsNews() {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule first salience 1 when String() then drools.halt(); end
                rule page when Notification(!restored) then log.add("page"); end
                """), HELD)) {
            rig.at(0, "x", 11).jumpTo(minute(5)).drools.insert("request");
            rig.drools.fireAllRules();
            deleteAll(rig);
            rig.drools.fireAllRules();
            assertThat(rig.log).containsExactly("page");
        }
    }

    @Test
    void butOneThatARuleHasSeenDoesNotThoughOthersStillWait() {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule page salience 1 when Notification(!restored) then log.add("page"); drools.halt(); end
                rule note when Notification() then end
                """), HELD)) {
            rig.at(0, "x", 11).jumpTo(minute(5)).drools.fireAllRules();
            deleteAll(rig);
            rig.drools.fireAllRules();
            assertThat(rig.log).containsExactly("page");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void deletingDuringAFiringShowsNoGap(boolean bySubmit) {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule work salience 1 when $r : Runnable() then $r.run(); end
                rule lost when not %s then log.add("lost"); end
                """.formatted(HIGH)), HELD)) {
            rig.at(0, "x", 11);
            if (bySubmit) {
                rig.drools.submit(drools -> deleteAll(rig));
            } else {
                rig.drools.insert((Runnable)
                        () -> CompletableFuture.runAsync(() -> deleteAll(rig), work -> new Thread(work).start())
                                .join());
            }
            rig.drools.fireAllRules();
            assertThat(rig.log).isEmpty();
            assertThat(rig.drools.getObjects()).singleElement().isInstanceOf(Formula.class);
        }
    }

    @Test
    void aClearedAgendaLeavesAnAutoFocusRuleAbleToFire() {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule a agenda-group "g" auto-focus salience 1 when %1$s then log.add("a"); end
                rule b agenda-group "g" auto-focus when %1$s then log.add("b"); end
                """.formatted(HIGH)), HELD)) {
            rig.session.accept("x", 11);
            rig.drools.fireAllRules(1);
            rig.drools.getAgenda().clear();
            assertThat(rig.at(1, "x", 0).at(2, "x", 11).log).containsExactly("a", "b", "a", "b");
        }
    }

    @Test
    void aClearedAgendaKeepsAnAlarmsTimerAndItsQueries() {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                query high() %s end
                rule asks when high() then log.add("high"); end
                rule escalate timer(int: 15m) when Notification() then log.add("escalated"); end
                """.formatted(HIGH)), HELD)) {
            rig.drools.fireAllRules(0);
            rig.session.accept("x", 11);
            for (int minute = 0; minute < 30; minute += 5) {
                rig.jumpTo(minute(minute)).drools.getAgenda().clear();
                rig.drools.fireAllRules();
            }
            assertThat(rig.log).containsExactly("high", "escalated");
        }
    }

    @Test
    void disposingWithoutClosingClosesAndSaysWhatIsLost() {
        Rig rig = new Rig().join(Rig.NoRules.BASE, HELD).at(0, "x", 11);
        rig.drools.dispose();
        await().untilAsserted(() ->
                assertThatThrownBy(() -> rig.session.accept("x", 12)).hasMessageContaining("closed"));
        rig.session.close();
        assertThat(rig.faults).singleElement().asString().contains("disposed of");
    }

    @Test
    void aClearedAgendaKeepsTheRulesOnAlarms() {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule first salience 1 when String() then drools.halt(); end
                rule cleared when String() then log.add("cleared"); end
                rule high when %s then log.add("high"); end
                """.formatted(HIGH)), HELD)) {
            rig.session.accept("x", 11);
            rig.drools.insert("request");
            rig.drools.fireAllRules();
            rig.drools.getAgenda().clear();
            rig.drools.fireAllRules();
            rig.session.accept("x", 0);
            rig.drools.getAgenda().clear();
            rig.session.accept("x", 11);
            rig.drools.getAgenda().clear();
            rig.jumpTo(minute(5)).drools.fireAllRules();
            assertThat(rig.log).containsExactly("high", "high");
            assertThat(rig.told()).containsExactly("5 raised held");
        }
    }

    @Test
    void whatARuleSweepsAwayStaysAwayUntilItChanges() {
        try (Rig rig = new Rig().join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule sweep salience -1000 when $o : Object() then delete($o); end
                rule high when %s then log.add("high"); end
                """.formatted(HIGH)), HELD)) {
            rig.at(0, "x", 11).at(1, "x", 12).at(6).at(7, "x", 0).at(8, "x", 11);
            assertThat(rig.log).containsExactly("high", "high");
            assertThat(rig.told()).containsExactly("5 raised held", "7 cleared held");
            assertThat(rig.drools.getFactCount()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPooledSessionServesOneBorrowerAfterAnother(boolean closing, @TempDir Path state) {
        KieSessionsPool pool = Rig.Build.CLASSIC_CLOUD
                .stock("rule high when %s then log.add(\"high\"); end".formatted(HIGH))
                .newKieSessionsPool(1);
        Set<KieSession> lent = new HashSet<>();
        for (int borrower = 0; borrower < 3; borrower++) {
            Rig rig = new Rig();
            KieSession drools = pool.newKieSession();
            lent.add(drools);
            drools.setGlobal("log", rig.log);
            FormulaSession session =
                    rig.options.stateStore(StateStore.directory(state)).join(drools, HELD);
            session.accept("x", 0);
            drools.fireAllRules();
            session.accept("x", 11);
            assertThat(drools.fireAllRules()).isOne();
            if (closing) {
                session.close();
            }
            drools.dispose();
            assertThatThrownBy(() -> session.accept("x", 12)).hasMessageContaining("closed");
            assertThat(rig.faults).hasSize(closing ? 0 : 1).allMatch(fault -> fault.contains("pool"));
        }
        assertThat(lent).hasSize(1);
        pool.shutdown();
    }
}
