package com.example;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.drools.ruleunits.api.DataSource;
import org.drools.ruleunits.api.DataStore;
import org.drools.ruleunits.api.RuleUnitData;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Formula;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

/** A unit that is handed to the plugin itself gets a pointer to the recipe. */
public class DirectUseTest {
    public static class Direct implements RuleUnitData {
        private final DataStore<Formula> formulas = DataSource.createStore();

        public DataStore<Formula> getFormulas() {
            return formulas;
        }
    }

    private static void assertPointsToRecipe(Object message) {
        assertTrue(message.toString().contains("docs/rule-units.md"), message::toString);
    }

    @Test
    void aUnitOverFormulaeIsRefused() {
        KieBase base = new KieHelper()
                .addContent("""
                        package com.example;
                        unit DirectUseTest.Direct;
                        rule a when /formulas[text == "tagValue('x') > 1", holds] then end
                        """, ResourceType.DRL)
                .build();
        KieSession session = base.newKieSession();
        assertPointsToRecipe(assertThrows(FormulaException.class, () -> TagFormula.check(base, Conditions.NONE)));
        assertPointsToRecipe(assertThrows(FormulaException.class, () -> TagFormula.join(session)));
        session.dispose();
    }

    @Test
    void anyOtherUnitIsWarnedOf() {
        assertPointsToRecipe(Rulebase.builder().add(Path.of("src/main/resources")).build().warnings());
    }
}
