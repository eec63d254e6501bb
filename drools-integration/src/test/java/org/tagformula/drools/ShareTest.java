package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.minute;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.plan.Footprint;

class ShareTest {
    private static final Rulebase RULES = Rulebase.builder()
            .add("a.drl", "global java.util.List log\nrule Hot when formula(tagValue('air') > 40) then end")
            .add("a.yaml", """
                    conditions:
                      dead: {when: 'tagIsNAFor("{pump}/flow", 5m)', each: [{pump: P1}, {pump: P2}]}
                      high: {when: 'tagValue("{pump}/x") > 1', clearWhen: 'tagValue("{pump}/x") < tagValue("low")'}
                    """)
            .build();

    private final MemoryStore store = new MemoryStore();

    private Rig only(String pump, long startMinute) {
        Rig rig = new Rig();
        rig.options.stateStore(store);
        return rig.start(
                BuiltRulebase.of(RULES).only((name, device) -> pump.equals(device.get("pump"))), minute(startMinute));
    }

    @Test
    void aFootprintHasTheTagsOfBothFormulaeAndTheRules() {
        assertThat(BuiltRulebase.of(RULES).footprints())
                .containsExactly(
                        new Footprint("formula tagValue('air') > 40", List.of("air"), Set.of("Hot")),
                        new Footprint("condition dead", List.of("{pump}/flow"), Set.of()),
                        new Footprint("condition high", List.of("{pump}/x", "low"), Set.of()));
    }

    @Test
    void whatIsOutsideTheShareDoesNotRunWhetherListedOrRead() {
        try (Rig rig = only("P1", 0)) {
            rig.at(0, "P1/x", 2, "P2/x", 2, "air", 50).at(9);

            assertThat(rig.events)
                    .extracting(NotificationEvent::condition, NotificationEvent::device)
                    .containsExactly(tuple("high", Map.of("pump", "P1")), tuple("dead", Map.of("pump", "P1")));
            assertThat(rig.session.stats().firings()).isZero();
        }
    }

    @Test
    void aSavedInstanceThatLeavesTheShareIsCleared() {
        try (Rig rig = only("P1", 0)) {
            rig.at(0, "P1/x", 2);
        }
        try (Rig rig = only("P2", 1)) {
            assertThat(rig.at(2).events)
                    .extracting(NotificationEvent::condition, NotificationEvent::reason)
                    .containsExactly(tuple("high", NotificationEvent.Reason.CONDITION_CHANGED));
        }
    }
}
