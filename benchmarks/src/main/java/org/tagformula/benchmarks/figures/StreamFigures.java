package org.tagformula.benchmarks.figures;

import java.lang.ref.Reference;
import java.util.List;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Monitor;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.benchmarks.stream.StreamContender;

/** The stream's memory, and its cost at other sizes. */
final class StreamFigures {
    private static final List<StreamContender> OURS = List.of(StreamContender.CORE, StreamContender.DROOLS);
    private static final int FILLING_SECONDS = 610;
    private static final int TIMED_READINGS = 5_000_000;

    private StreamFigures() {}

    static void retained(Results results) throws Exception {
        Recording recording = Recording.standard();
        for (StreamContender contender : OURS) {
            long before = baseline(contender);
            try (Monitor monitor = contender.start(recording, change -> {})) {
                recording.play(monitor, 0, Recording.HOUR);
                results.add("retained-" + contender.label() + "-mb", (Meters.liveBytes() - before) / 1e6);
            } finally {
                Reference.reachabilityFence(recording);
            }
        }
    }

    static void scaling(Effort effort, Results results) throws Exception {
        for (int size : new int[] {1_000, 10_000, 100_000}) {
            int tags = effort.size(size);
            int instances = tags * Alarm.values().length;
            int end = FILLING_SECONDS + TIMED_READINGS / size;
            Recording recording = new Recording(tags, end);
            for (StreamContender contender : OURS) {
                String name = "scaling-" + contender.label() + "-" + instances;
                long before = baseline(contender);
                try (Monitor monitor = contender.start(recording, change -> {})) {
                    recording.play(monitor, 0, FILLING_SECONDS);
                    long start = System.nanoTime();
                    long readings = recording.play(monitor, FILLING_SECONDS, end);
                    results.add(name + "-ns-per-reading", (double) (System.nanoTime() - start) / readings);
                    results.add(name + "-bytes-per-instance", (double) (Meters.liveBytes() - before) / instances);
                } finally {
                    Reference.reachabilityFence(recording);
                }
            }
        }
    }

    /** Runs a contender once first, so that its code is warm and what its classes hold for good is not counted. */
    private static long baseline(StreamContender contender) throws Exception {
        warmUp(contender);
        return Meters.liveBytes();
    }

    private static void warmUp(StreamContender contender) throws Exception {
        Recording recording = new Recording(Recording.TAGS, 2 * FILLING_SECONDS);
        try (Monitor monitor = contender.start(recording, change -> {})) {
            recording.play(monitor, 0, 2 * FILLING_SECONDS);
        }
    }
}
