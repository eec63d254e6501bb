package org.tagformula.benchmarks.figures;

import java.time.Instant;
import org.kie.api.KieBase;
import org.kie.api.io.ResourceType;
import org.kie.internal.utils.KieHelper;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

/** Distinct conditions from YAML to a running session, against Drools alone compiling one rule for each. */
final class Loading {
    private static final int WARM_UP = 200;

    private Loading() {}

    static void measure(Effort effort, Results results) {
        int count = effort.size(10_000);
        loadConditions(WARM_UP);
        compileRules(WARM_UP);
        double conditions = loadConditions(count);
        double rules = compileRules(count);
        results.add("load-" + count + "-conditions-s", conditions / 1e9);
        results.add("load-" + count + "-drl-rules-s", rules / 1e9);
        results.add("load-conditions-vs-drl", rules / conditions);
    }

    private static double loadConditions(int count) {
        StringBuilder yaml = new StringBuilder("conditions:\n");
        for (int i = 0; i < count; i++) {
            yaml.append("  c%d:%n    when: %s%n".formatted(i, formula(i)));
        }
        FormulaCompiler.standard().cache().invalidateAll();
        long start = System.nanoTime();
        Rulebase rulebase =
                Rulebase.builder().add("conditions.yaml", yaml.toString()).build();
        try (FormulaSession session =
                TagFormula.session().pseudoClock(Instant.EPOCH).start(rulebase)) {
            session.fire();
            long nanos = System.nanoTime() - start;
            Meters.requireCount(
                    "running conditions", session.formulas(Integer.MAX_VALUE).size(), count);
            return (double) nanos;
        }
    }

    /** Uses the classic model, which compiles faster than the executable one. */
    private static double compileRules(int count) {
        StringBuilder drl = new StringBuilder("package loading\nimport org.tagformula.drools.Formula\n");
        for (int i = 0; i < count; i++) {
            drl.append("rule r%d when $f : Formula(text == \"%s\", holds) then System.out.println($f); end%n"
                    .formatted(i, formula(i)));
        }
        long start = System.nanoTime();
        KieBase base =
                new KieHelper().addContent(drl.toString(), ResourceType.DRL).build();
        long nanos = System.nanoTime() - start;
        Meters.requireCount("rules", base.getKiePackage("loading").getRules().size(), count);
        return (double) nanos;
    }

    private static String formula(int index) {
        Alarm[] alarms = Alarm.values();
        return alarms[index % alarms.length].formula(Recording.tag("pump-" + index / alarms.length));
    }
}
