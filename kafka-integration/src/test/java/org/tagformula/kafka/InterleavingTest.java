package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.drools.Condition;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

/** Four routers and four evaluators, with every delay between them and restarts at any record. */
class InterleavingTest {
    private static final int PARTITIONS = 4;
    private static final Instant END = Fleet.START.plusSeconds(3600);

    /** Conditions with the key as a placeholder, in a tag's name, and with none; and tags that only a step or a clear reads. */
    private static final Rulebase LIFECYCLE = Fleet.rules("""
            conditions:
              low:
                when: tagValue("{site}/{pump}/flow") < 40
                escalate:
                  - {after: 150s, to: alarm}
                  - {when: 'tagValue("{site}/P0/flow") < 15 + tagValue("limits/swing")', to: critical}
                remindEvery: 130s
                latch: true
                clearMessage: "#{tag('{site}/name')} is back"
              flagship: {when: 'tagValue("S3/{pump}/flow") > 45', latch: true, remindEvery: 1m}
              strict: {when: 'tagValue("limits/swing") < 14', latch: true, remindEvery: 1m}
            """);

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Input(int partition, Instant arrival, byte[] value, Headers headers) {
        static Input of(Fleet.Sent sent) {
            return new Input(sent.partition(), sent.arrival(), sent.readings().toJson(), new RecordHeaders());
        }
    }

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
        List<Fleet.Sent> sent = Fleet.readings(seed, 90, PARTITIONS);
        run(rules, sent.stream().map(Input::of).toList(), new Random(seed));

        List<NotificationEvent> expected = Fleet.replay(rules, sent, END);
        assertThat(expected)
                .extracting(NotificationEvent::condition)
                .containsAll(rules.conditions().conditions().stream()
                        .map(Condition::name)
                        .toList());
        assertThat(events).containsExactlyInAnyOrderElementsOf(expected);
    }

    @ParameterizedTest
    @ValueSource(longs = {7, 8})
    void soAreTheyWithCommandsAndTimers(long seed) {
        Random random = new Random(seed);
        List<Fleet.Sent> sent = Fleet.readings(seed, 90, PARTITIONS);
        List<Input> inputs = new ArrayList<>(sent.stream().map(Input::of).toList());
        List<NotificationEvent> expected = new ArrayList<>();
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(Fleet.START)
                .onNotification(expected::add)
                .start(LIFECYCLE)) {
            Fleet.byInstant(sent).forEach((time, data) -> {
                session.advanceTo(time, data);
                OperatorCommand command = operate(session, random).at(time);
                ProducerRecord<byte[], byte[]> record = command.toRecord("readings");
                Instant arrival = time.plusMillis(random.nextInt(25_000));
                inputs.add(new Input(random.nextInt(PARTITIONS), arrival, record.value(), record.headers()));
            });
            session.advanceTo(END.minus(Fleet.LATENESS).minusMillis(1));
        }
        inputs.sort(Comparator.comparing(Input::arrival));
        run(LIFECYCLE, inputs, random);

        assertThat(expected).extracting(NotificationEvent::cause).contains(NotificationEvent.Cause.values());
        assertThat(expected).extracting(NotificationEvent::reason).contains(Reason.RECOVERED, Reason.DEVICE_RETIRED);
        assertThat(events).containsExactlyInAnyOrderElementsOf(expected);
    }

    /** Does something to a session, and returns the command that does the same. */
    private static OperatorCommand operate(FormulaSession session, Random random) {
        List<Notification> raised = session.notifications();
        int choice = random.nextInt(12);
        if (choice == 0 || raised.isEmpty()) {
            Map<String, String> device =
                    random.nextInt(3) == 0 ? Map.of("pump", "P1") : Map.of("site", "S" + random.nextInt(3));
            session.retire(device);
            return OperatorCommand.retire(device);
        }
        String condition = raised.get(random.nextInt(raised.size())).getCondition();
        List<Notification> alike = raised.stream()
                .filter(each -> each.getCondition().equals(condition))
                .toList();
        Notification chosen = alike.get(random.nextInt(alike.size()));
        if (choice < 4) {
            Instant until = session.now().plusSeconds(random.nextInt(200));
            session.shelve(condition, chosen.getDevice(), until);
            return OperatorCommand.shelve(condition, chosen.getDevice(), until);
        }
        session.acknowledge(chosen.getId());
        return OperatorCommand.acknowledge(condition, chosen.getDevice(), choice < 8 ? chosen.getId() : null);
    }

    private void run(Rulebase rules, List<Input> sent, Random random) {
        settings = Task.settings(rules, Fleet.LATENESS);
        List<List<Queue<byte[]>>> inboxes = Stream.generate(() -> Stream.<Queue<byte[]>>generate(ArrayDeque::new)
                        .limit(PARTITIONS)
                        .toList())
                .limit(PARTITIONS)
                .toList();
        for (int source = 0; source < PARTITIONS; source++) {
            for (Record<? extends String, ? extends RoutedMessage> record : route(source, sent, random)) {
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
    }

    private List<Record<? extends String, ? extends RoutedMessage>> route(int source, List<Input> sent, Random random) {
        MockProcessorContext<String, RoutedMessage> context = Task.context(source);
        InputRouter router = new InputRouter(settings, InputFormat.envelope(), null);
        router.init(context);
        for (int offset = 0; offset < sent.size(); offset++) {
            Input record = sent.get(offset);
            context.setCurrentSystemTimeMs(record.arrival().toEpochMilli());
            if (record.partition() == source) {
                context.setRecordMetadata("readings", source, offset);
                router.process(
                        new Record<>(null, record.value(), record.arrival().toEpochMilli(), record.headers()));
            }
            if (random.nextInt(10) == 0) {
                Task.punctuate(context);
            }
            if (random.nextInt(200) == 0) {
                router.close();
                router.init(context);
            }
        }
        context.setCurrentSystemTimeMs(END.toEpochMilli());
        Task.punctuate(context);
        List<Record<? extends String, ? extends RoutedMessage>> routed = new ArrayList<>();
        context.forwarded().forEach(forward -> routed.add(forward.record()));
        return routed;
    }
}
