package org.tagformula.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.json.Readings;

/** Twelve sites with every kind of condition, their readings, and what one session makes of them. */
final class Fleet {
    static final Instant START = Instant.parse("2024-03-14T10:00:00Z");
    static final Duration LATENESS = Duration.ofSeconds(30);
    static final Duration STEP = Duration.ofSeconds(20);
    static final Rulebase RULES = rules("""
            tags:
              "{site}/{pump}/flow": {maxAge: 1m}
            conditions:
              low-flow:
                when: conditionHoldsFor(tagValue("{site}/{pump}/flow") < 45, 5m)
                message: "#{tag('{site}/name')} has #{tag('{site}/{pump}/flow')}"
              swinging:
                when: maxChange(tagValue("{site}/{pump}/flow"), 4m) > tagValue("limits/swing")
              silent:
                when: tagIsNAFor("{site}/{pump}/flow", 2m)
                each: [{site: S1, pump: P0}, {site: Ghost, pump: P0}, {site: Phantom, pump: P0}]
              strict:
                when: tagValue("limits/swing") < 14
              flagship:
                when: tagValue("S3/P0/flow") > tagValue("S3/P1/flow")
            """);

    /** The same fleet, seen through computed tags and history. */
    static final Rulebase COMPUTED_RULES = rules("""
            tags:
              "{s}/{p}/flow": {maxAge: 1m}
              "mean/{s}/{p}": {formula: 'average(tagValue("{s}/{p}/flow"), 4m)'}
              "low/{s}": {formula: 'tagValue("base") + tagValue("limits/swing")'}
              low/S2: {formula: 'tagValue("mean/S5/P0")'}
              base: {formula: 30}
              gap: {formula: 'tagValue("mean/S3/P0") - tagValue("mean/S3/P1")'}
            conditions:
              low:
                when: tagValue("mean/{site}/{pump}") < tagValue("low/{site}")
                message: "under #{tag('low/{site}')}"
              rising:
                when: increase(tagValue("{site}/{pump}/flow"), 3m) > 20 && timeIsBetween("10:05", "10:25", "UTC")
              apart:
                when: abs(tagValue("gap")) > 2
            """);

    private static final int SITES = 12;

    /** A record of the input topic. */
    record Sent(int partition, Instant arrival, Readings readings) {}

    private Fleet() {}

    static Rulebase rules(String yaml) {
        return Rulebase.builder().add("alarms.yaml", yaml).build();
    }

    static FormulaStreams options() {
        return FormulaStreams.of(RULES)
                .partitionBy("site")
                .shared("limits/{name}")
                .allowedLateness(LATENESS);
    }

    /** Returns records in order of arrival, up to 25 seconds late. Any site may use any partition but the last. */
    static List<Sent> readings(long seed, int steps, int partitions) {
        Random random = new Random(seed);
        List<Sent> sent = new ArrayList<>();
        double[] levels = random.doubles(2 * SITES, 35, 55).toArray();
        int[] silentUntil = new int[SITES];
        for (int step = 0; step < steps; step++) {
            Instant time = START.plus(STEP.multipliedBy(step));
            List<Map<String, Object>> records = new ArrayList<>();
            if (step % 7 == 0) {
                records.add(Map.of("limits/swing", 10.0 + random.nextInt(10)));
            }
            for (int site = 0; site < SITES; site++) {
                if (step > 0 && random.nextInt(60) == 0) {
                    silentUntil[site] = step + random.nextInt(20);
                }
                Map<String, Object> data =
                        new HashMap<>(step == 0 ? Map.of("S" + site + "/name", "No. " + site) : Map.of());
                for (int pump = 0; pump < 2 && step >= silentUntil[site]; pump++) {
                    levels[2 * site + pump] += 3 * random.nextGaussian();
                    data.put("S" + site + "/P" + pump + "/flow", levels[2 * site + pump]);
                }
                records.add(data);
            }
            records.forEach(data -> sent.add(new Sent(
                    random.nextInt(partitions - 1), time.plusMillis(random.nextInt(25_000)), Readings.of(time, data))));
        }
        sent.sort(Comparator.comparing(Sent::arrival));
        return sent;
    }

    /** Adds a site to each partition whose flow is low for six minutes, so that any process has a hold pending. */
    static List<Sent> withLowFlowInEachPartition(List<Sent> others, Instant from, int partitions) {
        Map<Integer, String> tags = new HashMap<>();
        for (int site = 0; tags.size() < partitions; site++) {
            tags.putIfAbsent(Partitioner.partitionOf("Dry" + site, partitions), "Dry" + site + "/P0/flow");
        }
        List<Sent> sent = new ArrayList<>(others);
        for (Instant time = from; time.isBefore(from.plusSeconds(360)); time = time.plus(STEP)) {
            for (String tag : tags.values()) {
                sent.add(new Sent(0, time, Readings.of(time, Map.of(tag, 0.0))));
            }
        }
        sent.sort(Comparator.comparing(Sent::arrival));
        return sent;
    }

    static List<NotificationEvent> replay(List<Sent> sent, Instant until) {
        return replay(RULES, sent, until);
    }

    static Map<Instant, Map<String, Object>> byInstant(List<Sent> sent) {
        Map<Instant, Map<String, Object>> instants = new TreeMap<>();
        sent.forEach(record -> instants.computeIfAbsent(record.readings().timestamp(), time -> new HashMap<>())
                .putAll(record.readings().data()));
        return instants;
    }

    static List<NotificationEvent> replay(Rulebase rules, List<Sent> sent, Instant until) {
        List<NotificationEvent> events = new ArrayList<>();
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(START)
                .onNotification(events::add)
                .start(rules)) {
            byInstant(sent).forEach(session::advanceTo);
            session.advanceTo(until);
        }
        return events;
    }

    static String brief(NotificationEvent event) {
        return Duration.between(START, event.time()).toSeconds()
                + "s " + event.what() + " "
                + event.condition()
                + (event.device().isEmpty() ? "" : " " + event.device().get("site"));
    }
}
