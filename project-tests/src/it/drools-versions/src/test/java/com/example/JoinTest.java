package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.TagFormula;

class JoinTest {
    private final Logger logger = Logger.getLogger(FormulaSession.class.getName());
    private final List<String> warnings = new ArrayList<>();
    private final List<String> log = new ArrayList<>();

    @Test
    void aStockSessionGainsAHoldAndANotification() {
        logger.setFilter(warning -> warnings.add(warning.getMessage()));
        KieSession drools = KieServices.get().getKieClasspathContainer().newKieSession("plant");
        assertEquals(System.getProperty("drools.version"), drools.getClass().getPackage().getImplementationVersion());
        drools.setGlobal("log", log);
        drools.insert("Day shift");

        Conditions conditions = Conditions.parse("plant.yaml", "conditions: {high: {when: tagValue('pressure') > 8}}");
        try (FormulaSession session = TagFormula.session().join(drools, conditions)) {
            session.accept("pressure", 9);
            assertEquals(1, drools.fireAllRules());
            assertEquals(List.of("raised high"), log);

            drools.<SessionPseudoClock>getSessionClock().advanceTime(1, TimeUnit.MINUTES);
            assertEquals(1, drools.fireAllRules());
            assertEquals(List.of("raised high", "Day shift: over pressure"), log);
        }
        drools.dispose();

        String expected = System.getProperty("warning");
        assertEquals(expected == null ? 0 : 1, warnings.size(), warnings::toString);
        warnings.forEach(warning -> assertTrue(warning.contains("self-check") && warning.contains(expected), warning));
    }
}
