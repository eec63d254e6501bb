package org.tagformula.benchmarks.figures;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.openjdk.jmh.util.ListStatistics;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.eval.EvalContender;
import org.tagformula.benchmarks.eval.EvalWorkload;
import org.tagformula.benchmarks.eval.Evaluator;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.Limits;

/** What the eval workload's formulae allocate, and how long they take to compile. */
final class EvalFigures {
    private EvalFigures() {}

    static void allocation(Effort effort, Results results) throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Evaluator evaluator = EvalContender.EVAL.prepare(new EvalWorkload(EvalWorkload.FORMULAE));
        int rounds = effort.size(20_000);
        run(evaluator, rounds);
        long before = threads.getCurrentThreadAllocatedBytes();
        run(evaluator, rounds);
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        results.add("allocation-bytes-per-evaluation", (double) allocated / rounds / EvalWorkload.FORMULAE);
    }

    private static void run(Evaluator evaluator, int rounds) throws Exception {
        for (int round = 0; round < rounds; round++) {
            if (Double.isNaN(evaluator.round(round % EvalWorkload.SNAPSHOTS))) {
                throw new IllegalStateException("a formula had no result");
            }
        }
    }

    /** Each pass has a new compiler, so every compile misses the cache. The first half of the passes warm up. */
    static void compile(Effort effort, Results results) {
        List<String> formulae = new EvalWorkload(EvalWorkload.FORMULAE).formulae();
        ListStatistics micros = new ListStatistics();
        int passes = effort.size(600);
        for (int pass = 0; pass < passes; pass++) {
            FormulaCompiler compiler = new FormulaCompiler(Limits.defaults());
            double nanos = Meters.nanos(() -> formulae.forEach(compiler::compile));
            if (pass >= passes / 2) {
                micros.addValue(nanos / 1e3 / formulae.size());
            }
        }
        results.add("compile-us", micros.getMean());
    }
}
