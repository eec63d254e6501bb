package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.event.EventListener;
import org.tagformula.core.Explanation;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.Subscriber;
import org.tagformula.json.EventJson;
import org.tagformula.kafka.Broker;
import org.tagformula.kafka.OperatorCommand;

class KafkaTest {
    private static final ApplicationContextRunner APPLICATION =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(FormulaAutoConfiguration.class));

    private static Broker broker;

    @TempDir
    Path folder;

    static final class Listener {
        final List<String> heard = new CopyOnWriteArrayList<>();

        @EventListener
        void on(NotificationEvent event) {
            heard.add(event.condition() + " " + event.device());
        }
    }

    @BeforeAll
    static void startBroker(@TempDir Path log) throws IOException {
        broker = new Broker(log);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    /** The manual's settings, on the test's broker. */
    private ApplicationContextRunner onKafka() throws IOException {
        Path rules = Files.createDirectories(folder.resolve("rules"));
        Files.writeString(rules.resolve("alarms.yaml"), Docs.block("kafka.md", "yaml"));
        return Apps.withYaml(
                        APPLICATION, folder, Docs.blocks("kafka.md", "yaml").get(1))
                .withPropertyValues(
                        "formula.rules=" + rules,
                        "formula.kafka.bootstrap-servers=" + broker.address,
                        "formula.kafka.properties.state.dir=" + folder.resolve("state"));
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void readingsInTheTopicReachRulesListenersAndASubscriberThatFailsAtFirst(CapturedOutput output) throws Exception {
        broker.createTopics(2, "readings", "notification-events");
        ApplicationContextRunner runner = onKafka();
        Files.writeString(folder.resolve("rules/page.drl"), """
                global java.util.List pages
                rule Page when formula(tagValue("{site}/{pump}/pressure") > 8) then pages.add("paged"); end
                """);
        List<String> pages = new CopyOnWriteArrayList<>();
        List<String> delivered = new CopyOnWriteArrayList<>();
        AtomicInteger tries = new AtomicInteger();
        Subscriber flaky = event -> {
            if (tries.incrementAndGet() <= 2) {
                Thread.currentThread().interrupt();
                throw new IOException("not yet");
            }
            delivered.add(event.condition());
        };
        send("readings", Docs.block("kafka.md", "json"));
        runner.withBean(Listener.class)
                .withBean("pages", List.class, () -> pages)
                .withBean("flaky", Subscriber.class, () -> flaky)
                .withPropertyValues("formula.allowed-lateness=0s", "formula.kafka.accept-commands=true")
                .run(context -> {
                    assertThat(context).hasNotFailed().doesNotHaveBean(FormulaSession.class);
                    context.stop();
                    context.start();
                    await().atMost(Duration.ofMinutes(3)).untilAsserted(() -> {
                        assertThat(context.getBean(Listener.class).heard)
                                .containsExactly("over-pressure {pump=P1, site=North}");
                        assertThat(delivered).containsExactly("over-pressure");
                    });
                    assertThat(pages).contains("paged");
                    send(List.of(OperatorCommand.retire(Map.of("site", "North")).toRecord("readings")));
                    patiently().until(() -> delivered.size() == 2);
                    assertThat(output).contains("Create the topic readings-dead-letters");
                    assertThat(health(context).getStatus()).isEqualTo(Status.UP);

                    context.getBean(KafkaStreams.class).close();
                    assertThat(health(context).getStatus()).isEqualTo(Status.DOWN);
                });
    }

    @Test
    void aDeliveryThatShutdownCutsShortIsMadeAgainThoughTheSubscriberReturned() throws Exception {
        broker.createTopics(1, "cut-readings", "cut-events");
        send("cut-events", Docs.block("webhook.md", "json"));
        ApplicationContextRunner runner = onKafka()
                .withPropertyValues(
                        "formula.kafka.application-id=cut",
                        "formula.kafka.readings-topic=cut-readings",
                        "formula.kafka.events-topic=cut-events",
                        "formula.drain-timeout=50ms");
        CompletableFuture<Thread> relay = new CompletableFuture<>();
        Subscriber stuck = event -> {
            relay.complete(Thread.currentThread());
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
        };
        runner.withBean("pager", Subscriber.class, () -> stuck)
                .run(context -> assertThat(relay).succeedsWithin(Duration.ofMinutes(3)));
        relay.get().join();

        CompletableFuture<NotificationEvent> again = new CompletableFuture<>();
        runner.withBean("pager", Subscriber.class, () -> again::complete)
                .withPropertyValues("formula.kafka.properties.state.dir=" + folder.resolve("other"))
                .run(context -> assertThat(again).succeedsWithin(Duration.ofMinutes(1)));
    }

    @Test
    void aChannelGetsTheMostSevereFirstAndAfterARestartAllThatIsOpenOrWaiting() throws Exception {
        broker.createTopics(1, "flood-readings", "flood-events");
        List<NotificationEvent> flood = new ArrayList<>();
        IntStream.range(0, 5_000).forEach(i -> flood.add(event("w" + i, "raised", Severity.WARNING)));
        flood.add(event("unwanted", "raised", Severity.INFO));
        flood.add(event("w4999", "escalated", Severity.CRITICAL));
        tell("flood-events", 0, flood);
        RecordingChannel first = new RecordingChannel(Severity.WARNING);
        first.pausedUpTo = Severity.WARNING;
        withChannel("flood", first).run(context -> {
            patiently().until(() -> first.waiting() == 4_901);
            assertThat(first.given()).hasSize(100).startsWith("w4999-raised", "w4999-escalated", "w0-raised");
            int ticks = first.ticks.get();
            patiently().until(() -> first.ticks.get() > ticks + 1);
            assertThat(first.batches).hasSize(1);
        });

        RecordingChannel second = new RecordingChannel(Severity.WARNING);
        tell("flood-events", 0, List.of(event("w4000", "cleared", Severity.WARNING)));
        withChannel("flood", second).run(context -> {
            patiently().until(() -> second.given().contains("w4000-cleared"));
            assertThat(second.raised)
                    .containsExactlyInAnyOrderElementsOf(first.given().subList(1, 100));
            assertThat(second.given())
                    .hasSize(4_902)
                    .contains("w98-raised")
                    .doesNotContain("w97-raised", "w4999-raised");
        });

        // More are open now than a commit can list.
        RecordingChannel third = new RecordingChannel(Severity.WARNING);
        withChannel("flood", third).run(context -> patiently().until(() -> third.raised != null));
        assertThat(third.raised)
                .hasSize(4_999)
                .contains("w0-raised", "w4998-raised", "w4999-escalated")
                .doesNotContain("w4000-raised");
        assertThat(third.given()).isEmpty();
    }

    @Test
    void aClearFollowsItsRaiseToAnotherProcessWithAStricterFilterThoughTheFirstReceiverIsDead() throws Exception {
        broker.createTopics(2, "moved-readings", "moved-events");
        for (int partition = 0; partition < 2; partition++) {
            tell("moved-events", partition, List.of(event("p" + partition, "raised", Severity.WARNING)));
        }
        RecordingChannel first = new RecordingChannel(Severity.WARNING);
        RecordingChannel second = new RecordingChannel(Severity.CRITICAL);
        withChannel("moved", first).run(one -> {
            patiently().until(() -> first.given().size() == 2);
            first.dead = true;
            tell("moved-events", 0, List.of(event("late", "raised", Severity.CRITICAL)));
            patiently().until(() -> first.failures.get() > 1);
            tell(
                    "moved-events",
                    0,
                    List.of(event("late", "reminded", Severity.CRITICAL), event("p0", "reminded", Severity.WARNING)));
            patiently().until(() -> first.waiting() == 2);

            withChannel("moved", second).run(other -> {
                patiently().until(() -> second.raised != null && second.raised.size() == 1 && first.raised.size() == 1);
                assertThat(List.of(first.raised.get(0), second.raised.get(0)))
                        .containsExactlyInAnyOrder("p0-raised", "p1-raised");
                one.close();
                for (int partition = 0; partition < 2; partition++) {
                    tell(
                            "moved-events",
                            partition,
                            List.of(
                                    event("new" + partition, "raised", Severity.WARNING),
                                    event("p" + partition, "cleared", Severity.WARNING)));
                }

                patiently().until(() -> second.given().containsAll(List.of("p0-cleared", "p1-cleared")));
                assertThat(second.given()).contains("late-raised").noneMatch(id -> id.startsWith("new"));
            });
        });
    }

    @Test
    void alertmanagerFollowsAnAlarmThroughARestartAndAChannelThatCannotReadShowsInHealth() throws Exception {
        broker.createTopics(1, "real-readings", "real-events");
        tell(
                "real-events",
                0,
                List.of(event("P1", "raised", Severity.WARNING), event("P1", "escalated", Severity.CRITICAL)));
        try (AlertmanagerServer server = new AlertmanagerServer(folder)) {
            server.start();
            String[] ops = Apps.channel("ops", "type=alertmanager", "url=" + server.url());
            named("real")
                    .withPropertyValues(ops)
                    .run(context -> patiently()
                            .untilAsserted(() -> assertThat(server.firing())
                                    .extracting(alert ->
                                            alert.at("/labels/severity").asString())
                                    .containsExactly("critical")));
            server.close();
            server.start();
            named("real").withPropertyValues(ops).run(context -> {
                patiently().until(() -> server.firing().size() == 1);
                tell("real-events", 0, List.of(event("P1", "cleared", Severity.CRITICAL)));
                patiently().until(() -> server.firing().isEmpty());
                assertThat(health(context).getStatus()).isEqualTo(Status.UP);
            });

            // The broker lets nobody with such a time-out into a group.
            named("real")
                    .withPropertyValues(ops)
                    .withPropertyValues("formula.kafka.properties.restore.consumer.session.timeout.ms=2000000000")
                    .run(context -> {
                        await().atMost(Apps.PATIENCE)
                                .untilAsserted(() -> assertThat(
                                                health(context).getDetails().get("kafka"))
                                        .asString()
                                        .contains("real-formulaChannel-ops", "InvalidSessionTimeout"));
                        assertThat(health(context).getStatus().getCode()).isEqualTo("DEGRADED");
                    });
        }
    }

    private static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(20));
    }

    private ApplicationContextRunner withChannel(String name, RecordingChannel channel) throws IOException {
        return named(name).withBean("pager", RecordingChannel.class, () -> channel);
    }

    private ApplicationContextRunner named(String name) throws IOException {
        return onKafka()
                .withPropertyValues(
                        "formula.kafka.application-id=" + name,
                        "formula.kafka.readings-topic=" + name + "-readings",
                        "formula.kafka.events-topic=" + name + "-events",
                        // The latest run takes over the tasks, which spares Kafka Streams a slow rebalance.
                        "formula.kafka.properties.group.instance.id=only",
                        "formula.kafka.properties.restore.consumer.heartbeat.interval.ms=100",
                        "formula.kafka.properties.state.dir=" + Files.createTempDirectory(folder, name));
    }

    private static NotificationEvent event(String pump, String what, Severity severity) {
        boolean clears = what.equals("cleared");
        return new NotificationEvent(
                pump + "-" + what,
                clears ? NotificationEvent.Kind.CLEARED : NotificationEvent.Kind.RAISED,
                Instant.EPOCH,
                pump,
                "over-pressure",
                Map.of("pump", pump),
                severity,
                "High",
                Instant.EPOCH,
                clears ? NotificationEvent.Reason.RECOVERED : null,
                new Explanation(List.of()),
                Map.of("reminded", NotificationEvent.Cause.REMINDER, "escalated", NotificationEvent.Cause.ESCALATION)
                        .get(what),
                Map.of());
    }

    private static void tell(String topic, int partition, List<NotificationEvent> events) throws Exception {
        send(events.stream()
                .map(event -> new ProducerRecord<byte[], byte[]>(topic, partition, null, EventJson.write(event)))
                .toList());
    }

    private static void send(String topic, String json) throws Exception {
        send(List.of(new ProducerRecord<>(topic, json.getBytes(StandardCharsets.UTF_8))));
    }

    private static void send(List<ProducerRecord<byte[], byte[]>> records) throws Exception {
        // A new topic may refuse its first batch, and a second must not overtake that one.
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address, "max.in.flight.requests.per.connection", 1),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            for (Future<RecordMetadata> sent :
                    records.stream().map(producer::send).toList()) {
                sent.get();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"formula.kafka.enabled=false", "formula.kafka.bootstrap-servers="})
    void switchedOffItLeavesTheOneSession(String setting) throws IOException {
        onKafka()
                .withPropertyValues(setting)
                .run(context ->
                        assertThat(context).hasSingleBean(FormulaSession.class).doesNotHaveBean(KafkaStreams.class));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            formula.kafka.shared=                                        | condition over-pressure reads tags that could land on
            formula.kafka.partition-by=stie                              | no formula has the placeholder {stie}
            formula.kafka.application-id=                                | Set formula.kafka.application-id
            formula.kafka.heartbeat=0s                                   | heartbeat must be
            formula.kafka.command-secrets=short                          | at least 16 characters
            formula.kafka.dead-letter-topic=readings                     | back to the input topic
            formula.kafka.properties.num.stream.threads=many             | num.stream.threads
            formula.kafka.properties.processing.guarantee=at_least_once  | exactly-once
            formula.mqtt.url=tcp://127.0.0.1:1                           | Both formula.kafka and formula.mqtt
            """)
    void aBadSettingStopsStartUpWithAReport(String setting, String reason) throws IOException {
        onKafka()
                .withPropertyValues(setting)
                .run(context -> assertThat(report(context)).contains(reason));
    }

    @Test
    void aMissingGlobalStopsStartUp() throws IOException {
        ApplicationContextRunner runner = onKafka();
        Files.writeString(folder.resolve("rules/page.drl"), "global java.util.List pages");
        runner.run(context -> assertThat(report(context)).contains("No bean supplies the DRL global"));
    }

    @Test
    void aCustomizerHasTheLastWord() throws IOException {
        onKafka()
                .withBean(FormulaStreamsCustomizer.class, () -> options -> options.partitionBy("other"))
                .run(context -> assertThat(report(context)).contains("{other}"));
    }

    @Test
    void withoutTheModuleOnlyAnApplicationThatAsksForKafkaFails() throws IOException {
        FilteredClassLoader without = new FilteredClassLoader("org.tagformula.kafka", "org.apache.kafka");
        APPLICATION.withClassLoader(without).run(context -> assertThat(context).hasSingleBean(FormulaSession.class));
        onKafka()
                .withClassLoader(without)
                .run(context -> assertThat(report(context)).contains("org.tagformula:kafka-integration"));
    }

    @Test
    void thereIsNoSessionToJoin() throws IOException {
        onKafka()
                .withPropertyValues("formula.drools.join=true")
                .run(context -> assertThat(report(context)).contains("the starter runs no session"));
    }

    @Test
    void refusesTheKafkaOfBoot3WithThePropertyThatMendsIt() throws IOException {
        onKafka()
                .withClassLoader(new FilteredClassLoader("org.apache.kafka.streams.AutoOffsetReset"))
                .run(context -> assertThat(report(context)).contains("Kafka Streams 4", "kafka.version"));
    }
}
