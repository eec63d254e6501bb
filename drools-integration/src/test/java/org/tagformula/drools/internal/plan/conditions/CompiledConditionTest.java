package org.tagformula.drools.internal.plan.conditions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.Limits;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.text.Located;

class CompiledConditionTest {
    private int looks;

    @Test
    void eachListedDeviceIsLookedAtAFewTimesThoughTheirHashesCollide() {
        Located when = Located.in("when", "tagValue('{site}/{line}/{pump}') > 1");
        List<ConditionDefinition.ListedDevice> devices = new ArrayList<>();
        for (int i = 0; i < 16_000; i++) {
            devices.add(new ConditionDefinition.ListedDevice(
                    when,
                    counted(Map.of("site", "S" + i / 400 % 20, "line", "L" + i / 20 % 20, "pump", "P" + i % 20))));
        }
        List<Diagnostic> problems = new ArrayList<>();

        CompiledCondition compiled = new ConditionCheck(
                        new FormulaCompiler(Limits.defaults()), new DeclaredTags(), problems)
                .compile(new ConditionDefinition(
                        when,
                        when,
                        null,
                        Severity.WARNING,
                        null,
                        devices,
                        new ConditionDefinition.Lifecycle(List.of(), null, false, null)));

        assertThat(looks).isLessThan(10 * devices.size());
        assertThat(problems).isEmpty();
        assertThat(compiled.each())
                .isEqualTo(devices.stream()
                        .limit(8_000)
                        .map(ConditionDefinition.ListedDevice::values)
                        .toList());
    }

    private Map<String, String> counted(Map<String, String> device) {
        Map<String, String> sorted = new TreeMap<>(device);
        return new AbstractMap<>() {
            @Override
            public Set<Entry<String, String>> entrySet() {
                looks++;
                return sorted.entrySet();
            }
        };
    }
}
