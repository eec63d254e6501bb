package org.tagformula.benchmarks.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A peer's compiled programs, and each snapshot made ready beforehand in the form that the peer likes best. */
final class PeerEvaluator<P, C> implements Evaluator {
    @FunctionalInterface
    interface Call<P, C> {
        @Nullable
        Object evaluate(P program, C context) throws Exception;
    }

    private final List<P> programs;
    private final List<C> contexts;
    private final Call<P, C> call;
    private C context;

    PeerEvaluator(List<P> programs, List<C> contexts, Call<P, C> call) {
        this.programs = programs;
        this.contexts = contexts;
        this.call = call;
        this.context = contexts.get(0);
    }

    @Override
    public void select(int snapshot) {
        context = contexts.get(snapshot);
    }

    @Override
    public double evaluate(int formula) throws Exception {
        Object result = call.evaluate(programs.get(formula), context);
        if (result instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        return result instanceof Number number ? number.doubleValue() : Double.NaN;
    }
}
