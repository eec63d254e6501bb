package org.tagformula.benchmarks.eval;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation evaluates every formula once, on the next snapshot. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls the set-up.
public class EvalBenchmark {
    @Param
    public EvalContender contender;

    private final EvalWorkload workload = new EvalWorkload(EvalWorkload.FORMULAE);
    private Evaluator evaluator;
    private int snapshot;

    @Setup
    public void prepare() throws Exception {
        evaluator = contender.prepare(workload);
    }

    @Benchmark
    public double round() throws Exception {
        snapshot = (snapshot + 1) % EvalWorkload.SNAPSHOTS;
        return evaluator.round(snapshot);
    }

    /** Checks last, so that it checks the optimised code, and so that no other evaluator shapes the JIT's profile. */
    @TearDown
    public void check() throws Exception {
        workload.requireAgreement(evaluator);
    }
}
