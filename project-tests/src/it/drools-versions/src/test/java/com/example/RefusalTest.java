package com.example;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

class RefusalTest {
    /** The arguments are null, as such a Drools may be unable to make any. */
    @Test
    void everyWayInNamesTheJarsAndTheImportThatMendsThem() {
        for (Executable wayIn : List.<Executable>of(
                () -> TagFormula.join(null),
                () -> TagFormula.attach(null),
                TagFormula::session,
                () -> TagFormula.check(null, Conditions.NONE),
                () -> TagFormula.updateToVersion(null, null, Conditions.NONE),
                () -> TagFormula.statelessFacts(null, Map.of()),
                Rulebase::builder)) {
            String message = assertThrows(IllegalStateException.class, wayIn).getMessage();
            assertTrue(message.contains(System.getProperty("drools.version") + " (drools-core, "), message);
            assertTrue(message.matches("(?s).* 10\\.2\\.0 \\([^)]*drools-xml-support.*"), message);
            assertTrue(
                    message.matches("(?s).*drools-bom</artifactId>\\s*<version>" + System.getProperty("remedy") + "<.*"),
                    message);
        }
    }
}
