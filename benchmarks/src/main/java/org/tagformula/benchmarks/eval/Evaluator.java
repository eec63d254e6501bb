package org.tagformula.benchmarks.eval;

/** A contender that has compiled the workload's formulae. */
public interface Evaluator {
    /** Makes one of the workload's snapshots the present values. */
    void select(int snapshot);

    /** Returns a formula's result, with 1 for true and 0 for false. */
    double evaluate(int formula) throws Exception;

    /** Evaluates each formula of the full workload once, on a snapshot, and returns the sum. */
    default double round(int snapshot) throws Exception {
        select(snapshot);
        double sum = 0;
        for (int formula = 0; formula < EvalWorkload.FORMULAE; formula++) {
            sum += evaluate(formula);
        }
        return sum;
    }
}
