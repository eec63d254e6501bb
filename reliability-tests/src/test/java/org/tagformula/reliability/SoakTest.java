package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/**
 * Simulates days of 1,000 tags, each read every minute, while devices, conditions and rules come and go. It runs in a
 * process of its own, so that the heap holds nothing else. {@code -Dsoak.days=30} is the full form.
 */
class SoakTest {
    private static final int DEVICES = 250;
    private static final int SAMPLES = 6;
    private static final long ALLOWED_GROWTH = 2 << 20;

    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    void endsOnAFlatHeap(@TempDir Path folder) throws Exception {
        String report = Programs.run(folder, Programs.java(SoakTest.class, folder, Integer.getInteger("soak.days", 1)));
        System.out.print(report);
        List<Long> heap = report.lines()
                .filter(line -> line.startsWith("heap "))
                .map(line -> Long.valueOf(line.split(" ")[1]))
                .toList();

        assertThat(heap).hasSize(SAMPLES);
        assertThat(heap.get(SAMPLES - 1) - heap.get(1))
                .as("growth over the last two thirds")
                .isLessThan(ALLOWED_GROWTH);
    }

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        int minutes = Integer.parseInt(arguments[1]) * 1_440;
        AtomicLong open = new AtomicLong();
        Random random = new Random(1);
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(Instant.EPOCH)
                .stateStore(StateStore.directory(folder))
                .subscribe("pager", event -> open.addAndGet(event.isRaised() ? 1 : -1))
                .start(rulebase(0))) {
            for (int minute = 1; minute <= minutes; minute++) {
                int oldest = minute / 10;
                if (minute % 10 == 0) {
                    session.retire(Map.of("d", "D" + (oldest - 1)));
                    session.shelve(
                            "high", Map.of("d", "D" + oldest), session.now().plus(Duration.ofDays(365)));
                }
                if (minute % 240 == 0) {
                    session.reload(rulebase(minute / 60));
                } else if (minute % 60 == 0) {
                    session.reload(conditions(minute / 60));
                }
                session.advanceTo(Instant.ofEpochSecond(minute * 60L), readings(oldest, minute, random));
                if (minute % (minutes / SAMPLES) == 0) {
                    session.awaitDelivery(Duration.ofMinutes(1));
                    System.out.printf(
                            "heap %d at hour %d, with %d facts and a log of %d bytes%n",
                            liveHeap(),
                            minute / 60,
                            session.kieSession().getFactCount(),
                            Files.size(folder.resolve("state.log")));
                }
            }
            System.out.println(session.stats());
            assertThat(session.stats().faults()).isZero();
            assertThat(session.stats().raised()).isGreaterThan(minutes);
            session.retire(Map.of("d", "D" + minutes / 10));
            session.awaitDelivery(Duration.ofMinutes(1));
            assertThat(open).hasValue(session.notifications().size());
        }
    }

    static long liveHeap() {
        // Several times, as the serial collector leaves some dead objects in place in all but every fourth.
        return LongStream.range(0, 4)
                .map(i -> {
                    System.gc();
                    return ManagementFactory.getMemoryMXBean()
                            .getHeapMemoryUsage()
                            .getUsed();
                })
                .min()
                .orElseThrow();
    }

    private static Map<String, Object> readings(int oldest, int minute, Random random) {
        Map<String, Object> readings = new HashMap<>();
        for (int device = oldest; device < oldest + DEVICES; device++) {
            readings.put("D" + device + "/flow", 50 * Math.sin(device + minute / 30.0) + random.nextDouble());
            readings.put("D" + device + "/level", random.nextInt(50) == 0 ? null : random.nextGaussian());
            readings.put("D" + device + "/running", (device + minute) % 300 > 20);
            readings.put("D" + device + "/batch", "B" + minute);
        }
        return readings;
    }

    private static Conditions conditions(int hour) {
        return Conditions.parse("conditions.yaml", """
                tags: {"{d}/flow": {maxAge: 5m}, "{d}/level": {maxAge: 5m}}
                conditions:
                  high:
                    when: tagValue("{d}/running") && conditionHoldsFor(tagValue("{d}/flow") > 40, 5m)
                    message: "#{tag('{d}/batch')}"
                  unsteady: {when: 'maxChange(tagValue("{d}/level"), 1h) > 6'}
                  silent: {when: 'tagIsNAFor("{d}/level", 90s)'}
                  low-%1$d: {when: 'conditionHoldsFor(tagValue("{d}/flow") < -48.%1$d, 10m)'}
                """.formatted(hour));
    }

    private static Rulebase rulebase(int hour) {
        return Rulebase.builder()
                .add(conditions(hour))
                .add("rules.drl", """
                package plant
                rule "swing %1$d" when formula(maxChange(tagValue("{d}/flow"), 30m) > 45.%1$d) then end
                rule "raised" when org.tagformula.drools.Notification(!stale) then end
                rule "holding" when org.tagformula.drools.HoldsFor(holds) then end
                """.formatted(hour))
                .build();
    }
}
