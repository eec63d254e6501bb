package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.LIVE;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ContextConsumer;
import org.springframework.context.ApplicationContext;
import org.tagformula.spring.internal.mqtt.MqttReadings;

/** Restarts with saved state, on a pseudo clock that is set forward for the downtime. */
class MqttRestartTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    @TempDir
    Path folder;

    private Mosquitto broker;
    private ApplicationContextRunner app;

    @BeforeEach
    void prepare() throws IOException {
        broker = new Mosquitto(folder);
        broker.start();
        Path rules = Files.writeString(folder.resolve("rules.yaml"), """
                tags: {"{p}/t": {maxAge: 2m}}
                conditions:
                  blind: {when: 'conditionHoldsFor(!tagValue("$formula/mqtt/connected"), 1m)'}
                  silent: {when: 'tagIsNAFor("{p}/t", 1m) && conditionHoldsFor(tagValue("$formula/mqtt/connected"), 3m)'}
                """);
        app = LIVE.withPropertyValues(
                broker.property(),
                "formula.rules=" + rules.toUri(),
                "formula.state.directory=" + folder.resolve("state"),
                "formula.mqtt.max-reconnect-delay=100ms");
    }

    @AfterEach
    void stop() {
        if (broker != null) {
            broker.close();
        }
    }

    private void runAt(int minute, ContextConsumer<ApplicationContext> test) {
        app.withPropertyValues("formula.pseudo-clock=" + START.plusSeconds(60L * minute))
                .run(test::accept);
    }

    private static void awaitMessages(ApplicationContext context, long count) {
        MqttReadings mqtt = context.getBean(MqttReadings.class);
        eventually(() -> assertThat(mqtt.accepted() + mqtt.replayed()).isGreaterThanOrEqualTo(count));
        eventually(() -> assertThat(health(context).getStatus()).isEqualTo(Status.UP));
        session(context).fire();
    }

    private static List<String> told(ApplicationContext context) {
        return tester(context).events().stream()
                .map(event -> Duration.between(START, event.time()).toMinutes() + " " + event.kind() + " "
                        + event.condition() + event.device().values())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void aBacklogOfManyRoundsKeepsHealthyDevicesFromSeemingSilent(String version) {
        app = app.withPropertyValues("formula.mqtt.client-id=alarms", "formula.mqtt.version=" + version);
        runAt(0, context -> {
            awaitMessages(context, 0);
            broker.publish("alive/t", false, "1");
            broker.publish("dead/t", false, "1");
            awaitMessages(context, 2);
        });
        broker.publish("alive/t", false, Collections.nCopies(200, "1").toArray(String[]::new));
        runAt(20, context -> {
            awaitMessages(context, 200);
            assertThat(told(context)).containsExactly("3 RAISED silent[dead]");
        });
    }

    @Test
    void aDowntimeWithNoBacklogIsOneAlarmAndARetainedMessageRevivesNoSensor() {
        broker.publish("dead/t", true, "1");
        runAt(0, context -> awaitMessages(context, 1));
        runAt(20, context -> {
            awaitMessages(context, 1);
            tester(context).advance(Duration.ofMinutes(3));
            assertThat(told(context))
                    .containsExactly("1 RAISED blind[]", "20 CLEARED blind[]", "23 RAISED silent[dead]");
        });
    }

    @Test
    void aRetainedMessageOfTheDowntimeIsNotTakenAgainWhenItIsReplayed() {
        app = app.withPropertyValues("formula.mqtt.client-id=alarms");
        runAt(0, context -> awaitMessages(context, 0));
        broker.publish("valve", true, "1");
        broker.publish("valve", false, "0");
        runAt(20, context -> {
            awaitMessages(context, 3);
            assertThat(session(context).value("valve")).isEqualTo(0.0);
        });
    }

    @Test
    void withTheBrokerDownTimeIsHeldBackForAWhileAndHealthSaysSo() {
        app = app.withPropertyValues("formula.mqtt.client-id=alarms");
        runAt(0, context -> awaitMessages(context, 0));
        broker.close();
        runAt(20, context -> {
            eventually(
                    () -> assertThat(session(context).stats().queuedReadings()).isOne());
            assertThat(health(context).getDetails()).containsEntry("catchingUp", Set.of("mqtt"));
            tester(context).advance(Duration.ofSeconds(30));
            assertThat(health(context).getDetails()).doesNotContainKey("catchingUp");
            assertThat(told(context)).containsExactly("1 RAISED blind[]");
        });
    }
}
