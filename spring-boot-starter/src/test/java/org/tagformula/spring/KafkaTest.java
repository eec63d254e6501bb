package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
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
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Subscriber;
import org.tagformula.kafka.Broker;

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
                .withPropertyValues("formula.allowed-lateness=0s")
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

    private static void send(String topic, String json) throws Exception {
        try (KafkaProducer<String, String> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address), new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>(topic, json)).get();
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
