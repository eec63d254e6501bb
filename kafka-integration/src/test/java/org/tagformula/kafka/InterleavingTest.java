package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.Limits;
import org.tagformula.drools.NotificationEvent;

/** Four routers and four evaluators, with every delay between them and restarts at any record. */
class InterleavingTest {
    private static final int PARTITIONS = 4;

    private final List<NotificationEvent> events = new ArrayList<>();
    private final Settings settings = new Settings(
            "readings",
            Fleet.RULES,
            "site",
            new Placement(Fleet.RULES.footprints(), "site", List.of("limits/swing")),
            Fleet.LATENESS.toMillis(),
            Duration.ofMillis(1),
            Limits.defaults(),
            null,
            false,
            true,
            List.of(),
            session -> {});

    private static <V> MockProcessorContext<String, V> context(int partition) {
        return new MockProcessorContext<>(new Properties(), new TaskId(0, partition), null);
    }

    private final class Task {
        final List<Queue<Message>> inboxes = IntStream.range(0, PARTITIONS)
                .<Queue<Message>>mapToObj(source -> new ArrayDeque<>())
                .toList();
        final MockProcessorContext<String, NotificationEvent> context;
        final Evaluator evaluator = new Evaluator(settings);

        Task(int partition) {
            context = context(partition);
            addStore(Evaluator.STATE, Serdes.String());
            addStore(Evaluator.WAITING, Serdes.Bytes());
            evaluator.init(context);
        }

        private <K> void addStore(String name, Serde<K> keys) {
            KeyValueStore<K, byte[]> store = Stores.keyValueStoreBuilder(
                            Stores.inMemoryKeyValueStore(settings.name(name)), keys, Serdes.ByteArray())
                    .withLoggingDisabled()
                    .build();
            store.init(context.getStateStoreContext(), store);
        }

        private void punctuate() {
            context.scheduledPunctuators().get(0).getPunctuator().punctuate(0);
        }

        void run(Random random) {
            while (inboxes.stream().anyMatch(inbox -> !inbox.isEmpty())) {
                Queue<Message> inbox = inboxes.get(random.nextInt(PARTITIONS));
                for (int run = random.nextInt(40); run > 0 && !inbox.isEmpty(); run--) {
                    evaluator.process(new Record<>("", inbox.remove(), 0));
                }
                if (random.nextInt(4) == 0) {
                    evaluator.close();
                    evaluator.init(context);
                } else {
                    punctuate();
                }
            }
            punctuate();
            evaluator.close();
            context.forwarded().forEach(event -> events.add(event.record().value()));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void theEventsAreThoseOfOneSession(long seed) {
        Random random = new Random(seed);
        List<Fleet.Sent> sent = Fleet.readings(seed, 90, PARTITIONS);
        Instant end = Fleet.START.plusSeconds(3600);
        List<Task> tasks = IntStream.range(0, PARTITIONS).mapToObj(Task::new).toList();
        for (int source = 0; source < PARTITIONS; source++) {
            for (Record<? extends String, ? extends Message> record : route(source, sent, end, random)) {
                for (int target : new Partitioner()
                        .partitions("", record.key(), record.value(), PARTITIONS)
                        .orElseThrow()) {
                    tasks.get(target).inboxes.get(source).add(Message.read(Message.write(record.value())));
                }
            }
        }
        tasks.forEach(task -> task.run(random));

        List<NotificationEvent> expected = Fleet.replay(sent, end);
        assertThat(expected)
                .extracting(NotificationEvent::condition)
                .contains("low-flow", "swinging", "silent", "strict", "flagship");
        assertThat(events).containsExactlyInAnyOrderElementsOf(expected);
    }

    private List<Record<? extends String, ? extends Message>> route(
            int source, List<Fleet.Sent> sent, Instant end, Random random) {
        MockProcessorContext<String, Message> context = context(source);
        Router router = new Router(settings, new Format<>(FormulaSerdes.readings(), (key, value) -> value), null);
        router.init(context);
        for (int offset = 0; offset < sent.size(); offset++) {
            Fleet.Sent record = sent.get(offset);
            context.setCurrentSystemTimeMs(record.arrival().toEpochMilli());
            if (record.partition() == source) {
                context.setRecordMetadata("readings", source, offset);
                router.process(new Record<>(
                        null,
                        ReadingsJson.write(record.readings()),
                        record.arrival().toEpochMilli()));
            }
            if (random.nextInt(10) == 0) {
                context.scheduledPunctuators().get(0).getPunctuator().punctuate(0);
            }
            if (random.nextInt(200) == 0) {
                router.close();
                router.init(context);
            }
        }
        context.setCurrentSystemTimeMs(end.toEpochMilli());
        context.scheduledPunctuators().get(0).getPunctuator().punctuate(0);
        List<Record<? extends String, ? extends Message>> routed = new ArrayList<>();
        context.forwarded().forEach(forward -> routed.add(forward.record()));
        return routed;
    }
}
