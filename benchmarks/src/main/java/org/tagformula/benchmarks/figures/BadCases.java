package org.tagformula.benchmarks.figures;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

/** The inputs that an incremental engine likes least, as notification conditions in a Drools session. */
final class BadCases {
    private static final int DAY = 86_400;

    private BadCases() {}

    /** Every instance reads one limit, which moves each second. */
    static void sharedTag(Effort effort, Results results) {
        for (int size : new int[] {3_000, 30_000, 300_000}) {
            int instances = effort.size(size);
            int seconds = 15_000_000 / size;
            AtomicLong raised = new AtomicLong();
            try (FormulaSession session = start("tagValue('{pump}/flow') > tagValue('limit')", raised)) {
                session.advanceTo(Instant.EPOCH, flows(instances, 50));
                moveLimit(session, seconds);
                double nanos = Meters.nanos(() -> moveLimit(session, seconds));
                results.add("shared-tag-" + instances + "-ns-per-instance", nanos / seconds / instances);
                session.advanceTo(session.now().plusSeconds(1), Map.of("limit", 0));
                Meters.requireCount("notifications", raised.get(), instances);
            }
        }
    }

    private static void moveLimit(FormulaSession session, int seconds) {
        for (int second = 0; second < seconds; second++) {
            session.advanceTo(session.now().plusSeconds(1), Map.of("limit", 60 + second % 2));
        }
    }

    /** On a ramp each value is the window's lowest in its turn, so none can be dropped. The second day is timed. */
    static void ramp(Effort effort, Results results) {
        int tags = effort.size(30);
        AtomicLong raised = new AtomicLong();
        try (FormulaSession session = start("maxChange(tagValue('{pump}/flow'), 1d) >= " + DAY, raised)) {
            long before = Meters.liveBytes();
            Map<String, Double> flows = flows(tags, 0);
            climb(session, flows, 0);
            results.add("ramp-ns-per-reading", Meters.nanos(() -> climb(session, flows, DAY)) / DAY / tags);
            results.add("ramp-mb-per-window", (Meters.liveBytes() - before) / 1e6 / tags);
            Meters.requireCount("notifications", raised.get(), tags);
        }
    }

    private static void climb(FormulaSession session, Map<String, Double> flows, int from) {
        for (int second = from; second < from + DAY; second++) {
            double value = second;
            flows.replaceAll((tag, previous) -> value);
            session.advanceTo(Instant.ofEpochSecond(second), flows);
        }
    }

    /** Every hold comes due at one instant. The time runs until the listener has heard of the last. */
    static void deadlines(Effort effort, Results results) {
        int instances = effort.size(100_000);
        AtomicLong raised = new AtomicLong();
        try (FormulaSession session = start(Alarm.HIGH.template(), raised)) {
            for (String burst : new String[] {"first", "second"}) {
                session.advanceTo(session.now().plusSeconds(1), flows(instances, 0));
                session.advanceTo(session.now().plusSeconds(1), flows(instances, 100));
                raised.set(0);
                double nanos = Meters.nanos(() -> session.advance(Duration.ofMinutes(5)));
                Meters.requireCount("notifications", raised.get(), instances);
                results.add("deadlines-" + instances + "-" + burst + "-burst-ms", nanos / 1e6);
            }
        }
    }

    private static FormulaSession start(String formula, AtomicLong raised) {
        Conditions conditions =
                Conditions.builder().condition(Condition.of("case", formula)).build();
        return TagFormula.session()
                .pseudoClock(Instant.EPOCH)
                .onNotification(event -> raised.addAndGet(event.isRaised() ? 1 : 0))
                .start(Rulebase.builder().add(conditions).build());
    }

    private static Map<String, Double> flows(int pumps, double value) {
        Map<String, Double> flows = new HashMap<>();
        for (int pump = 0; pump < pumps; pump++) {
            flows.put(Recording.tag("pump-" + pump), value);
        }
        return flows;
    }
}
