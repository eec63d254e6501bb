package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieServices;
import org.kie.api.builder.ReleaseId;
import org.kie.api.runtime.KieContainer;

class LiveEditTest {
    private static final String HIGH = "conditions:\n  high:\n    when: " + HOLD + "\n";

    private static String rule(String name, String formula) {
        return "rule %s when $f : Formula(text == \"%s\", holds) then log.add(\"%1$s \" + $f.getSince()); end\n"
                .formatted(name, formula);
    }

    private static Conditions conditions(String yaml) {
        return Conditions.parse("edited.yaml", yaml);
    }

    @ParameterizedTest
    @EnumSource
    void updateToVersionKeepsUnchangedCallsAndStartsOthersAfresh(Rig.Build build) {
        String name = "edit-" + build;
        String slow = HOLD.replace("5m", "6m");
        KieContainer container = KieServices.get()
                .newKieContainer(build.module(
                        name,
                        "1",
                        rule("kept", HOLD)
                                + rule("respaced", HOLD)
                                + rule("changed", slow)
                                + rule("removed", HOLD.replace("5m", "4m"))));
        try (Rig rig = new Rig().attach(container.getKieBase(), Conditions.NONE)) {
            rig.at(0, "x", 11).at(3);
            container.updateToVersion(build.module(
                    name,
                    "2",
                    "declare Extra name : String end\n" + rule("kept", HOLD) + rule("respaced", HOLD.replace(" ", ""))
                            + rule("changed", slow.replace("10", "9")) + rule("added", HOLD.replace("5m", "1m"))));
            rig.jumpTo(minute(60)).drools.fireAllRules();
            assertThat(rig.log)
                    .containsExactlyInAnyOrder(
                            "added " + minute(4), "kept " + minute(5), "respaced " + minute(5), "changed " + minute(9));
            assertThat(rig.drools.getObjects(Formula.class::isInstance)).hasSize(4);
            assertThat(rig.faults).isEmpty();
        }
    }

    @Test
    void aBadVersionIsRefusedWholeOrIfDroolsWasAskedDirectlyReported() {
        Rig.Build build = Rig.Build.CLASSIC_CLOUD;
        KieContainer container = KieServices.get().newKieContainer(build.module("bad-edit", "1", rule("old", HOLD)));
        ReleaseId bad =
                build.module("bad-edit", "2", rule("typo", "tagvalue('x') > 1") + rule("sound", "tagValue('x') > 1"));
        try (Rig rig = new Rig().attach(container.getKieBase(), Conditions.NONE)) {
            rig.at(0, "x", 11).at(3);
            assertThatThrownBy(() -> TagFormula.updateToVersion(container, bad, Conditions.NONE))
                    .hasMessageContainingAll("rule \"typo\"", "write tagValue");
            assertThat(rig.at(6).log).containsExactly("old " + minute(5));

            container.updateToVersion(bad);
            assertThat(rig.at(7).log).endsWith("sound " + minute(6));
            assertThat(rig.faults).singleElement().asString().contains("rule \"typo\"");

            ReleaseId mended = build.module("bad-edit", "3", rule("mended", "tagValue('x') > 2"));
            assertThatThrownBy(() ->
                            TagFormula.updateToVersion(container, mended, conditions("tags: {x: {type: string}}")))
                    .hasMessageContaining("declared a string");
            TagFormula.updateToVersion(container, mended, Conditions.NONE);
            assertThat(rig.at(8).log).endsWith("mended " + minute(7));
        }
    }

    @Test
    void aRulebaseWhoseRulesWereReplacedStartsNoSessionUntilTheyAreBack() {
        Rulebase first = Rig.rulebase(rule("first", "tagValue('x') > 1"), HIGH);
        try (Rig running = new Rig().start(first)) {
            running.session.reload(Rig.rulebase(rule("second", "tagValue('x') > 1"), HIGH));
            assertThatThrownBy(() -> new Rig().start(first)).hasMessageContaining("replaced this rulebase's rules");

            running.session.reload(first);
            try (Rig later = new Rig().start(first)) {
                assertThat(later.at(0, "x", 2).log).containsExactly("first " + minute(0));
            }
        }
    }

    @Test
    void aReloadedRulebaseKeepsFactsAndState() {
        try (Rig rig = Rig.of(rule("a", HOLD), HIGH)) {
            rig.drools.insert(new Pumpset("P1", true, 0));
            rig.at(0, "x", 11)
                    .at(3)
                    .session
                    .reload(Rig.rulebase(
                            "rule b when Pumpset() $f : formula(" + HOLD + " && true) then log.add($f.getSince()); end",
                            HIGH + "    severity: alarm"));
            assertThat(rig.at(9).log).containsExactly(minute(5));
            assertThat(rig.events)
                    .extracting(NotificationEvent::time, NotificationEvent::severity)
                    .containsExactly(tuple(minute(5), Severity.ALARM));
        }
    }

    @Test
    void aReloadWhileRulesFireChangesRulesAndConditionsTogether() {
        Rulebase moved = Rig.rulebase(rule("moved", HOLD), "conditions: {}");
        try (Rig rig = new Rig()) {
            rig.options.onNotification(event -> {
                if (event.isRaised()) {
                    rig.session.reload(moved);
                }
            });
            rig.start(Rig.rulebase("", HIGH + "  cue:\n    when: tagValue('y') > 0"));

            assertThat(rig.at(0, "x", 11).at(3, "y", 1).at(9).log).containsExactly("moved " + minute(5));
            assertThat(rig.faults).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HIGH + "  other:\n    when: tagValue('y') > 1",
                HIGH + "    message: Now with a message",
                HIGH + "tags: {x: {type: number, maxAge: 1h}}",
                "conditions:\n  high:\n    when: (conditionHoldsFor( tagValue(\"x\")>10.0, 300s )) && true"
            })
    void anEditThatLeavesTheCallAloneStillRaisesAtFiveMinutes(String edited) {
        try (Rig rig = Rig.ofConditions(HIGH)) {
            rig.at(0, "x", 11).at(3).session.reload(conditions(edited));
            rig.at(6).session.reload(conditions(HIGH));
            assertThat(rig.at(20).told()).containsExactly("5 raised high");
        }
    }

    @Test
    void aNewBindingDoesNotPassTheOthersOldValuesOffAsFresh() {
        String yaml = "tags: {P1/flow: {maxAge: 1m}}\nconditions: {silent: {when: \"tagIsNAFor('P1/flow', 1m)\"}}\n"
                + "facts: {org.tagformula.drools.Pumpset: {'#{id}/flow': litresPerSecond%s}}";
        try (Rig rig = Rig.ofConditions(yaml.formatted(""))) {
            rig.drools.insert(new Pumpset("P1", true, 3));
            rig.at(5).session.reload(conditions(yaml.formatted(", '#{id}/on': running")));
            assertThat(rig.at(9).told()).containsExactly("2 raised silent");
            assertThat(rig.session.value("P1/on")).isEqualTo(true);
        }
    }

    @Test
    void aReloadCanAddTheFirstAgendaGroupAndAnUpdateThatCannotIsRefused() {
        String grouped = rule("a", "tagValue('x') > 1").replace(" when ", " agenda-group \"g\" auto-focus when ");
        try (Rig rig = Rig.of(rule("b", HOLD), HIGH)) {
            rig.at(0).session.reload(Rig.rulebase(grouped, HIGH));
            assertThat(rig.at(1, "x", 2).log).containsExactly("a " + minute(1));
        }
        Rig.Build build = Rig.Build.CLASSIC_CLOUD;
        KieContainer container = KieServices.get().newKieContainer(build.module("first-group", "1", rule("b", HOLD)));
        try (Rig rig = new Rig().attach(container.getKieBase(), Conditions.NONE)) {
            assertThatThrownBy(() -> TagFormula.updateToVersion(
                            container, build.module("first-group", "2", grouped), Conditions.NONE))
                    .hasMessageContaining("no agenda or ruleflow group");
            assertThat(rig.at(0, "x", 11).at(5).log).containsExactly("b " + minute(5));
        }
    }

    @Test
    void aChangedOrNewCallStartsAfresh() {
        try (Rig rig = Rig.ofConditions(HIGH + "  other:\n    when: " + HOLD.replace("5m", "1m"))) {
            rig.at(0, "x", 11)
                    .at(3)
                    .session
                    .reload(conditions(
                            HIGH + "  other:\n    when: " + HOLD.replace("5m", "4m") + "\n  twin:\n    when: " + HOLD));
            assertThat(rig.at(20).told())
                    .containsExactly(
                            "1 raised other", "3 cleared other", "5 raised high", "7 raised other", "8 raised twin");
            assertThat(rig.events.get(1).reason()).isEqualTo(NotificationEvent.Reason.CONDITION_CHANGED);
        }
    }

    @Test
    void aRemovedConditionClearsWithThatReasonAndLeavesNothingBehind() {
        try (Rig rig = Rig.of("rule a when HoldsFor() then end", HIGH + "  slow:\n    when: tagIsNAFor('y', 1h)")) {
            rig.at(0, "x", 11).at(6).session.reload(Conditions.NONE);
            assertThat(rig.told()).containsExactly("5 raised high", "6 cleared high");
            assertThat(rig.events.get(1).reason()).isEqualTo(NotificationEvent.Reason.CONDITION_REMOVED);
            assertThat(rig.drools.getObjects()).isEmpty();
            assertThat(rig.session.formulas(10)).isEmpty();
        }
    }

    @Test
    void aBadFileIsRefusedWholeAndTheOldConditionsRunOn() {
        try (Rig rig = Rig.of(rule("a", "tagValue('y') > 1"), HIGH)) {
            rig.at(0, "x", 11).at(3);
            assertThatThrownBy(() ->
                            rig.session.reload(conditions("conditions: {fine: {when: 'true'}, bad: {when: 1 +}}")))
                    .hasMessageContaining("edited.yaml:1:");
            assertThatThrownBy(() -> rig.session.reload(conditions("tags: {y: {type: string}}")))
                    .hasMessageContaining("rule \"a\"");
            assertThat(rig.at(9).told()).containsExactly("5 raised high");
        }
    }

    @Test
    void aNewConditionCoversTheDevicesAlreadySeenAndAnUnlistedSilentOneGoes() {
        String dead = "conditions:\n  dead:\n    when: tagIsNAFor('{pump}/flow', 5m)\n";
        try (Rig rig = Rig.ofConditions(dead + "    each: [{pump: P1}, {pump: P2}]")) {
            rig.at(0, "P1/flow", null, "P3/heat", 99)
                    .at(6)
                    .session
                    .reload(conditions(dead + "  hot:\n    when: tagValue('{p}/heat') > 90"));
            assertThat(rig.told())
                    .containsExactlyInAnyOrder(
                            "5 raised dead P1", "5 raised dead P2", "6 cleared dead P2", "6 raised hot P3");
        }
    }
}
