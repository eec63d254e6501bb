package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.HOSTILE;
import static org.tagformula.spring.Apps.PUMPS;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;
import static org.tagformula.spring.Apps.withYaml;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.tagformula.drools.history.HistoryQuery;
import tools.jackson.databind.JsonNode;

/** What all channels share, shown on webhooks. */
class ChannelsTest {
    private Receiver one;
    private Receiver other;

    @BeforeEach
    void listen() throws IOException {
        one = new Receiver();
        other = new Receiver();
    }

    @AfterEach
    void stop() {
        one.close();
        other.close();
    }

    @Test
    void eachGetsWhatItsFilterPassesAndTheClearsOfThat() {
        PUMPS.withPropertyValues(Apps.HIGH)
                .withPropertyValues(one.channel("urgent", "webhook", "min-severity=alarm"))
                .withPropertyValues(other.channel("some", "webhook", "conditions=high"))
                .run(context -> {
                    tester(context)
                            .accept("P1/t", 85)
                            .accept("P2/t", 85)
                            .accept("x", 11)
                            .accept("P2/t", 99);
                    tester(context).accept(Map.of("P1/t", 0, "P2/t", 0, "x", 0));
                    assertThat(one.calls)
                            .extracting(call -> call.kind() + " "
                                    + call.body().at("/device/pump").asString())
                            .containsExactly("raised P2", "cleared P2");
                    assertThat(other.calls)
                            .extracting(call -> call.body().path("condition").asString())
                            .containsExactly("high", "high");
                });
    }

    @Test
    void aDeadOneDelaysNoOtherWhichTellsOfIt(@TempDir Path folder) throws IOException {
        one.service = call -> new Receiver.Answer(429, "slow down", Map.of("Retry-After", "600"));
        withYaml(PUMPS, folder, Docs.blocks("channels.md", "yaml").get(1))
                .withPropertyValues("formula.drain-timeout=10ms")
                .withPropertyValues(one.channel("dead", "webhook"))
                .withPropertyValues(other.channel("alive", "webhook"))
                .run(context -> {
                    session(context).accept(Map.of("P1/t", 85, "P2/t", 85));
                    eventually(() -> {
                        session(context).fire();
                        assertThat(session(context).value("$formula/channels/dead/working"))
                                .isEqualTo(false);
                        assertThat(session(context).value("$formula/channels/alive/working"))
                                .isEqualTo(true);
                    });
                    session(context).advance(Duration.ofMinutes(5));
                    eventually(() -> assertThat(other.calls).hasSize(3));
                    assertThat(other.calls.get(2).body().path("message").asString())
                            .isEqualTo("The channel dead is failing");
                    assertThat(one.calls).hasSize(1);
                    assertThat(health(context).getStatus().getCode()).isEqualTo("DEGRADED");
                    assertThat(health(context).getDetails())
                            .containsEntry("channels.dead", "the webhook answered 429: slow down")
                            .doesNotContainKey("channels.alive");
                    MeterRegistry meters = ActuatorTest.registry(context);
                    eventually(() -> assertThat(meters.get("formula.channel.waiting")
                                    .tag("channel", "dead")
                                    .gauge()
                                    .value())
                            .isEqualTo(3));
                    assertThat(meters.get("formula.channel.working")
                                    .tag("channel", "dead")
                                    .gauge()
                                    .value())
                            .isZero();
                    assertThat(meters.get("formula.channel.retries")
                                    .tag("channel", "dead")
                                    .functionCounter()
                                    .count())
                            .isEqualTo(1);
                });
    }

    @Test
    void aCriticalOvertakesAFlood() {
        one.service = call -> new Receiver.Answer(call.text().contains("critical") ? 200 : 503, "");
        PUMPS.withPropertyValues(one.channel("a", "webhook"))
                .withPropertyValues("formula.drain-timeout=10ms")
                .run(context -> {
                    Apps.flood(context);
                    eventually(() -> assertThat(one.calls)
                            .extracting(call -> call.body().at("/device/pump").asString())
                            .contains("P5000"));
                });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aRefusalShowsEverywhereWithItsReasonAndNoSecret(CapturedOutput log) {
        one.service = call -> new Receiver.Answer(
                422,
                "no such pump\r\nWARN forged " + call.path().replace("/", "\\/") + " "
                        + URLEncoder.encode(call.path(), StandardCharsets.UTF_8)
                        + call.headers().get("Authorization") + call.headers().get("X-Key") + " pw7 "
                        + "and on ".repeat(50_000));
        PUMPS.withPropertyValues(one.channel(
                        "a",
                        "webhook",
                        "url=http://me:pw7@" + one.address() + "/T0K3N/pathSecret?sig=querySecret",
                        "headers.X-Key=Token headerSecret"))
                .run(context -> {
                    tester(context).accept("P1/t", 85);
                    one.service = call -> new Receiver.Answer(200, "");
                    tester(context).accept("P1/t", 40);
                    String shown = String.valueOf(health(context).getDetails().get("channels.a"));
                    String history =
                            session(context).history(HistoryQuery.latest(10)).toString();
                    assertThat(new String[] {shown, history, log.getAll()})
                            .allSatisfy(text -> assertThat(text)
                                    .contains("answered 422: no such pump WARN forged")
                                    .doesNotContain("T0K3N", "Secret", "pw7", "bWU6cHc3")
                                    .hasSizeLessThan(5_000));
                    assertThat(ActuatorTest.registry(context)
                                    .get("formula.channel.events")
                                    .tags("channel", "a", "outcome", "refused")
                                    .functionCounter()
                                    .count())
                            .isEqualTo(1);
                });
    }

    @Test
    void theManualsTemplateKeepsTextAsText(@TempDir Path folder) throws IOException {
        withYaml(PUMPS, folder, Docs.block("webhook.md", "yaml"))
                .withPropertyValues("TICKETS_URL=http://" + one.address())
                .run(context -> {
                    tester(context).accept(Map.of("note", HOSTILE, "\", \"open\": false/t", 85));
                    JsonNode body = one.calls.get(0).body();
                    assertThat(body.propertyNames()).containsExactly("title", "open", "pump", "values");
                    assertThat(body.path("title").stringValue()).contains("Temperature is 85\"}\\ <!channel>");
                    assertThat(body.path("open").booleanValue()).isTrue();
                    assertThat(body.path("pump").stringValue()).isEqualTo("\", \"open\": false");
                    assertThat(body.path("values").path("\", \"open\": false/t").doubleValue())
                            .isEqualTo(85);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/x-www-form-urlencoded | p=#{device['pump']}             | p=%3Ca%26b%3E
            text/xml                          | <p>#{device['pump']}</p>        | <p>&lt;a&amp;b&gt;</p>
            text/plain                        | #{device['pump']} #{severity}   | <a&b> warning
            application/json                  | [#{message.substring(99)}, "#{reason}"] | [null, ""]
            """)
    void aTemplateEscapesForItsContentType(String type, String template, String sent) {
        PUMPS.withPropertyValues(one.channel("a", "webhook", "headers.Content-Type=" + type, "body=" + template))
                .run(context -> {
                    tester(context).accept("<a&b>/t", 85);
                    assertThat(one.calls).extracting(Receiver.Call::text).containsExactly(sent);
                });
    }
}
