package org.tagformula.kafka;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.json.Readings;

/** The topology under Kafka's test driver, which has one partition. */
final class Driver implements AutoCloseable {
    private static final List<String> STORES = List.of("formula-readings-state", "formula-readings-waiting");

    TopologyTestDriver kafka;
    TestInputTopic<byte[], byte[]> input;
    TestOutputTopic<String, NotificationEvent> output;
    private final FormulaStreams options;
    private final Properties config = new Properties();
    private Instant now;

    Driver(FormulaStreams options, Instant start) {
        this(options, start, Map.of());
    }

    Driver(FormulaStreams options, Instant start, Map<String, ?> settings) {
        this.options = options.forTestDriver().heartbeat(Duration.ofMillis(1));
        config.put("application.id", "app");
        config.putAll(settings);
        start(start, Map.of());
    }

    /** The driver restores no store, so a processor that is initialised before the topology's own fills them. */
    private void start(Instant time, Map<String, List<KeyValue<Object, Object>>> saved) {
        StreamsBuilder builder = new StreamsBuilder();
        if (!saved.isEmpty()) {
            builder.stream("unused", Consumed.with(Serdes.String(), Serdes.String()))
                    .process(() -> new Restorer(saved), Named.as("restorer"));
        }
        options.events(builder, "readings").to("alarms", Produced.with(Serdes.String(), FormulaSerdes.events()));
        Topology topology = builder.build();
        saved.keySet().forEach(store -> topology.connectProcessorAndStateStores("restorer", store));
        now = time;
        kafka = new TopologyTestDriver(topology, config, time);
        input = kafka.createInputTopic(
                "readings", Serdes.ByteArray().serializer(), Serdes.ByteArray().serializer());
        output = kafka.createOutputTopic(
                "alarms", Serdes.String().deserializer(), FormulaSerdes.events().deserializer());
    }

    private record Restorer(Map<String, List<KeyValue<Object, Object>>> saved)
            implements Processor<String, String, Void, Void> {
        @Override
        public void init(ProcessorContext<Void, Void> context) {
            saved.forEach((name, records) ->
                    context.<KeyValueStore<Object, Object>>getStateStore(name).putAll(records));
        }

        @Override
        public void process(Record<String, String> record) {}
    }

    /** Closes the driver, and at a later time starts another with its stores and a backlog. Unread output is lost. */
    Driver restart(Instant until, Map<Instant, ? extends Map<String, ?>> backlog) {
        Map<String, List<KeyValue<Object, Object>>> saved = new HashMap<>();
        for (String store : STORES) {
            try (KeyValueIterator<Object, Object> records =
                    kafka.getKeyValueStore(store).all()) {
                records.forEachRemaining(saved.computeIfAbsent(store, none -> new ArrayList<>())::add);
            }
        }
        kafka.close();
        // The first heartbeat comes a millisecond after the start.
        start(until.minusMillis(1), saved);
        backlog.forEach(
                (time, data) -> input.pipeInput(null, Readings.of(time, data).toJson(), time));
        return at(until);
    }

    Driver at(Instant time) {
        kafka.advanceWallClockTime(Duration.between(now, time));
        now = time;
        return this;
    }

    Driver at(long seconds) {
        return at(Fleet.START.plusSeconds(seconds));
    }

    Driver send(Instant stamp, Map<String, ?> data) {
        input.pipeInput(null, Readings.of(stamp, data).toJson(), now);
        return this;
    }

    Driver send(long seconds, Map<String, ?> data) {
        return send(Fleet.START.plusSeconds(seconds), data);
    }

    Driver send(String key, String value) {
        input.pipeInput(key.getBytes(StandardCharsets.UTF_8), value.getBytes(StandardCharsets.UTF_8), now);
        return this;
    }

    Driver send(OperatorCommand command) {
        return send(command.toRecord("readings"));
    }

    Driver send(ProducerRecord<byte[], byte[]> record) {
        input.pipeInput(new TestRecord<>(record.key(), record.value(), record.headers(), now));
        return this;
    }

    /** Sends a command as a program in another language would. */
    Driver command(String json) {
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>("readings", json == null ? null : json.getBytes(StandardCharsets.UTF_8));
        record.headers().add("formula-command", null);
        return send(record);
    }

    List<String> causesOfDeadLetters() {
        return deadLetters().stream()
                .map(letter ->
                        new String(letter.headers().lastHeader("formula-cause").value(), StandardCharsets.UTF_8))
                .toList();
    }

    List<String> told() {
        return output.readValuesToList().stream().map(Fleet::brief).toList();
    }

    List<TestRecord<byte[], byte[]>> deadLetters() {
        return written("readings-dead-letters");
    }

    /** Returns what a topic has been sent since the last call. */
    List<TestRecord<byte[], byte[]>> written(String topic) {
        return kafka.createOutputTopic(
                        topic,
                        Serdes.ByteArray().deserializer(),
                        Serdes.ByteArray().deserializer())
                .readRecordsToList();
    }

    Object metric(String name) {
        return kafka.metrics().entrySet().stream()
                .filter(metric -> metric.getKey().group().equals("formula-metrics")
                        && metric.getKey().name().equals(name))
                .findFirst()
                .orElseThrow()
                .getValue()
                .metricValue();
    }

    @Override
    public void close() {
        kafka.close();
    }
}
