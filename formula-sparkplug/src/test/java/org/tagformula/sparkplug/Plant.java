package org.tagformula.sparkplug;

import static org.eclipse.tahu.message.model.MetricDataType.Double;
import static org.eclipse.tahu.message.model.MetricDataType.Int64;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.tahu.SparkplugInvalidTypeException;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.SparkplugBPayload;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.Readings;

/** The node {@code g/n}, whose messages Eclipse Tahu encodes, and all that a host has made of them. */
final class Plant implements SourceNotes {
    static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    final Map<String, String> notes = new HashMap<>();
    final Map<String, Object> tags = new HashMap<>();
    /** The values that each {@code $online} tag has had. They are kept out of the metrics' tags and readings. */
    final Map<String, List<Object>> online = new HashMap<>();

    final List<Readings> readings = new ArrayList<>();
    final List<Publication> published = new ArrayList<>();
    final List<String> passedOver = new ArrayList<>();
    private final SparkplugHost.Builder builder;
    SparkplugHost host;
    Instant now = START;
    /** Seconds by which the node's clock is ahead. */
    long skew;

    boolean backlog;

    Plant(SparkplugHost.Builder builder) {
        this.builder = builder;
        host = builder.build();
    }

    static Plant passive() {
        return new Plant(SparkplugHost.builder());
    }

    static Plant active() {
        return new Plant(SparkplugHost.builder().hostId("alarms"));
    }

    static Metric metric(String name, Long alias, MetricDataType type, Object value) {
        try {
            return new Metric(name, alias, null, type, null, null, null, null, value);
        } catch (SparkplugInvalidTypeException e) {
            throw new AssertionError(e);
        }
    }

    static Metric defined(String name, long alias, double value) {
        return metric(name, alias, Double, value);
    }

    static Metric aliased(long alias, double value) {
        return metric(null, alias, Double, value);
    }

    static Metric named(String name, double value) {
        return metric(name, null, Double, value);
    }

    static Metric bdSeq(long number) {
        return metric("bdSeq", null, Int64, number);
    }

    /** The node has the metrics a and b, of the aliases 1 and 2, and its device d has x, of the alias 3. */
    Plant born() {
        return send("NBIRTH", 0, bdSeq(7), defined("a", 1, 10), defined("b", 2, 20))
                .send("DBIRTH", 1, defined("x", 3, 30));
    }

    Plant die(long number) {
        return send("NDEATH", null, bdSeq(number));
    }

    Plant send(String kind, Integer seq, Metric... metrics) {
        return receive("spBv1.0/g/" + kind + (kind.startsWith("D") ? "/n/d" : "/n"), encode(kind, seq, metrics));
    }

    SparkplugBPayload payload(Integer seq, Metric... metrics) {
        return new SparkplugBPayload.SparkplugBPayloadBuilder()
                .setTimestamp(Date.from(now.plusSeconds(skew)))
                .setSeq(seq == null ? null : seq.longValue())
                .addMetrics(List.of(metrics))
                .createPayload();
    }

    /** Data by alias leaves out the types, as the specification advises. */
    byte[] encode(String kind, Integer seq, Metric... metrics) {
        try {
            boolean strip = kind.endsWith("DATA") && metrics.length > 0 && !metrics[0].hasName();
            return new SparkplugBPayloadEncoder().getBytes(payload(seq, metrics), strip);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Plant receive(String topic, byte[] payload) {
        return carryOut(host.receive(topic, payload, now, backlog, this));
    }

    Plant after(long seconds) {
        now = now.plusSeconds(seconds);
        return carryOut(host.tick(now, this));
    }

    Plant connect() {
        host.connecting(now);
        return carryOut(host.connected(now, this));
    }

    Plant restartAfter(long seconds) {
        now = now.plusSeconds(seconds);
        host = builder.build();
        return connect();
    }

    List<Object> valuesOf(String tag) {
        return readings.stream()
                .filter(it -> it.data().containsKey(tag))
                .map(it -> it.data().get(tag))
                .toList();
    }

    List<Publication> requests() {
        return published.stream().filter(it -> it.topic().contains("NCMD")).toList();
    }

    String doubt() {
        return host.doubts().get("g/n");
    }

    private Plant carryOut(Outcome outcome) {
        outcome.readings().forEach(this::add);
        published.addAll(outcome.publications());
        passedOver.addAll(outcome.passedOver());
        return this;
    }

    private void add(Readings given) {
        Map<String, Object> metrics = new HashMap<>();
        given.data().forEach((tag, value) -> {
            if (tag.endsWith("/$online")) {
                online.computeIfAbsent(tag, any -> new ArrayList<>()).add(value);
            } else {
                metrics.put(tag, value);
            }
        });
        if (!metrics.isEmpty()) {
            readings.add(Readings.of(given.timestamp(), metrics));
            tags.putAll(metrics);
        }
    }

    @Override
    public String recall(String key) {
        return notes.get(key);
    }

    @Override
    public void remember(String key, String note) {
        notes.compute(key, (same, any) -> note);
    }
}
