package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.withYaml;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.tagformula.core.Values;
import org.tagformula.json.PayloadDecoder;
import org.tagformula.json.Readings;
import org.tagformula.json.internal.Json;
import org.tagformula.spring.internal.mqtt.MqttReadings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Devices' payloads, through a real broker. */
class MqttPayloadsTest {
    @TempDir
    Path folder;

    private Mosquitto broker;
    private ApplicationContextRunner app;

    static class Decoders {
        @Bean
        PayloadDecoder tenthsOfADegree() {
            return (topic, payload) -> topic.startsWith("probe/")
                    ? List.of(Readings.of(Map.of(topic, ByteBuffer.wrap(payload).getShort() / 10.0)))
                    : null;
        }
    }

    @BeforeEach
    void start() throws IOException {
        broker = new Mosquitto(folder);
        broker.start();
        app = PSEUDO.withPropertyValues(broker.property());
    }

    @AfterEach
    void stop() {
        if (broker != null) {
            broker.close();
        }
    }

    @Test
    void everyCaseLeavesItsTags() throws IOException {
        List<JsonNode> cases =
                Files.readAllLines(Docs.ROOT.resolve("formula-json/src/test/resources/payloads.jsonl")).stream()
                        .map(line -> line.replace("NOW_MS", "1767225600000")
                                .replace("NOW_S", "1767225600")
                                .replace("NOW", "2026-01-01T00:00:00"))
                        .map(JsonMapper.shared()::readTree)
                        .toList();
        List<String> types = new ArrayList<>();
        cases.forEach(test -> test.path("types")
                .forEachEntry((tag, type) -> types.add("formula.tags[" + tag + "].type=" + type.stringValue())));
        app.withPropertyValues(types.toArray(String[]::new)).run(context -> {
            for (JsonNode test : cases) {
                for (JsonNode message : test.path("messages")) {
                    send(
                            context,
                            message.path("topic").stringValue(),
                            message.path("payload").stringValue());
                }
                test.path("tags")
                        .forEachEntry(
                                (tag, value) -> assertThat(session(context).value(tag))
                                        .as(test.path("name").stringValue())
                                        .isEqualTo(Json.value(tag, value)));
            }
            assertThat(context.getBean(MqttReadings.class).bad()).isZero();
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void theManualsSourcesLeaveTheirTags(int example) throws IOException {
        withYaml(app, folder, Docs.blocks("mqtt.md", "yaml").get(example)).run(context -> {
            for (String line : Docs.blocks("mqtt.md", "text").get(example).split("\n")) {
                String[] words = (line + " ").split(" ", 2);
                if (words[0].equals(">")) {
                    String tag = words[1].substring(0, words[1].indexOf(' '));
                    assertThat("> " + tag + " = "
                                    + Values.toLiteral(session(context).value(tag)))
                            .isEqualTo(line);
                } else {
                    send(context, words[0], words[1].strip());
                }
            }
            assertThat(context.getBean(MqttReadings.class).bad()).isZero();
            assertThat(passedOver(context, "stamp")).isZero();
        });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void badInputIsCountedAndCostsNoOtherMessage(CapturedOutput output) {
        app.withUserConfiguration(Decoders.class).run(context -> {
            send(context, "bad", "[".repeat(10_000), "[" + "0,".repeat(999_999) + "0]");
            send(context, "probe/1", "", "\1\2");
            send(
                    context,
                    "fast",
                    Collections.nCopies(5, "{\"timestamp\": 1e13, \"value\": 1}")
                            .toArray(String[]::new));
            send(context, "liar", "{\"data\": {\"$formula/mqtt/connected\": false}}");

            assertThat(session(context).value("probe/1")).isEqualTo(25.8);
            assertThat(session(context).value("fast")).isEqualTo(1.0);
            assertThat(session(context).value("$formula/mqtt/connected")).isEqualTo(true);
            assertThat(context.getBean(MqttReadings.class).bad()).isEqualTo(3);
            assertThat(passedOver(context, "stamp")).isEqualTo(5);
            assertThat(passedOver(context, "reserved")).isEqualTo(1);
            assertThat(output.getOut()).containsOnlyOnce("Passed over on fast (stamp)");
        });
    }

    @Test
    void anArrayIsRememberedThroughARestartAndAReplay() {
        ApplicationContextRunner saving = app.withPropertyValues("formula.state.directory=" + folder.resolve("state"));
        broker.publish("errors", true, "[1]");
        saving.run(context -> {
            eventually(() -> assertThat(taken(context)).isOne());
            send(context, "errors", "[1, 2]");
        });
        saving.run(context -> {
            eventually(() ->
                    assertThat(context.getBean(MqttReadings.class).replayed()).isOne());
            assertThat(session(context).value("errors/1")).isEqualTo(2.0);
            send(context, "errors", "[]");
            eventually(() -> {
                session(context).fire();
                assertThat(session(context).value("errors/1")).isNull();
            });
        });
    }

    /** Returns once the messages have applied. */
    private void send(ApplicationContext context, String topic, String... payloads) {
        eventually(
                () -> assertThat(context.getBean(MqttReadings.class).problem()).isNull());
        long before = taken(context);
        broker.publish(topic, false, payloads);
        eventually(() -> assertThat(taken(context)).isEqualTo(before + payloads.length));
        session(context).fire();
    }

    private static long taken(ApplicationContext context) {
        MqttReadings mqtt = context.getBean(MqttReadings.class);
        return mqtt.accepted() + mqtt.bad();
    }

    private static double passedOver(ApplicationContext context, String reason) {
        return ActuatorTest.registry(context)
                .get("formula.mqtt.passed.over")
                .tag("reason", reason)
                .functionCounter()
                .count();
    }
}
