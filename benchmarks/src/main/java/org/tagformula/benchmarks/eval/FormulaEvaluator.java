package org.tagformula.benchmarks.eval;

import java.util.List;
import java.util.Map;
import org.tagformula.core.BoundFormula;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;
import org.tagformula.core.TagValues;
import org.tagformula.core.ValueType;

/** TagFormula. Unlike the peers, it pays for taking in each snapshot, tag by tag and by name. */
final class FormulaEvaluator implements Evaluator {
    static final TagDeclarations DECLARED =
            tag -> TagSpec.of(Plant.FLAGS.contains(tag) ? ValueType.BOOLEAN : ValueType.NUMBER);

    private final TagValues values = new TagValues();
    private final BoundFormula[] formulae;
    private final List<Map<String, Object>> snapshots;
    private final String[] tags;

    FormulaEvaluator(EvalWorkload workload, TagDeclarations declarations) {
        formulae = workload.formulae().stream()
                .map(text ->
                        FormulaCompiler.standard().compile(text, declarations).bind(values))
                .toArray(BoundFormula[]::new);
        snapshots = workload.maps();
        tags = snapshots.get(0).keySet().toArray(String[]::new);
    }

    @Override
    public void select(int snapshot) {
        Map<String, Object> readings = snapshots.get(snapshot);
        for (String tag : tags) {
            values.set(tag, readings.get(tag));
        }
    }

    @Override
    public double evaluate(int formula) {
        if (EvalWorkload.isNumeric(formula)) {
            return formulae[formula].number();
        }
        return formulae[formula].holds() ? 1 : 0;
    }
}
