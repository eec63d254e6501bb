package org.tagformula.benchmarks.figures;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.tagformula.benchmarks.Effort;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.LiveFormula;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;

/** What the history functions hold and cost, in an engine with no Drools. */
final class HistoryFigures {
    private static final long HOUR = 3_600_000;
    private static final List<String> TIMED = List.of(
            "maxChange(%s, 10m)",
            "minOver(%s, 10m)",
            "maxOver(%s, 10m)",
            "valueAgo(%s, 10m)",
            "countStarts(%s > 50, 10m)",
            "countChanges(%s, 10m)",
            "increase(%s, 10m)",
            "average(%s, 10m)",
            "integral(%s, 10m)",
            "timeTrue(%s > 50, 10m)");

    /** Random values from 0 to 100, in a loop whose length is a prime. */
    private static final double[] VALUES = new Random(1).doubles(10_007, 0, 100).toArray();

    private HistoryFigures() {}

    /** An engine with one alarm for each tag, on a call that is never negative. */
    private static final class Plant {
        final Engine engine = new Engine(0);
        final List<String> tags = new ArrayList<>();
        final List<LiveFormula> alarms = new ArrayList<>();
        int next;

        void add(String call, int count) {
            for (int i = 0; i < count; i++) {
                String text = call.formatted("tagValue('t" + i + "')") + " >= 0";
                tags.add("t" + i);
                alarms.add(engine.add(CompiledFormula.compile(text), changed -> {}));
            }
        }

        /** Reads every tag once in each period, and returns the number of readings. */
        long play(long period, long duration) {
            long end = engine.now() + duration;
            for (long time = engine.now() + period; time <= end; time += period) {
                engine.open(time);
                for (int i = 0; i < tags.size(); i++) {
                    engine.set(time, tags.get(i), VALUES[next]);
                    next = (next + 1) % VALUES.length;
                }
                engine.settle();
            }
            return duration / period * tags.size();
        }

        void requireResults() {
            Meters.requireCount(
                    "results", alarms.stream().filter(LiveFormula::holds).count(), alarms.size());
        }
    }

    /** A stepped function at two rates, and a sampled one at the rates that {@code maxWindowSamples} allows it. */
    static void memory(Effort effort, Results results) {
        int tags = effort.size(20);
        memory("average", 1, tags, (name, value) -> {});
        memory("average", 1, tags, results);
        memory("average", 100, tags, results);
        memory("increase", 1, tags, results);
        memory("increase", 10, tags, results);
    }

    private static void memory(String function, int hertz, int tags, Results results) {
        String name = "history-memory-" + function + "-" + hertz + "hz";
        String call = function + "(%s, 1d)";
        // Measured by letting it go, so that what the JVM and the compiler's cache took on meanwhile does not count.
        Plant[] held = {new Plant()};
        try {
            long saved = fill(held[0], call, hertz, tags);
            long with = Meters.liveBytes();
            held[0] = new Plant();
            results.add(name + "-heap-bytes-per-tag", (double) (with - Meters.liveBytes()) / tags);
            results.add(name + "-saved-bytes-per-tag", (double) saved / tags);
        } finally {
            Reference.reachabilityFence(held);
        }
    }

    /** Plays a day and an hour, and returns the bytes of the state's records. */
    private static long fill(Plant plant, String call, int hertz, int tags) {
        Journal journal = plant.engine.newJournal();
        journal.open(new Records());
        plant.add(call, tags);
        plant.play(1_000 / hertz, 25 * HOUR);
        plant.requireResults();
        Changes changes = new Changes();
        journal.write(changes);
        return changes.records().values().stream()
                .filter(Objects::nonNull)
                .mapToLong(record -> record.length)
                .sum();
    }

    /** The first pass warms every function up, so that none is timed with the others' code still unloaded. */
    static void cost(Effort effort, Results results) {
        TIMED.forEach(call -> cost(call, effort, (name, value) -> {}));
        TIMED.forEach(call -> cost(call, effort, results));
    }

    private static void cost(String call, Effort effort, Results results) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Plant plant = new Plant();
        plant.add(call, effort.size(1_000));
        plant.play(1_000, HOUR / 2);
        long before = threads.getCurrentThreadAllocatedBytes();
        long start = System.nanoTime();
        long readings = plant.play(1_000, HOUR);
        long nanos = System.nanoTime() - start;
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        plant.requireResults();
        String name = "history-cost-" + call.substring(0, call.indexOf('('));
        results.add(name + "-ns-per-reading", (double) nanos / readings);
        results.add(name + "-bytes-per-reading", (double) allocated / readings);
    }
}
