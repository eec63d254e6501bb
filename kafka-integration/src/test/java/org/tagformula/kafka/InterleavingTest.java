package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.drools.Condition;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;

/** Four routers and four evaluators, with every delay between them and restarts at any record. */
class InterleavingTest {
    private static final int PARTITIONS = 4;

    private final List<NotificationEvent> events = new ArrayList<>();
    private TopologySettings settings;

    private void run(Task task, List<Queue<byte[]>> inboxes, Random random) {
        task.open();
        while (inboxes.stream().anyMatch(inbox -> !inbox.isEmpty())) {
            Queue<byte[]> inbox = inboxes.get(random.nextInt(PARTITIONS));
            for (int run = random.nextInt(40); run > 0 && !inbox.isEmpty(); run--) {
                task.process(inbox.remove());
            }
            if (random.nextInt(4) == 0) {
                task.close();
                task.open();
            } else {
                Task.punctuate(task.context);
            }
        }
        Task.punctuate(task.context);
        task.close();
        events.addAll(task.events());
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, false", "4, false", "5, true", "6, true"})
    void theEventsAreThoseOfOneSession(long seed, boolean computed) {
        Rulebase rules = computed ? Fleet.COMPUTED_RULES : Fleet.RULES;
        settings = Task.settings(rules, Fleet.LATENESS);
        Random random = new Random(seed);
        List<Fleet.Sent> sent = Fleet.readings(seed, 90, PARTITIONS);
        Instant end = Fleet.START.plusSeconds(3600);
        List<List<Queue<byte[]>>> inboxes = Stream.generate(() -> Stream.<Queue<byte[]>>generate(ArrayDeque::new)
                        .limit(PARTITIONS)
                        .toList())
                .limit(PARTITIONS)
                .toList();
        for (int source = 0; source < PARTITIONS; source++) {
            for (Record<? extends String, ? extends RoutedMessage> record : route(source, sent, end, random)) {
                for (int target : new Partitioner()
                        .partitions("", record.key(), record.value(), PARTITIONS)
                        .orElseThrow()) {
                    inboxes.get(target)
                            .get(source)
                            .add(MessageCodec.serde().serializer().serialize("", record.value()));
                }
            }
        }
        for (int target = 0; target < PARTITIONS; target++) {
            run(new Task(settings, target), inboxes.get(target), random);
        }

        List<NotificationEvent> expected = Fleet.replay(rules, sent, end);
        assertThat(expected)
                .extracting(NotificationEvent::condition)
                .containsAll(rules.conditions().conditions().stream()
                        .map(Condition::name)
                        .toList());
        assertThat(events).containsExactlyInAnyOrderElementsOf(expected);
    }

    private List<Record<? extends String, ? extends RoutedMessage>> route(
            int source, List<Fleet.Sent> sent, Instant end, Random random) {
        MockProcessorContext<String, RoutedMessage> context = Task.context(source);
        InputRouter router = new InputRouter(settings, InputFormat.envelope(), null);
        router.init(context);
        for (int offset = 0; offset < sent.size(); offset++) {
            Fleet.Sent record = sent.get(offset);
            context.setCurrentSystemTimeMs(record.arrival().toEpochMilli());
            if (record.partition() == source) {
                context.setRecordMetadata("readings", source, offset);
                router.process(new Record<>(
                        null, record.readings().toJson(), record.arrival().toEpochMilli()));
            }
            if (random.nextInt(10) == 0) {
                Task.punctuate(context);
            }
            if (random.nextInt(200) == 0) {
                router.close();
                router.init(context);
            }
        }
        context.setCurrentSystemTimeMs(end.toEpochMilli());
        Task.punctuate(context);
        List<Record<? extends String, ? extends RoutedMessage>> routed = new ArrayList<>();
        context.forwarded().forEach(forward -> routed.add(forward.record()));
        return routed;
    }
}
