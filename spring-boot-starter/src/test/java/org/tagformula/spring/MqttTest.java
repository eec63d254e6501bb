package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.HIGH;
import static org.tagformula.spring.Apps.LIVE;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ContextConsumer;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.spring.internal.mqtt.MqttReadings;

class MqttTest {
    @TempDir
    Path folder;

    private Mosquitto broker;
    private ApplicationContextRunner app;

    @BeforeEach
    void prepare() throws IOException {
        broker = new Mosquitto(folder);
        app = PSEUDO.withPropertyValues(HIGH, broker.property(), "formula.mqtt.max-reconnect-delay=100ms");
    }

    @AfterEach
    void stop() {
        if (broker != null) {
            broker.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void callsTheWebhookThroughALateStartAndARestart(String version) throws IOException {
        try (Receiver receiver = new Receiver()) {
            LIVE.withPropertyValues(HIGH, broker.property(), receiver.property(), "formula.mqtt.version=" + version)
                    .run(context -> {
                        eventually(() -> assertThat(health(context).getDetails().get("mqtt"))
                                .asString()
                                .contains("refused"));
                        broker.start();
                        awaitConnection(context);
                        broker.publish("x", false, "11");
                        eventually(() -> assertThat(receiver.calls).hasSize(1));

                        restart(context);
                        broker.publish("any/topic", false, "{\"data\": {\"x\": 9}}");
                        eventually(() -> assertThat(receiver.calls)
                                .extracting(Receiver.Call::kind)
                                .containsExactly("raised", "cleared"));
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void aReplayDoesNotRenewMaxAgeButTheSensorDoes(String version) throws IOException {
        broker.start();
        broker.publish("x", true, "5");
        app.withPropertyValues("formula.tags.x.max-age=1m", "formula.mqtt.version=" + version)
                .run(context -> {
                    awaitMessages(context, 1, 0);
                    tester(context).advance(Duration.ofSeconds(59));
                    assertThat(session(context).value("x")).isEqualTo(5.0);

                    restart(context);
                    awaitMessages(context, 1, 1);
                    tester(context).advance(Duration.ofSeconds(1));
                    assertThat(session(context).value("x")).isNull();

                    broker.publish("x", true, "5");
                    awaitMessages(context, 2, 1);
                    assertThat(session(context).value("x")).isEqualTo(5.0);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void aReplayForEachOfTwoFiltersIsStillOneReading(String version) throws IOException {
        broker.start();
        broker.publish("plant/x", true, "5");
        app.withPropertyValues("formula.mqtt.topics=plant/#,+/x,other", "formula.mqtt.version=" + version)
                .run(context -> {
                    awaitMessages(context, 1, 1);
                    restart(context);
                    awaitMessages(context, 1, 3);
                });
    }

    @Test
    void tellsALeftoverFromAChangeThatWasMissed() throws IOException {
        broker.start();
        broker.publish("leftover", true, "1");
        broker.publish("changed", true, "1");
        app.run(context -> {
            awaitMessages(context, 2, 0);
            broker.publish("leftover", false, "2");
            broker.publish("changed", true, "2");
            awaitMessages(context, 4, 0);

            context.stop();
            broker.publish("changed", true, "1");
            context.start();
            awaitMessages(context, 5, 1);
            assertThat(session(context).value("leftover")).isEqualTo(2.0);
            assertThat(session(context).value("changed")).isEqualTo(1.0);
        });
    }

    @Test
    void aReplayDoesNotRenewARestoredValue() throws IOException {
        broker.start();
        broker.publish("x", true, "5");
        app.withPropertyValues("formula.state.directory=" + folder.resolve("state"))
                .run(context -> awaitMessages(context, 1, 0))
                .run(context -> awaitMessages(context, 0, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void withAClientIdMessagesWaitWhileTheApplicationIsAway(String version) throws IOException {
        broker.start();
        ApplicationContextRunner lasting =
                app.withPropertyValues("formula.mqtt.client-id=alarms", "formula.mqtt.version=" + version);
        lasting.run(MqttTest::awaitConnection);
        broker.publish("x", false, "11");
        lasting.run(
                context -> eventually(() -> assertThat(tester(context).raised()).containsExactly("high")));
        lasting.withPropertyValues("formula.mqtt.qos=0").run(MqttTest::awaitConnection);
        broker.publish("x", false, "11");
        lasting.run(context -> {
            awaitConnection(context);
            broker.publish("y", false, "1");
            awaitMessages(context, 1, 0);
            assertThat(session(context).value("x")).isNull();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void takesOnlyItsTopicsAndMayIgnoreReplays(String version) throws IOException {
        broker.start();
        broker.publish("plant/old", true, "1");
        app.withPropertyValues(
                        "formula.mqtt.topics=plant/#,x",
                        "formula.mqtt.retained=false",
                        "formula.mqtt.version=" + version)
                .run(context -> {
                    awaitConnection(context);
                    broker.publish("office/y", false, "1");
                    broker.publish("plant/\uD83D\uDCA7", true, "1");
                    eventually(
                            () -> assertThat(context.getBean(MqttReadings.class).accepted())
                                    .isEqualTo(1));
                    session(context).fire();
                    assertThat(Stream.of("plant/old", "office/y", "plant/\uD83D\uDCA7")
                                    .map(session(context)::value))
                            .containsExactly(null, null, 1.0);
                });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void countsEveryBadPayloadAndLogsAFew(CapturedOutput output) throws IOException {
        broker.start();
        app.run(context -> {
            awaitConnection(context);
            broker.publish("x", false, Collections.nCopies(100, "{broken").toArray(String[]::new));
            broker.publish("x", false, "{}", "11");
            awaitMessages(context, 1, 0);
            assertThat(tester(context).raised()).containsExactly("high");
            assertThat(messages(context, "bad")).isEqualTo(101);
            assertThat(output.getOut().lines().filter(line -> line.contains("Bad MQTT message on x")))
                    .hasSize(10);
        });
    }

    @Test
    void aFullSessionMakesMessagesWaitInOrderWhateverTheirQos() throws IOException {
        withAFullSession(context -> {
            broker.publish(
                    "x",
                    MqttQos.AT_MOST_ONCE,
                    false,
                    Collections.nCopies(300, "1").toArray(String[]::new));
            broker.publish("x", false, "11");

            tester(context).advance(Duration.ofMinutes(1));
            awaitMessages(context, 303, 0);
            assertThat(tester(context).raised()).containsExactly("high");
            assertThat(health(context).getStatus()).isEqualTo(Status.UP);
        });
    }

    @Test
    void whenTooMuchWaitsTheOldestMessagesOfQos0AreDroppedAndCounted() throws IOException {
        withAFullSession(context -> {
            String padding = " ".repeat(1_000_000);
            broker.publish("kept", false, "1");
            broker.publish(
                    "x",
                    MqttQos.AT_MOST_ONCE,
                    false,
                    IntStream.rangeClosed(1, 40).mapToObj(x -> x + padding).toArray(String[]::new));
            eventually(() -> assertThat(messages(context, "dropped")).isEqualTo(7));

            tester(context).advance(Duration.ofMinutes(1));
            awaitMessages(context, 36, 0);
            assertThat(session(context).value("kept")).isEqualTo(1.0);
            assertThat(session(context).value("x")).isEqualTo(40.0);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void aBacklogThatTheBrokerSendsAgainAppliesOnce(String version) throws IOException {
        app = app.withPropertyValues("formula.mqtt.client-id=alarms", "formula.mqtt.version=" + version);
        withAFullSession(context -> {
            broker.publish("x", false, "11", "1");
            broker.close();
            broker.start();

            tester(context).advance(Duration.ofMinutes(1));
            broker.publish("last", false, "1");
            eventually(() -> {
                session(context).fire();
                assertThat(session(context).value("last")).isNotNull();
            });
            assertThat(tester(context).events())
                    .extracting(NotificationEvent::isRaised)
                    .containsExactly(true, false);
        });
    }

    /** Two messages have arrived: one fills the session for a minute, and the other waits for room. */
    private void withAFullSession(ContextConsumer<ApplicationContext> test) throws IOException {
        broker.start();
        app.withPropertyValues("formula.limits.max-queued-readings=1").run(context -> {
            awaitConnection(context);
            broker.publish("y", false, "{\"timestamp\": \"2026-01-01T00:01:00Z\", \"value\": 1}", "2");
            awaitProblem(context, "maxQueuedReadings = 1");
            test.accept(context);
        });
    }

    @Test
    void anEmptySettingIsNone() throws IOException {
        broker.start();
        app.withPropertyValues(
                        "formula.mqtt.version=3.1.1",
                        "formula.mqtt.client-id=",
                        "formula.mqtt.username=",
                        "formula.mqtt.password=",
                        "formula.mqtt.ssl-bundle=")
                .run(MqttTest::awaitConnection);
    }

    @Test
    void tellsTheBrokerItsKeepAlive() throws IOException {
        broker.start();
        app.withPropertyValues("formula.mqtt.keep-alive=17s").run(MqttTest::awaitConnection);
        broker.close();
        assertThat(folder.resolve("mosquitto.log")).content().contains("k17");
    }

    @Test
    void checksCredentialsAndTheBrokersCertificate() throws Exception {
        Certificate certificate = Certificate.in(folder);
        Path passwords = folder.resolve("passwords");
        new ProcessBuilder(
                        Mosquitto.program("mosquitto_passwd").toString(),
                        "-c",
                        "-b",
                        passwords.toString(),
                        "ann",
                        "secret")
                .start()
                .waitFor();
        int port = Mosquitto.freePort();
        broker.start(
                "listener " + port + " 127.0.0.1",
                "password_file " + passwords,
                "certfile " + certificate.certificate(),
                "keyfile " + certificate.key());
        broker.publish("x", true, "11");
        ApplicationContextRunner untrusting = app.withPropertyValues(
                "formula.mqtt.url=ssl://127.0.0.1:" + port,
                "formula.mqtt.username=ann",
                "formula.mqtt.password=secret");
        ApplicationContextRunner trusting =
                untrusting.withPropertyValues("formula.mqtt.ssl-bundle=plant", certificate.trust());

        trusting.run(context -> awaitMessages(context, 1, 0));
        trusting.withPropertyValues("formula.mqtt.version=3.1.1").run(context -> awaitMessages(context, 1, 0));
        trusting.withPropertyValues("formula.mqtt.password=wrong")
                .run(context -> awaitProblem(context, "NOT_AUTHORIZED"));
        trusting.withPropertyValues("formula.mqtt.url=ssl://localhost:" + port)
                .run(context -> awaitProblem(context, "localhost found"));
        Certificate.withStaleBundle(trusting)
                .withPropertyValues("formula.mqtt.ssl-bundle=stale")
                .run(context -> {
                    awaitProblem(context, "certification path");
                    Certificate.renew(context);
                    awaitMessages(context, 1, 0);
                });
    }

    private void restart(ApplicationContext context) throws IOException {
        broker.close();
        awaitProblem(context, "no connection");
        broker.start();
        awaitConnection(context);
    }

    private static double messages(ApplicationContext context, String outcome) {
        return ActuatorTest.registry(context)
                .get("formula.mqtt.messages")
                .tag("outcome", outcome)
                .functionCounter()
                .count();
    }

    private static void awaitProblem(ApplicationContext context, String cause) {
        eventually(
                () -> assertThat(context.getBean(MqttReadings.class).problem()).contains(cause));
    }

    private static void awaitConnection(ApplicationContext context) {
        eventually(
                () -> assertThat(context.getBean(MqttReadings.class).problem()).isNull());
    }

    private static void awaitMessages(ApplicationContext context, long accepted, long replayed) {
        eventually(() -> assertThat(context.getBean(MqttReadings.class))
                .extracting(MqttReadings::accepted, MqttReadings::replayed)
                .containsExactly(accepted, replayed));
        session(context).fire();
    }
}
