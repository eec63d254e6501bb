package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.kie.api.conf.KieBaseMutabilityOption;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.StatelessKieSession;
import org.kie.api.runtime.rule.ConsequenceException;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.internal.utils.KieHelper;

/** The plugin among the features that rulebases already use. */
class AgendaTest {
    @ParameterizedTest
    @CsvSource({
        "agenda-group, CLASSIC_CLOUD",
        "ruleflow-group, CLASSIC_STREAM",
        "agenda-group, EXECUTABLE_STREAM",
        "ruleflow-group, EXECUTABLE_CLOUD"
    })
    void groupsThatHaveTheFocusSeeEveryInstantInTheirOrder(String attribute, Rig.Build build) {
        KieBase base = build.stock("""
                rule first %1$s "first" when $f : Formula(text == "%2$s", holds) then log.add("first " + $f.getSince()); end
                rule second %1$s "second group" when Notification() then log.add("second"); end
                rule never %1$s "never" when Formula(text == "%2$s", holds) then log.add("never"); end
                rule main when Formula(text == "%2$s", holds) then log.add("main"); end
                """.formatted(attribute, HOLD));
        try (Rig rig = new Rig()
                .attach(
                        base,
                        Conditions.builder()
                                .condition(Condition.of("high", HOLD))
                                .build())) {
            Runnable cycle = () -> {
                rig.drools.getAgenda().getAgendaGroup("second group").setFocus();
                rig.drools.getAgenda().getAgendaGroup("first").setFocus();
                rig.drools.fireAllRules();
            };
            rig.session.accept("x", 11);
            rig.jumpTo(minute(10)).session.accept("x", 9);
            rig.jumpTo(minute(20)).session.accept("x", 11);
            cycle.run();
            rig.jumpTo(minute(60));
            cycle.run();
            assertThat(rig.log)
                    .containsExactly("first " + minute(5), "second", "main", "first " + minute(25), "second", "main");
            assertThat(rig.told()).containsExactly("5 raised high", "10 cleared high", "25 raised high");
        }
    }

    @Test
    void autoFocusNoLoopAndLogicalInsertsWork() {
        try (Rig rig = Rig.ofDrl("""
                rule focus agenda-group "g" auto-focus when formula(%1$s) then log.add("focus"); end
                rule count no-loop when formula(%1$s) $p : Pumpset(litresPerSecond < 9)
                    then modify($p) { setLitresPerSecond($p.getLitresPerSecond() + 1) } end
                rule logical when formula(%1$s) then insertLogical("overflowing"); end
                """.formatted(HOLD))) {
            Pumpset pump = new Pumpset("P1", true, 0);
            rig.drools.insert(pump);
            assertThat(rig.at(0, "x", 11).at(6).drools.getObjects(String.class::isInstance))
                    .hasSize(1);
            assertThat(rig.at(7, "x", 9).drools.getObjects(String.class::isInstance))
                    .isEmpty();
            assertThat(rig.log).containsExactly("focus");
            assertThat(pump.getLitresPerSecond()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void anAutoFocusRuleGetsTheFocusAtEachNewResult(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule a agenda-group "g" auto-focus when $f : formula(tagValue("x") + 1) then log.add($f.getNumber()); end
                """))) {
            assertThat(rig.at(0).at(1, "x", 1).at(2, "x", 2).at(3, "x", 3).log).containsExactly(2.0, 3.0, 4.0);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void anEpisodeLeavesNoMatchBehindInDrools(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule fired when formula(tagValue("{p}/x") > 10) then log.add(1); end
                rule waiting ruleflow-group "never" when formula(tagValue("{p}/x") > 10) then end
                rule own no-loop when $p : Pumpset(running) then modify($p) { setRunning(false) } modify($p) { setRunning(true) } end
                """))) {
            // Not a weak set, as the matches of one rule and fact are equal.
            List<WeakReference<Object>> matches = new ArrayList<>();
            rig.drools.addEventListener(new DefaultAgendaEventListener() {
                @Override
                public void matchCreated(MatchCreatedEvent event) {
                    matches.add(new WeakReference<>(event.getMatch()));
                }
            });
            Pumpset pump = new Pumpset("P1", true, 0);
            FactHandle handle = rig.drools.insert(pump);
            for (int minute = 0; minute < 400; minute++) {
                pump.setRunning(minute % 2 == 0);
                rig.drools.update(handle, pump);
                rig.at(minute, "A/x", minute % 2 * 20, "B/x", minute / 2 % 2 * 20);
            }
            assertThat(rig.log).hasSize(300);
            assertThat(rig.faults).isEmpty();
            await().atMost(Duration.ofSeconds(30)).until(() -> {
                System.gc();
                return matches.stream().filter(match -> !match.refersTo(null)).count() < 20;
            });
        }
    }

    @Test
    void sessionsOnOneKieBaseKeepTheirOwnState() {
        Rulebase rulebase = Rig.Build.CLASSIC_CLOUD.rulebase(
                "rule a when $f : formula(" + HOLD + ") then log.add($f.getSince()); end");
        try (Rig north = new Rig().start(rulebase);
                Rig south = new Rig().start(rulebase)) {
            north.at(0, "x", 11);
            south.at(2, "x", 11);
            assertThat(north.at(60).log).containsExactly(minute(5));
            assertThat(south.at(60).log).containsExactly(minute(7));
        }
    }

    @Test
    void aConsequenceThatThrowsIsReportedAndStopsNothing() {
        try (Rig rig =
                Rig.of("""
                rule broken salience 1 when Notification() then throw new IllegalStateException("boom"); end
                rule sound when $n : Notification() then log.add($n.getCondition()); end
                """, "conditions: {a: {when: \"%s\"}, b: {when: \"tagIsNAFor('y', 9m)\"}}".formatted(HOLD))) {
            rig.at(0, "x", 11).at(60);
            assertThat(rig.log).containsExactly("a", "b");
            assertThat(rig.told()).containsExactly("5 raised a", "9 raised b");
            assertThat(rig.faults)
                    .hasSize(2)
                    .allMatch(fault -> fault.contains("rule \"broken\"") && fault.contains("boom"));

            rig.at(61, "x", 9).at(62, "x", 11).jumpTo(minute(70));
            assertThatThrownBy(rig.drools::fireAllRules).isInstanceOf(ConsequenceException.class);
            rig.drools.fireAllRules();
            assertThat(rig.told()).endsWith("67 raised a");
        }
    }

    @Test
    void anApplicationThatFiresGetsItsConstraintsFailureOnceTheAlarmsAreOut() {
        try (Rig rig = Rig.of(
                "rule fragile when Pumpset(id.isEmpty()) then end", "conditions: {a: {when: tagValue('x') > 1}}")) {
            rig.drools.insert(new Pumpset(null, true, 0));
            rig.session.accept("x", 2);
            assertThatThrownBy(rig.drools::fireAllRules).hasMessageContaining("id.isEmpty()");
            assertThat(rig.told()).containsExactly("0 raised a");
            assertThat(rig.faults).singleElement().asString().contains("rule \"fragile\"");
            assertThat(rig.drools.fireAllRules()).isZero();
        }
    }

    @Test
    void aBatchThatAnAgendaListenerMakesDroolsDropIsShownAgain() {
        try (Rig rig = Rig.of(
                "rule seen when $n : Notification() then log.add($n.getDevice().get(\"p\")); end",
                "conditions: {a: {when: \"tagValue('{p}/x') > 1\"}}")) {
            AtomicBoolean once = new AtomicBoolean();
            rig.drools.addEventListener(new DefaultAgendaEventListener() {
                @Override
                public void matchCreated(MatchCreatedEvent event) {
                    if (event.getMatch().getRule().getName().equals("seen") && !once.getAndSet(true)) {
                        throw new IllegalStateException("boom");
                    }
                }
            });
            assertThat(rig.at(0, "A/x", 2, "B/x", 2).told()).containsExactly("0 raised a A", "0 raised a B");
            assertThat(rig.log).containsExactlyInAnyOrder("A", "B");
            assertThat(rig.faults).first().asString().contains("boom");
        }
    }

    @Test
    void aJoinThatDroolsIsStuckOnStopsNoNotification() {
        try (Rig rig = Rig.of("""
                import java.util.AbstractMap.SimpleEntry
                rule stuck when Notification() SimpleEntry($key : key) SimpleEntry(key == $key) then end
                """, "conditions: {a: {when: \"tagValue('{p}/x') > 1\"}}")) {
            Object unhashable = new Object() {
                @Override
                public boolean equals(Object other) {
                    throw new IllegalStateException("no equals");
                }

                @Override
                public int hashCode() {
                    throw new IllegalStateException("no hash");
                }
            };
            rig.drools.insert(new AbstractMap.SimpleEntry<>(unhashable, 1));
            assertThat(rig.at(0, "A/x", 2).at(1, "B/x", 2).at(2, "A/x", 0).told())
                    .containsExactly("0 raised a A", "1 raised a B", "2 cleared a A");
            assertThat(rig.faults).isNotEmpty().allMatch(fault -> fault.contains("rule \"stuck\""));
        }
    }

    @Test
    void soIsAConsequenceThatThrowsAnError() {
        try (Rig rig = Rig.of(
                "rule broken when Notification() then throw new NoClassDefFoundError(\"Pager\"); end",
                "conditions: {a: {when: \"%s\"}}".formatted(HOLD))) {
            assertThat(rig.at(0, "x", 11).at(9, "x", 9).told()).containsExactly("5 raised a", "9 cleared a");
            assertThat(rig.faults).singleElement().asString().contains("Pager");
        }
    }

    @Test
    void haltingOrClearingTheAgendaDoesNotStopTheClock() {
        try (Rig rig = Rig.of(
                "rule a when Notification() then drools.halt(); end",
                "conditions: {a: {when: \"%s\"}}".formatted(HOLD))) {
            rig.at(0, "x", 11).jumpTo(minute(6)).drools.fireAllRules();
            rig.drools.getAgenda().getAgendaGroup("MAIN").clear();
            assertThat(rig.at(7, "x", 9).told()).containsExactly("5 raised a", "7 cleared a");
        }
    }

    @Test
    void aStatelessSessionTakesStatelessFormulaeOnly() {
        KieBase base = Rig.Build.CLASSIC_CLOUD
                .rulebase("rule a when formula(tagValue('x') > 10) then log.add(1); end")
                .kieBase();
        List<Object> log = new ArrayList<>();
        StatelessKieSession stateless = base.newStatelessKieSession();
        stateless.setGlobal("log", log);
        stateless.execute(TagFormula.statelessFacts(base, Map.of("x", 9)));
        stateless.execute(TagFormula.statelessFacts(base, Map.of("x", 11)));
        assertThat(log).hasSize(1);
        assertThatThrownBy(() -> stateless.execute(new TagReading("x", 11))).hasMessageContaining("not attached");

        KieBase temporal = Rig.Build.CLASSIC_CLOUD
                .rulebase("rule slow when formula(" + HOLD + ") then end")
                .kieBase();
        assertThatThrownBy(() -> TagFormula.statelessFacts(temporal, Map.of()))
                .hasMessageContainingAll("rule \"slow\"", "remembers no readings");
    }

    @Test
    void whatCannotWorkIsRefusedWithTheReason() {
        assertThatThrownBy(() -> Rig.ofDrl("rule a lock-on-active when formula(true) then end"))
                .hasMessageContainingAll("rules.drl:4", "use no-loop");
    }

    @Test
    void anImmutableKieBaseWorksToo() {
        KieBase frozen = new KieHelper()
                .addContent(
                        Rig.HEADER + "rule a when Formula(text == \"" + HOLD
                                + "\", holds) Pumpset() then log.add(1); end",
                        ResourceType.DRL)
                .build(KieBaseMutabilityOption.DISABLED);
        try (Rig rig = new Rig().attach(frozen, Conditions.NONE)) {
            rig.drools.insert(new Pumpset("P1", true, 0));
            rig.at(0, "x", 11).jumpTo(minute(9)).drools.fireAllRules();
            assertThat(rig.log).hasSize(1);
        }
    }
}
