package org.tagformula.benchmarks.figures;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.util.ListStatistics;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.stream.Alarms;
import org.tagformula.benchmarks.stream.DroolsMonitor;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.TagFormula;

/**
 * The delay from a deadline to its listener in real time. The stream, played fast, is the load; the deadlines are those
 * of probes, short holds whose tags are switched on and off in turn.
 */
final class Latency {
    private static final int PROBES = 100;
    private static final long NANOS_BETWEEN_PROBES = 3_000_000;

    private final Recording recording = Recording.standard();
    private final Map<String, Double> batch = new HashMap<>();
    private final FormulaSession session;
    private long second;

    private Latency(FormulaSession session) {
        this.session = session;
    }

    static void measure(Effort effort, Results results) {
        Queue<Duration> delays = new ConcurrentLinkedQueue<>();
        Conditions probes = Conditions.builder()
                .condition(Condition.of("probe", "conditionHoldsFor(tagValue('{probe}/on'), 50ms)"))
                .build();
        try (FormulaSession session = TagFormula.session()
                .prepare(drools -> drools.setGlobal("alarms", new Alarms(change -> {})))
                .onNotification(event -> {
                    if (event.isRaised()) {
                        delays.add(Duration.between(event.time(), Instant.now()));
                    }
                })
                .start(DroolsMonitor.rules().add(probes).build())) {
            Latency run = new Latency(session);
            long phase = effort.size(5_000) * 1_000_000L;
            run.flatOut(phase);
            double full = run.flatOut(phase);
            run.paced(full / 2, phase);
            delays.clear();
            run.paced(full / 2, 4 * phase);
            results.add("latency-full-load-readings-per-s", full * 1e9);
        }
        ListStatistics millis = new ListStatistics();
        delays.forEach(delay -> millis.addValue(delay.toNanos() / 1e6));
        if (millis.getN() == 0) {
            throw new IllegalStateException("no deadline reached the listener");
        }
        results.add("latency-deadlines", (double) millis.getN());
        results.add("latency-median-ms", millis.getPercentile(50));
        results.add("latency-p99-ms", millis.getPercentile(99));
        results.add("latency-worst-ms", millis.getMax());
    }

    /** Returns the readings that were applied per nanosecond. */
    private double flatOut(long nanos) {
        long start = System.nanoTime();
        long readings = 0;
        while (System.nanoTime() - start < nanos) {
            readings += sendBatch();
        }
        session.fire();
        return (double) readings / (System.nanoTime() - start);
    }

    /** Keeps to a timetable whatever the session does, so that a stall is followed by the backlog that it would cause. */
    private void paced(double readingsPerNano, long nanos) {
        long start = System.nanoTime();
        long readings = 0;
        long switches = 0;
        for (long elapsed = 0; elapsed < nanos; elapsed = System.nanoTime() - start) {
            long nextBatch = (long) (readings / readingsPerNano);
            long nextSwitch = switches * NANOS_BETWEEN_PROBES;
            long wait = Math.min(nextBatch, nextSwitch) - elapsed;
            if (wait > 0) {
                LockSupport.parkNanos(wait);
            } else if (nextBatch < nextSwitch) {
                readings += sendBatch();
            } else {
                session.accept("probe-" + switches % PROBES + "/on", switches / PROBES % 2 == 1);
                switches++;
            }
        }
        session.fire();
    }

    private int sendBatch() {
        session.accept(DroolsMonitor.fill(batch, recording.at(second++)));
        return batch.size();
    }
}
