package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tagformula.spring.Apps.HOSTILE;
import static org.tagformula.spring.Apps.PUMPS;
import static org.tagformula.spring.Apps.channel;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class AlertmanagerTest {
    @TempDir
    Path folder;

    private AlertmanagerServer server;
    private ApplicationContextRunner app;

    @BeforeEach
    void start() throws IOException {
        server = new AlertmanagerServer(folder);
        server.start();
        app = PUMPS.withPropertyValues(channel("ops", "type=alertmanager", "url=" + server.url()));
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
        }
    }

    private List<String> firing() {
        return server.firing().stream()
                .map(alert -> alert.at("/labels/pump").asString() + " "
                        + alert.at("/labels/severity").asString())
                .toList();
    }

    @Test
    void anAlertOutlivesItsEndAndAlertmanagersRestart() {
        app.withPropertyValues("formula.channels.ops.resend-every=1s").run(context -> {
            tester(context).accept("P1/t", 85);
            Instant end = Instant.parse(server.firing().get(0).path("endsAt").asString());
            await().atMost(Apps.PATIENCE).until(() -> Instant.now().isAfter(end));
            assertThat(firing()).containsExactly("P1 warning");

            server.close();
            server.start();
            eventually(() -> assertThat(firing()).containsExactly("P1 warning"));
        });
    }

    @Test
    void whatIsRaisedIsSentAgainAndEndedAfterOurOwnRestart() throws IOException {
        ApplicationContextRunner saving = app.withPropertyValues("formula.state.directory=" + folder.resolve("state"));
        saving.run(context -> tester(context)
                .accept("P1/t", 85)
                .accept("P1/t", 99)
                .accept("P2/t", 85)
                .accept("P3/t", 85)
                .accept("P3/t", 0));
        server.close();
        server.start();
        saving.run(context -> {
            eventually(() -> assertThat(firing()).containsExactlyInAnyOrder("P1 critical", "P2 warning"));
            tester(context).accept(Map.of("P1/t", 0, "P2/t", 0));
            assertThat(firing()).isEmpty();
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {-24, 24})
    void anEscalationAndAClearEndTheAlertThatWasSentWhateverOurClock(int hoursAhead) {
        Clock clock = Clock.offset(Clock.systemUTC(), Duration.ofHours(hoursAhead));
        app.withBean(Clock.class, () -> clock)
                .withPropertyValues("formula.pseudo-clock=" + clock.instant())
                .run(context -> {
                    tester(context).accept("P1/t", 85);
                    assertThat(firing()).containsExactly("P1 warning");
                    tester(context).accept("P1/t", 99);
                    assertThat(firing()).containsExactly("P1 critical");
                    tester(context).accept("P1/t", 40);
                    assertThat(firing()).isEmpty();
                    tester(context).accept("P1/t", 85);
                    assertThat(firing()).containsExactly("P1 warning");

                    // A shelf hides the escalation, so the clear has a severity that was never sent.
                    Apps.session(context)
                            .shelve("hot", Map.of("pump", "P1"), clock.instant().plusSeconds(60));
                    tester(context).accept("P1/t", 99).accept("P1/t", 40).advance(Duration.ofMinutes(2));
                    assertThat(firing()).isEmpty();
                });
    }

    @Test
    void anyPlaceholderMakesAValidLabelOfItsOwn() {
        app.withPropertyValues(
                        "formula.channels.ops.labels.plant=north",
                        "formula.conditions.odd.when=tagValue('{severity}/{a-b}/{a_b}/{tür}/{__name__}/{plant}/v') > 0",
                        "formula.conditions.odd.message=#{tag('note')}")
                .run(context -> {
                    tester(context).accept(Map.of("note", HOSTILE, "1/2/3/4/5/\"\\/v", 1));
                    JsonNode alert = server.firing().get(0);
                    assertThat(alert.path("labels"))
                            .isEqualTo(JsonMapper.shared().readTree("""
                            {"alertname": "odd", "severity": "warning", "plant": "north", "device_severity": "1", "a_b": "2",
                             "device_a_b": "3", "tu00fcr": "4", "device___name__": "5", "device_plant": "\\"\\\\"}
                            """));
                    assertThat(alert.at("/annotations/summary").asString()).startsWith("\"}\\ <!channel>");
                });
    }

    @Test
    void takesAFloodWhole() {
        app.run(context -> {
            Apps.flood(context);
            tester(context).raised();
            assertThat(firing()).hasSize(5_001).contains("P5000 critical");
            assertThat(health(context).getDetails()).doesNotContainKey("channels.ops");
        });
    }
}
