package org.tagformula.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.tagformula.core.Limits;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.internal.kie.BuiltRulebase;

/** An evaluator and its stores. Unlike under Kafka's test driver, it can be opened on stores that hold something. */
final class Task implements AutoCloseable {
    final MockProcessorContext<String, NotificationEvent> context;
    private final PartitionEvaluator evaluator;

    Task(TopologySettings settings, int partition) {
        context = context(partition);
        evaluator = new PartitionEvaluator(settings);
        addStore(settings.name(PartitionEvaluator.STATE), Serdes.String());
        addStore(settings.name(PartitionEvaluator.WAITING), Serdes.Bytes());
    }

    static TopologySettings settings(Rulebase rules, Duration lateness) {
        return settings(rules, lateness, true);
    }

    static TopologySettings settings(Rulebase rules, Duration lateness, boolean testDriver) {
        return new TopologySettings(
                "readings",
                rules,
                "site",
                new PartitionKeys(
                        BuiltRulebase.of(rules).footprints(),
                        BuiltRulebase.of(rules).computed(),
                        "site",
                        List.of("limits/{name}")),
                new CommandReader(rules, List.of()),
                lateness.toMillis(),
                Duration.ofMillis(1),
                Limits.defaults(),
                null,
                false,
                testDriver,
                List.of(),
                session -> {});
    }

    static <V> MockProcessorContext<String, V> context(int partition) {
        MockProcessorContext<String, V> context =
                new MockProcessorContext<>(new Properties(), new TaskId(0, partition), null);
        context.setCurrentSystemTimeMs(Fleet.START.toEpochMilli());
        return context;
    }

    static void punctuate(MockProcessorContext<?, ?> context) {
        context.scheduledPunctuators().stream()
                .filter(schedule -> !schedule.cancelled())
                .forEach(schedule -> schedule.getPunctuator().punctuate(0));
    }

    private <K> void addStore(String name, Serde<K> keys) {
        KeyValueStore<K, byte[]> store = Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(name), keys, Serdes.ByteArray())
                .withLoggingDisabled()
                .build();
        store.init(context.getStateStoreContext(), store);
    }

    void open() {
        evaluator.init(context);
    }

    void process(byte[] message) {
        evaluator.process(new Record<>("", MessageCodec.serde().deserializer().deserialize("", message), 0));
    }

    List<NotificationEvent> events() {
        return context.forwarded().stream()
                .<NotificationEvent>map(event -> event.record().value())
                .toList();
    }

    @Override
    public void close() {
        evaluator.close();
    }
}
