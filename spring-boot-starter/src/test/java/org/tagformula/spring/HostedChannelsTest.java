package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.HOSTILE;
import static org.tagformula.spring.Apps.PUMPS;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class HostedChannelsTest {
    private final HostedServices service = new HostedServices();
    private Receiver receiver;

    @BeforeEach
    void listen() throws IOException {
        receiver = new Receiver();
    }

    @AfterEach
    void stop() {
        receiver.close();
    }

    private ApplicationContextRunner app(String type, String... keys) {
        receiver.service = service.of(type);
        return PUMPS.withPropertyValues(receiver.channel("a", type, keys));
    }

    @ParameterizedTest
    @ValueSource(strings = {"slack", "teams", "ntfy"})
    void hostileTextStaysTextAndADigestOfItFits(String type) {
        app(type).run(context -> {
            tester(context).accept(Map.of("note", HOSTILE + "<".repeat(5_000), "<@U1>&*b*/t", 85));
            assertThat(service.shown)
                    .singleElement()
                    .asString()
                    .startsWith("[WARNING] hot on <@U1>&*b*: Temperature is 85\"}\\ <!channel> & [a](http://a.invalid)")
                    .doesNotContain("\nBcc");

            Map<String, Integer> readings = new HashMap<>(Map.of("P99/t", 99));
            IntStream.range(0, 60).forEach(pump -> readings.put("泵".repeat(40) + pump + "/t", 85));
            tester(context).accept(readings);
            assertThat(health(context).getDetails()).doesNotContainKey("channels.a");
            assertThat(service.shown.get(1))
                    .startsWith(
                            "[CRITICAL] hot on P99 and 60 more: 61 still raised, 0 cleared\n1 x hot (critical) raised\n60 x hot (warning) raised\n")
                    .endsWith("more lines");
        });
    }

    @Test
    void saysWhatIsNewAtEachStepOfAnEpisode() {
        app("ntfy")
                .withPropertyValues(
                        "formula.conditions.wet.when=tagValue('level') > 1", "formula.conditions.wet.remind-every=1h")
                .run(context -> {
                    tester(context).accept("P1/t", 85).accept("P1/t", 99).accept("P1/t", 40);
                    tester(context).accept("level", 2).accept("level", 3).advance(Duration.ofHours(1));
                    assertThat(service.shown.stream()
                                    .map(text -> text.lines().findFirst().orElseThrow()))
                            .satisfiesExactly(
                                    raise -> assertThat(raise).isEqualTo("[WARNING] hot on P1: Temperature is 85"),
                                    more -> assertThat(more)
                                            .startsWith("[CRITICAL, escalated] hot on P1")
                                            .endsWith("(now P1/t = 99)"),
                                    clear -> assertThat(clear)
                                            .startsWith("[CLEARED] hot on P1")
                                            .endsWith("(now P1/t = 40)"),
                                    raise -> assertThat(raise).startsWith("[WARNING] wet"),
                                    again -> assertThat(again)
                                            .startsWith("[WARNING, reminder] wet")
                                            .endsWith("(now level = 3)"));
                    assertThat(receiver.calls)
                            .extracting(call -> call.body().path("priority").asInt())
                            .containsExactly(3, 5, 2, 3, 3);
                });
    }

    @Test
    void shutdownSendsWhatIsHeldBackForADigest() {
        app("ntfy").run(context -> {
            IntStream.range(0, 5).forEach(pump -> tester(context).accept("P" + pump + "/t", 85));
            session(context).accept("P5/t", 85);
            session(context).advance(Duration.ofSeconds(1));
            session(context).accept("P5/t", 0);
            session(context).fire();
            assertThat(session(context).awaitDelivery(Duration.ofMillis(100))).isFalse();
        });
        assertThat(service.shown)
                .hasSize(6)
                .last()
                .asString()
                .startsWith("[WARNING] hot on P5: 0 still raised, 1 cleared")
                .endsWith("(now P5/t = 0) - last of 2 events, up to warning");
    }

    @ParameterizedTest
    @CsvSource({
        "200, Microsoft Teams endpoint returned HTTP error 429",
        "400, WorkflowTriggerIsNotEnabled",
        "400, Client sent an HTTP request to an HTTPS server."
    })
    void triesAgainWhenTheWordsBelieTheStatus(int status, String words) {
        app("teams").withPropertyValues("formula.drain-timeout=0s").run(context -> {
            receiver.service = call -> new Receiver.Answer(status, words);
            session(context).accept("P1/t", 85);
            session(context).fire();
            eventually(() -> assertThat(health(context).getDetails().get("channels.a"))
                    .asString()
                    .contains(words));
            assertThat(session(context).awaitDelivery(Duration.ofMillis(50))).isFalse();
        });
    }

    @Test
    void anEchoOfADevicesTextIsNoError() {
        app("ntfy").run(context -> {
            receiver.service = call -> new Receiver.Answer(200, call.text());
            tester(context).accept(Map.of("note", "Microsoft Teams endpoint returned HTTP error", "P1/t", 85));
            assertThat(receiver.calls).hasSize(1);
        });
    }

    @Test
    void pagerDutyPagesAgainForAnEscalationAndEndsWithNothingOpen(@TempDir Path folder) {
        ApplicationContextRunner app = app("pagerduty", "routing-key=" + HostedServices.ROUTING_KEY)
                .withPropertyValues("formula.state.directory=" + folder);
        app.run(context -> {
            tester(context).accept(Map.of("note", HOSTILE.repeat(50), "P1/t", 85));
            assertThat(service.open.values()).containsExactly("warning");
        });
        app.run(context -> {
            tester(context).accept("P1/t", 99);
            assertThat(service.open.values()).containsExactly("critical");
            tester(context).accept("P1/t", 40);
            assertThat(service.open).isEmpty();
            assertThat(service.shown).hasSize(2);
        });
    }

    @Test
    void pagerDutyIsNotAskedToResolveWhatTheFilterKeptFromIt() {
        app("pagerduty", "routing-key=" + HostedServices.ROUTING_KEY, "min-severity=critical")
                .run(context ->
                        tester(context).accept("P1/t", 85).accept("P1/t", 99).accept("P1/t", 40));
        assertThat(receiver.calls)
                .extracting(call -> call.body().path("event_action").asString())
                .containsExactly("trigger", "resolve");
    }

    @Test
    void aWrongRoutingKeyLosesNoEvent(@TempDir Path folder) {
        String wrong = "f".repeat(32);
        String[] saving = {"formula.state.directory=" + folder, "formula.drain-timeout=10ms"};
        app("pagerduty", "routing-key=" + wrong).withPropertyValues(saving).run(context -> {
            session(context).accept("P1/t", 85);
            session(context).fire();
            eventually(() -> assertThat(health(context).getDetails())
                    .containsEntry("channels.a", "PagerDuty answered 400: Invalid routing key ***"));
        });
        app("pagerduty", "routing-key=" + HostedServices.ROUTING_KEY)
                .withPropertyValues(saving)
                .run(context -> tester(context).raised());
        assertThat(service.shown).containsExactly("[WARNING] hot on P1: Temperature is 85");
    }
}
