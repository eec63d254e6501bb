package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.kafka.Fleet.START;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.json.Readings;

/** The topology on a real broker. The tests move the application's clock, and wait only for outcomes. */
class BrokerIT {
    private static final int PARTITIONS = 4;
    private static final String SECRET = "a secret for this test";
    private static final String SILENT = """
            tags: {"{site}/x": {maxAge: 1m}}
            conditions:
              silent: {when: 'tagIsNAFor("{site}/x", 1m)'}
            """;

    private static Broker broker;

    private final AtomicReference<Instant> now = new AtomicReference<>(START);

    @TempDir
    Path folder;

    @BeforeAll
    static void startBroker(@TempDir Path log) throws Exception {
        broker = new Broker(log);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void aProcessKilledAmidPendingHoldsLosesAndRepeatsNothing() throws Exception {
        Instant kill = START.plusSeconds(900);
        List<Fleet.Sent> sent =
                Fleet.withLowFlowInEachPartition(Fleet.readings(7, 90, PARTITIONS), kill.minusSeconds(160), PARTITIONS);
        Instant end = START.plusSeconds(3600);
        List<NotificationEvent> expected = Fleet.replay(sent, end);
        Path clock = folder.resolve("clock");
        FleetApplication.write(clock, START.toString());
        try (Topics topics = new Topics("fleet")) {
            Process victim = launch("victim", clock);
            Process survivor = launch("survivor", clock);
            try {
                String lost = patiently().until(() -> partitionsOf("victim"), its -> {
                    assertThat(victim.isAlive() && survivor.isAlive())
                            .as("both processes run")
                            .isTrue();
                    return its.length() == 2 && partitionsOf("survivor").length() == 2;
                });
                feed(topics, sent, START, kill, clock);
                Instant committed = kill.minusSeconds(90);
                patiently()
                        .until(() -> topics.events()
                                .containsAll(expected.stream()
                                        .filter(event -> event.time().isBefore(committed))
                                        .toList()));
                feed(topics, sent, kill, kill.plusSeconds(60), clock);
                // Not a wait for anything: the kill should find the last readings in mid-transaction.
                Thread.sleep(250);
                assertThat(victim.destroyForcibly().waitFor())
                        .as("the exit code of SIGKILL")
                        .isEqualTo(137);
                assertThat(expected)
                        .as("holds that were pending in the killed process")
                        .anyMatch(event -> event.isRaised()
                                && event.condition().equals("low-flow")
                                && lost.contains(""
                                        + Partitioner.partitionOf(event.device().get("site"), PARTITIONS))
                                && event.time().isAfter(kill.plusSeconds(60))
                                && event.time().minusSeconds(300).isBefore(committed));
                feed(topics, sent, kill.plusSeconds(60), end, clock);

                // Each partition's last event is a silence at the end, so any repeat has come by then.
                patiently().untilAsserted(() -> assertThat(topics.events()).containsAll(expected));
                assertThat(topics.events()).containsExactlyInAnyOrderElementsOf(expected);
            } finally {
                victim.destroyForcibly().waitFor();
                survivor.destroyForcibly().waitFor();
            }
        }
    }

    @Test
    void aBacklogRaisesOnlyTrueSilencesThoughOneClockIsWrongAndATransactionHidesPartOfIt() throws Exception {
        now.set(START.plusSeconds(7200));
        try (Topics topics = new Topics("backlog");
                KafkaProducer<String, Readings> slow =
                        producer(Map.of("transactional.id", "slow", "transaction.timeout.ms", 600_000))) {
            slow.initTransactions();
            topics.producer.send(topics.record(3, START, null));
            topics.send(0, 7000, Map.of("Fast/x", 1));
            for (int second = 0; second <= 7200; second += 10) {
                if (second == 3600) {
                    topics.producer.flush();
                    slow.beginTransaction();
                    slow.send(topics.record(1, START.plusSeconds(second), Readings.of(Map.of("Aborted/x", 1))));
                    slow.send(topics.record(2, START.plusSeconds(second), Readings.of(Map.of("Aborted/x", 1))));
                    slow.flush();
                }
                topics.send(0, second, second <= 600 ? Map.of("A/x", 1, "Dies/x", 1) : Map.of("A/x", 1));
                topics.send(1, second, Map.of("B/x", 1));
                topics.send(1, second, Map.of("C/x", 1));
                if (second < 3600) {
                    topics.send(2, second, Map.of("A/y", 1));
                    topics.send(2, second, Map.of("B/y", 1));
                }
            }
            topics.producer.flush();
            try (KafkaStreams streams = start(SILENT, "backlog")) {
                patiently().untilAsserted(() -> assertThat(topics.told()).contains("720s raised silent Dies"));
                // Time stops where the open transaction hides what follows, for as long as it is open.
                patiently()
                        .during(Duration.ofSeconds(2))
                        .until(() -> clockLags(streams).size() == PARTITIONS
                                && clockLags(streams).stream().allMatch(lag -> lag > 3_600_000 && lag < 3_700_000));
                slow.abortTransaction();
                patiently().untilAsserted(() -> assertThat(topics.told()).contains("7120s raised silent Fast"));
                now.set(START.plusSeconds(9000));

                patiently().untilAsserted(() -> assertThat(topics.told()).hasSizeGreaterThanOrEqualTo(5));
                assertThat(topics.told())
                        .containsExactlyInAnyOrder(
                                "720s raised silent Dies",
                                "7120s raised silent Fast",
                                "7320s raised silent A",
                                "7320s raised silent B",
                                "7320s raised silent C");
                assertThat(firstDeadLetter("backlog")
                                .headers()
                                .lastHeader("formula-cause")
                                .value())
                        .asString()
                        .isEqualTo("the record has no value");
            }
        }
    }

    @Test
    void aRollingRestartWithEditedRulesKeepsTheStateOfUnchangedCalls() throws Exception {
        String rules = """
                conditions:
                  kept: {when: 'conditionHoldsFor(tagValue("{site}/x") > 10, 10m)%s'}
                  edited: {when: 'conditionHoldsFor(tagValue("{site}/x") > %s, 10m)'}
                """;
        List<String> sites = List.of("A", "B", "C", "D", "E", "F");
        try (Topics topics = new Topics("rolling")) {
            sites.forEach(site -> topics.send(0, 0, Map.of(site + "/x", 50)));
            topics.producer.flush();
            now.set(START.plusMillis(240_001));
            KafkaStreams old = start(rules.formatted("", 20), "rolling");
            try (old) {
                patiently().until(() -> clockLags(old).equals(List.of(1.0, 1.0, 1.0, 1.0)));
                try (KafkaStreams edited = start(rules.formatted(" && true", 30), "rolling")) {
                    patiently().until(() -> !clockLags(edited).isEmpty());
                    old.close();
                    patiently().until(() -> clockLags(edited).equals(List.of(1.0, 1.0, 1.0, 1.0)));
                    now.set(START.plusSeconds(3600));

                    patiently().untilAsserted(() -> assertThat(topics.told()).hasSizeGreaterThanOrEqualTo(12));
                    assertThat(topics.told())
                            .containsExactlyInAnyOrderElementsOf(sites.stream()
                                    .flatMap(site ->
                                            List.of("600s raised kept " + site, "840s raised edited " + site).stream())
                                    .toList());
                }
            }
        }
    }

    @Test
    void signedCommandsClearLatchesThoughTheyWereSentWhileTheApplicationWasDown() throws Exception {
        FormulaStreams options = FormulaStreams.of(
                        Fleet.rules("conditions: {trip: {when: 'tagValue(\"{site}/{pump}/x\") > 10', latch: true}}"))
                .partitionBy("site")
                .acceptCommandsSignedWith(SECRET)
                .clock(now::get);
        List<String> sites = List.of("A", "B", "C", "D", "E", "F");
        try (Topics topics = new Topics("latch");
                KafkaProducer<byte[], byte[]> console = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.address),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            sites.forEach(site -> topics.send(0, 0, Map.of(site + "/P1/x", 50)));
            topics.send(0, 0, Map.of("G/P2/x", 50, "H/P2/x", 50));
            sites.forEach(site -> topics.send(0, 10, Map.of(site + "/P1/x", 0)));
            topics.producer.flush();
            now.set(START.plusSeconds(20));
            try (KafkaStreams streams = start(options, "latch")) {
                patiently().until(() -> topics.events().size() == 8);
                streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
            }
            List<OperatorCommand> commands = new ArrayList<>(topics.events().stream()
                    .map(event -> OperatorCommand.acknowledge(event).at(START.plusSeconds(60)))
                    .toList());
            commands.add(OperatorCommand.retire(Map.of("pump", "P2")).at(START.plusSeconds(90)));
            for (OperatorCommand command : commands) {
                ProducerRecord<byte[], byte[]> record = command.toRecord("latch", SECRET);
                console.send(new ProducerRecord<>(
                        "latch",
                        null,
                        START.plusSeconds(60).toEpochMilli(),
                        record.key(),
                        record.value(),
                        record.headers()));
            }
            console.flush();
            now.set(START.plusSeconds(600));
            KafkaStreams again = start(options, "latch");
            try (again) {
                patiently().until(() -> topics.events().size() >= 16);
            }

            assertThat(topics.told().subList(8, topics.events().size()))
                    .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                    sites.stream().map(site -> "60s cleared trip " + site),
                                    Stream.of("90s cleared trip G", "90s cleared trip H"))
                            .toList());
        }
    }

    @Test
    void localStateThatMayHaveMissedDeletionsIsDiscarded() throws Exception {
        Path task = Files.createDirectories(folder.resolve("stale/1_0"));
        Path leftover = Files.createFile(task.resolve("leftover"));
        Files.setLastModifiedTime(task, FileTime.from(Instant.now().minus(Duration.ofHours(25))));
        broker.createTopics(PARTITIONS, "stale", "stale-alarms", "stale-dead-letters");
        try (KafkaStreams streams = FleetApplication.create(Fleet.options(), "stale", broker.address, folder)) {
            streams.start();
            assertThat(leftover).doesNotExist();
        }
    }

    private static ConsumerRecord<String, String> firstDeadLetter(String name) {
        try (KafkaConsumer<String, String> consumer = consumer(name + "-dead-letters", new StringDeserializer())) {
            return patiently()
                    .until(() -> consumer.poll(Duration.ofMillis(100)), found -> !found.isEmpty())
                    .iterator()
                    .next();
        }
    }

    private static <V> KafkaConsumer<String, V> consumer(String topic, Deserializer<V> values) {
        KafkaConsumer<String, V> consumer = new KafkaConsumer<>(
                Map.of(
                        "bootstrap.servers",
                        broker.address,
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest"),
                new StringDeserializer(),
                values);
        consumer.assign(IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList());
        return consumer;
    }

    private static ConditionFactory patiently() {
        return Awaitility.await().atMost(Duration.ofMinutes(4)).pollInSameThread();
    }

    private KafkaStreams start(String conditions, String name) throws Exception {
        return start(
                FormulaStreams.of(Fleet.rules(conditions)).partitionBy("site").clock(now::get), name);
    }

    private KafkaStreams start(FormulaStreams options, String name) throws Exception {
        KafkaStreams streams =
                FleetApplication.create(options, name, broker.address, Files.createTempDirectory(folder, name));
        streams.start();
        return streams;
    }

    private static List<Double> clockLags(KafkaStreams streams) {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("clock-lag-ms"))
                .map(metric -> (Double) metric.metricValue())
                .toList();
    }

    private Process launch(String name, Path clock) throws Exception {
        Path own = Files.createDirectory(folder.resolve(name));
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Djava.io.tmpdir=" + own,
                        "-cp",
                        System.getProperty("java.class.path"),
                        FleetApplication.class.getName(),
                        broker.address,
                        clock.toString(),
                        own.toString())
                .redirectErrorStream(true)
                .redirectOutput(Path.of("target", name + ".log").toFile())
                .start();
    }

    private String partitionsOf(String process) {
        return FleetApplication.read(folder.resolve(process).resolve("partitions"));
    }

    /** Sends the records of a stretch of time, keeping the clock within the allowed lateness of each. */
    private static void feed(Topics topics, List<Fleet.Sent> sent, Instant from, Instant to, Path clock) {
        for (Instant time = from; time.isBefore(to); time = time.plus(Fleet.STEP)) {
            for (Fleet.Sent record : sent) {
                if (!record.arrival().isBefore(time) && record.arrival().isBefore(time.plus(Fleet.STEP))) {
                    topics.producer.send(topics.record(record.partition(), record.arrival(), record.readings()));
                }
            }
            topics.producer.flush();
            FleetApplication.write(clock, time.plus(Fleet.STEP).toString());
        }
    }

    private static KafkaProducer<String, Readings> producer(Map<String, Object> settings) {
        Map<String, Object> config = new HashMap<>(settings);
        config.put("bootstrap.servers", broker.address);
        // A new topic may refuse its first batch, and a second must not overtake that one.
        config.put("max.in.flight.requests.per.connection", 1);
        return new KafkaProducer<>(
                config, new StringSerializer(), FormulaSerdes.readings().serializer());
    }

    /** One application's input, and its committed output. */
    private static final class Topics implements AutoCloseable {
        final KafkaProducer<String, Readings> producer = producer(Map.of());
        private final String name;
        private final KafkaConsumer<String, NotificationEvent> consumer;
        private final List<NotificationEvent> events = new ArrayList<>();

        Topics(String name) throws Exception {
            this.name = name;
            broker.createTopics(PARTITIONS, name, name + "-alarms", name + "-dead-letters");
            consumer = consumer(name + "-alarms", FormulaSerdes.events().deserializer());
        }

        ProducerRecord<String, Readings> record(int partition, Instant arrival, Readings readings) {
            return new ProducerRecord<>(name, partition, arrival.toEpochMilli(), null, readings);
        }

        void send(int partition, long second, Map<String, ?> data) {
            Instant time = START.plusSeconds(second);
            producer.send(record(partition, time, Readings.of(time, data)));
        }

        List<NotificationEvent> events() {
            consumer.poll(Duration.ofMillis(100)).forEach(record -> events.add(record.value()));
            return events;
        }

        List<String> told() {
            return events().stream().map(Fleet::brief).toList();
        }

        @Override
        public void close() {
            producer.close();
            consumer.close();
        }
    }
}
