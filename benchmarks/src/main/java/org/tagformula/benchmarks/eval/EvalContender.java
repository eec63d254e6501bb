package org.tagformula.benchmarks.eval;

import com.googlecode.aviator.EvalMode;
import org.tagformula.benchmarks.Contender;
import org.tagformula.core.TagDeclarations;

/** Who runs the eval workload. The first two are TagFormula. */
public enum EvalContender implements Contender {
    EVAL,
    EVAL_DECLARED,
    JAVA,
    SPEL,
    COMPILED_SPEL,
    CEL,
    JEXL,
    MVEL,
    MVEL_VARIABLES,
    AVIATOR,
    AVIATOR_INTERPRETED;

    public Evaluator prepare(EvalWorkload workload) throws Exception {
        return switch (this) {
            case EVAL -> new FormulaEvaluator(workload, TagDeclarations.NONE);
            case EVAL_DECLARED -> new FormulaEvaluator(workload, FormulaEvaluator.DECLARED);
            case JAVA -> new JavaEvaluator(workload);
            case SPEL -> Spel.interpreted(workload);
            case COMPILED_SPEL -> Spel.compiled(workload);
            case CEL -> Interpreters.cel(workload);
            case JEXL -> Interpreters.jexl(workload);
            case MVEL -> Interpreters.mvel(workload);
            case MVEL_VARIABLES -> Interpreters.mvelVariables(workload);
            case AVIATOR -> Interpreters.aviator(workload, EvalMode.ASM);
            case AVIATOR_INTERPRETED -> Interpreters.aviator(workload, EvalMode.INTERPRETER);
        };
    }

    @Override
    public Class<?> benchmark() {
        return EvalBenchmark.class;
    }

    @Override
    public double workPerOperation() {
        return EvalWorkload.FORMULAE;
    }

    @Override
    public String unit() {
        return "evaluations/s";
    }
}
