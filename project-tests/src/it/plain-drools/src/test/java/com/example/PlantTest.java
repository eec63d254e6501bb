package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.TagFormula;
import org.tagformula.testing.JUnitRuleTests;

class PlantTest {
    @Test
    void anExistingSessionGainsAFormulaAndACondition() {
        List<String> pages = new ArrayList<>();
        List<String> notifications = new ArrayList<>();
        KieSession drools = KieServices.get().getKieClasspathContainer().newKieSession("test");
        drools.setGlobal("pages", pages);
        drools.insert(new Operator("Day shift", true));
        drools.insert(new Operator("Night shift", false));

        try (FormulaSession session = TagFormula.session()
                .onNotification(event -> notifications.add(event.time() + " " + event.message()))
                .attach(drools, Conditions.read(Path.of("src/main/resources/com/example/conditions.yaml")))) {
            session.accept(Map.of("pressure", 9, "P1/flow", 4));
            session.advance(Duration.ofHours(1));
        }
        drools.dispose();

        assertEquals(List.of("Day shift: over pressure"), pages);
        assertEquals(List.of("1970-01-01T00:05:00Z Low flow on P1"), notifications);
    }

    @TestFactory
    Stream<DynamicNode> rules() {
        return JUnitRuleTests.in("src/test/rules");
    }
}
