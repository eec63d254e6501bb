package org.tagformula.console.internal.routes;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;

/**
 * Samples tags' values every five seconds, and keeps a quarter of an hour. Of a plant with too many tags it keeps those of
 * the most urgent notifications, and those that were looked at last.
 */
public final class Trends implements AutoCloseable {
    private static final long STEP_MILLIS = 5_000;
    private static final int SAMPLES = 180;
    private static final int MOST_TAGS = 5_000;
    private static final int MOST_TAGS_OF_URGENT = 2_000;
    private static final int MOST_TAGS_OF_ONE = 8;

    private final Plant plant;
    private final ScheduledExecutorService sampler;

    /** Each has a ring of values, with NaN for none, whose index is the number of the step. The least wanted comes first. */
    private final Map<String, double[]> rings = new LinkedHashMap<>(16, 0.75f, true);

    private long lastStep = Long.MIN_VALUE;

    /** A tag's values, oldest first and a step apart, with null for none and 1 for true; and its value at present. */
    record Trend(
            String tag,
            Instant from,
            long stepMillis,
            List<@Nullable Double> values,
            @Nullable Object value) {}

    @SuppressWarnings("FutureReturnValueIgnored") // A round reports its own failure.
    public Trends(Plant plant) {
        this.plant = plant;
        CustomizableThreadFactory threads = new CustomizableThreadFactory("tagformula-trends-");
        threads.setDaemon(true);
        sampler = Executors.newSingleThreadScheduledExecutor(threads);
        if (plant.hasSession()) {
            sampler.scheduleWithFixedDelay(this::round, 1, 1, TimeUnit.SECONDS);
        }
    }

    synchronized List<Trend> of(Notification raised) {
        sampleIfDue();
        long first = lastStep - SAMPLES + 1;
        List<Trend> trends = new ArrayList<>();
        for (String tag : tagsOf(raised)) {
            double[] ring = keep(tag);
            List<@Nullable Double> values = new ArrayList<>();
            for (long step = first; step <= lastStep; step++) {
                double value = ring[Math.floorMod(step, SAMPLES)];
                values.add(Double.isFinite(value) ? value : null);
            }
            Instant from = Instant.ofEpochMilli(first * STEP_MILLIS);
            trends.add(new Trend(tag, from, STEP_MILLIS, values, plant.session().value(tag)));
        }
        return trends;
    }

    private void round() {
        try {
            sampleIfDue();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(Trends.class).warn("The tags' trends could not be sampled", e);
        }
    }

    private synchronized void sampleIfDue() {
        FormulaSession session = plant.session();
        long step = Math.floorDiv(session.now().toEpochMilli(), STEP_MILLIS);
        if (step == lastStep) {
            return;
        }
        chooseTags(session);
        // Steps that were missed are gaps, and so is all that came before the clock was set back.
        long firstMissed = step < lastStep ? step - SAMPLES : Math.max(lastStep + 1, step - SAMPLES);
        rings.forEach((tag, ring) -> {
            for (long missed = firstMissed; missed < step; missed++) {
                ring[Math.floorMod(missed, SAMPLES)] = Double.NaN;
            }
            ring[Math.floorMod(step, SAMPLES)] = numberOf(session.value(tag));
        });
        lastStep = step;
    }

    private void chooseTags(FormulaSession session) {
        Urgency.mostUrgentFirst(session.notifications()).stream()
                .flatMap(raised -> tagsOf(raised).stream())
                .limit(MOST_TAGS_OF_URGENT)
                .forEach(this::keep);
        // While there is room, any tag is kept, so that a trend shows what led up to a raise.
        if (rings.size() < MOST_TAGS) {
            session.tags(tag -> !rings.containsKey(tag), MOST_TAGS - rings.size())
                    .forEach(found -> keep(found.tag()));
        }
    }

    private double[] keep(String tag) {
        double[] ring = rings.computeIfAbsent(tag, absent -> {
            double[] empty = new double[SAMPLES];
            Arrays.fill(empty, Double.NaN);
            return empty;
        });
        if (rings.size() > MOST_TAGS) {
            rings.remove(rings.keySet().iterator().next());
        }
        return ring;
    }

    private static List<String> tagsOf(Notification raised) {
        return raised.getExplanation().tags().keySet().stream()
                .limit(MOST_TAGS_OF_ONE)
                .toList();
    }

    private static double numberOf(@Nullable Object value) {
        if (value instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        return value instanceof Double number ? number : Double.NaN;
    }

    @Override
    public void close() {
        sampler.shutdownNow();
    }
}
