package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kie.api.KieBaseConfiguration;
import org.kie.api.KieServices;
import org.kie.api.io.ResourceType;
import org.kie.internal.conf.ConstraintJittingThresholdOption;
import org.kie.internal.utils.KieHelper;

/** The classic model compiles a constraint once it has run 20 times, and that code sees only public classes. */
class CompiledConstraintsTest {
    @Test
    void theFactsOfCallsCanBeMatchedByCompiledConstraints() {
        KieBaseConfiguration atOnce = KieServices.get().newKieBaseConfiguration();
        atOnce.setOption(ConstraintJittingThresholdOption.get(0));
        String drl = Rig.HEADER + """
                rule hold when HoldsFor(holds, !restored) then log.add("hold"); end
                rule gap when Unavailable(pending) then log.add("gap"); end
                rule window when ChangeWindow(!restored) then log.add("window"); end
                rule result when TemporalResult(functionName == "maxOver", number > 10, !restored) then log.add("result"); end
                """;
        Conditions conditions = Conditions.builder()
                .condition(Condition.of(
                        "all", Rig.HOLD + " && tagIsNAFor('y', 1h) && maxChange(maxOver(tagValue('x'), 1m), 1h) > 1"))
                .build();

        try (Rig rig = new Rig()
                .attach(new KieHelper().addContent(drl, ResourceType.DRL).build(atOnce), conditions)) {
            assertThat(rig.at(0, "x", 11).at(5).log).containsExactlyInAnyOrder("hold", "gap", "window", "result");
            assertThat(rig.faults).isEmpty();
        }
    }
}
