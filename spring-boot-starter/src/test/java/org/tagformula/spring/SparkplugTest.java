package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;
import static org.tagformula.spring.Apps.withYaml;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.tagformula.drools.Notification;
import org.tagformula.spring.internal.mqtt.MqttReadings;

class SparkplugTest {
    private static final String REQUEST = "spBv1.0/plant/NCMD/edge";
    private static final String TEMPERATURE = "plant/edge/oven/Temperature";

    @TempDir
    Path folder;

    private final List<String> heard = new CopyOnWriteArrayList<>();
    private Mosquitto broker;
    private Mqtt5BlockingClient listener;

    @BeforeEach
    void start() throws IOException {
        broker = new Mosquitto(folder);
        broker.start();
        listener = Mqtt5Client.builder()
                .serverHost("127.0.0.1")
                .serverPort(broker.port)
                .buildBlocking();
        listener.toAsync().publishes(MqttGlobalPublishFilter.ALL, it -> {
            String text = new String(it.getPayloadAsBytes(), StandardCharsets.UTF_8);
            heard.add(
                    text.startsWith("{")
                            ? (text.contains("true") ? "online" : "offline")
                            : it.getTopic().toString());
        });
        listener.connect();
        listener.subscribeWith().topicFilter("spBv1.0/STATE/alarms").send();
        listener.subscribeWith().topicFilter(REQUEST).send();
    }

    @AfterEach
    void stop() {
        if (listener != null) {
            listener.disconnect();
            broker.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void theManualsExampleFollowsANodeThroughAGapARestartADeathAndARebirth(String version) throws IOException {
        ApplicationContextRunner app = withYaml(
                        PSEUDO, folder, Docs.blocks("mqtt.md", "yaml").get(3))
                .withPropertyValues(
                        broker.property(),
                        "formula.mqtt.version=" + version,
                        "formula.state.directory=" + folder.resolve("state"));
        app.run(context -> {
            awaitHeard("online");
            born(1, 5, 200);
            send("DDATA", 2, byAlias(5, 260));
            awaitTemperature(context, 260.0);

            // The rebirth after a gap does not restart the hold.
            send("DDATA", 4, byAlias(5, 270));
            awaitAccepted(context, 4);
            session(context).advance(Duration.ofSeconds(30));
            awaitHeard("online", REQUEST);
            assertThat(health(context).getDetails().get("sparkplug")).asString().contains("plant/edge", "lost");
            born(1, 5, 280);
            awaitTemperature(context, 280.0);
            assertThat(raisedAfter(context, 29)).isEmpty();
            assertThat(raisedAfter(context, 1)).containsExactly("hot");
            assertThat(health(context).getStatus().getCode()).isEqualTo("UP");
        });
        awaitHeard("online", REQUEST, "offline");
        heard.clear();

        app.withPropertyValues("formula.pseudo-clock=2026-01-01T00:02:00Z").run(context -> {
            // The second answers the retained "offline" of the shutdown.
            eventually(() -> assertThat(heard).containsExactlyInAnyOrder("online", REQUEST, "online"));
            send("DDATA", 2, byAlias(5, 290));
            awaitTemperature(context, 290.0);

            send("NDEATH", 0, bdSeq(1));
            awaitTemperature(context, null);
            assertThat(raisedAfter(context, 60)).containsExactly("hot", "offline");
            born(2, 6, 20);
            awaitTemperature(context, 20.0);
            assertThat(raisedAfter(context, 0)).isEmpty();
            assertThat(tester(context).events()).hasSize(3);

            heard.clear();
            broker.publish("spBv1.0/STATE/alarms", true, "{\"online\": false, \"timestamp\": 1}");
            awaitHeard("offline", "online");
        });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void withoutTheModuleItNamesTheDependency(CapturedOutput output) {
        ApplicationContextRunner app = PSEUDO.withPropertyValues(broker.property())
                .withClassLoader(new FilteredClassLoader("org.tagformula.sparkplug"));
        app.run(context -> {
            eventually(() ->
                    assertThat(context.getBean(MqttReadings.class).problem()).isNull());
            send("NBIRTH", 0, bdSeq(1));
            eventually(() -> assertThat(output)
                    .contains("NBIRTH/edge: to read Sparkplug B, add the dependency org.tagformula:formula-sparkplug"));
        });
        app.withPropertyValues("formula.mqtt.sparkplug.host-id=alarms")
                .run(context -> assertThat(report(context)).contains("org.tagformula:formula-sparkplug"));
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aMetricTakesItsDeclaredTypeAndABadMessageIsNamedOnce(CapturedOutput output) throws IOException {
        String yaml = """
                formula:
                  tags:
                    plant/edge/oven/Trip: {type: boolean}
                  conditions:
                    trip:
                      when: tagValue("plant/edge/oven/Trip")
                """;
        withYaml(PSEUDO, folder, yaml).withPropertyValues(broker.property()).run(context -> {
            eventually(() ->
                    assertThat(context.getBean(MqttReadings.class).problem()).isNull());
            send("NBIRTH", 0, bdSeq(1));
            send(
                    "DBIRTH",
                    1,
                    Payload.Metric.newBuilder().setName("Trip").setDatatype(3).setIntValue(1));
            eventually(() -> assertThat(raisedAfter(context, 0)).containsExactly("trip"));

            broker.publish("spBv1.0/plant/NDATA/edge", false, "no payload");
            eventually(() -> assertThat(output).contains("on spBv1.0/plant/NDATA/edge: it is cut short"));
        });
    }

    @Test
    void aSourceUnderSparkplugsTopicsStopsTheStart() {
        PSEUDO.withPropertyValues(broker.property(), "formula.mqtt.sources[0].topic=spBv1.0/plant/#")
                .run(context ->
                        assertThat(report(context)).contains("sources[0].topic", "do not apply to Sparkplug B"));
    }

    private void born(long number, long alias, float temperature) {
        send("NBIRTH", 0, bdSeq(number));
        send("DBIRTH", 1, byAlias(alias, temperature).setName("Temperature").setDatatype(9));
    }

    /** The node's clock has never been set. */
    private void send(String kind, long seq, Payload.Metric.Builder metric) {
        byte[] payload = Payload.newBuilder()
                .setTimestamp(1_000)
                .setSeq(seq)
                .addMetrics(metric)
                .build()
                .toByteArray();
        String topic = "spBv1.0/plant/" + kind + (kind.startsWith("D") ? "/edge/oven" : "/edge");
        broker.publish(
                topic, kind.equals("NDEATH") ? MqttQos.AT_LEAST_ONCE : MqttQos.AT_MOST_ONCE, false, List.of(payload));
    }

    private static Payload.Metric.Builder bdSeq(long number) {
        return Payload.Metric.newBuilder().setName("bdSeq").setDatatype(4).setLongValue(number);
    }

    private static Payload.Metric.Builder byAlias(long alias, float value) {
        return Payload.Metric.newBuilder().setAlias(alias).setFloatValue(value);
    }

    private void awaitHeard(String... messages) {
        eventually(() -> assertThat(heard).containsExactly(messages));
    }

    /** The application's own state is a message too. */
    private static void awaitAccepted(ApplicationContext context, int fromNode) {
        eventually(
                () -> assertThat(context.getBean(MqttReadings.class).accepted()).isEqualTo(fromNode + 1));
    }

    private static void awaitTemperature(ApplicationContext context, Double value) {
        eventually(() -> {
            session(context).fire();
            assertThat(session(context).value(TEMPERATURE)).isEqualTo(value);
        });
    }

    private static List<String> raisedAfter(ApplicationContext context, int seconds) {
        session(context).advance(Duration.ofSeconds(seconds));
        return session(context).notifications().stream()
                .map(Notification::getCondition)
                .toList();
    }
}
