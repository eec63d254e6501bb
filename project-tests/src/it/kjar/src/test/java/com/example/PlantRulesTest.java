package com.example;

import java.util.ArrayList;
import org.tagformula.drools.Conditions;
import java.time.Duration;
import org.tagformula.drools.FormulaSession;
import org.kie.api.runtime.KieContainer;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import java.util.List;
import org.tagformula.drools.TagFormula;
import org.junit.jupiter.api.Test;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

class PlantRulesTest {
    private final KieContainer container = KieServices.get().getKieClasspathContainer();

    @Test
    void theBuildHasCompiledTheRulesAndTheirFormulaeAreSound() {
        assertNotNull(getClass().getResource("/META-INF/kie/com.example/plant-rules/drools-model"));
        assertEquals(List.of(), TagFormula.check(container.getKieBase("plant"), Conditions.NONE));
    }

    @Test
    void highFlowPagesAfterAnHour() {
        List<String> pages = new ArrayList<>();
        KieSession drools = container.newKieSession("test");
        drools.setGlobal("pages", pages);
        try (FormulaSession formulas = TagFormula.attach(drools)) {
            formulas.accept("flow", 12);
            formulas.advance(Duration.ofHours(2));
        }
        drools.dispose();
        assertEquals(List.of("High flow since 1970-01-01T01:00:00Z"), pages);
    }
}
