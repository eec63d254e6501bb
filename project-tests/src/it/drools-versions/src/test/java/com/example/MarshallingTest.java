package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieServices;
import org.kie.api.marshalling.Marshaller;
import org.kie.api.runtime.KieSession;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/** It is here, and not among the plugin's own tests, because it needs a module that is not at hand for Drools 10.2. */
class MarshallingTest {
    private final List<String> log = new ArrayList<>();

    @TempDir
    Path state;

    @Test
    void isRefusedWithAWayOutThatKeepsAHold() throws Exception {
        KieSession drools = KieServices.get().getKieClasspathContainer().newKieSession("plant");
        Marshaller marshaller = KieServices.get().getMarshallers().newMarshaller(drools.getKieBase());
        drools.insert("Day shift");
        try (FormulaSession session = join(drools)) {
            session.accept("pressure", 9);
            session.advance(Duration.ofSeconds(40));
            Exception refusal =
                    assertThrows(IllegalStateException.class, () -> marshaller.marshall(new ByteArrayOutputStream(), drools));
            assertTrue(refusal.getMessage().contains("state store"), refusal.getMessage());
            session.advance(Duration.ofSeconds(10));
        }

        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        marshaller.marshall(saved, drools);
        KieSession copy = marshaller.unmarshall(
                new ByteArrayInputStream(saved.toByteArray()), drools.getSessionConfiguration(), null);
        drools.dispose();
        try (FormulaSession session = join(copy)) {
            session.advance(Duration.ofSeconds(9));
            assertEquals(List.of(), log);
            session.advance(Duration.ofSeconds(1));
            assertEquals(List.of("Day shift: over pressure"), log);
        }
        copy.dispose();
    }

    private FormulaSession join(KieSession drools) {
        drools.setGlobal("log", log);
        return TagFormula.session()
                .onWarning(noConditions -> {})
                .stateStore(StateStore.directory(state))
                .join(drools, Conditions.NONE);
    }
}
