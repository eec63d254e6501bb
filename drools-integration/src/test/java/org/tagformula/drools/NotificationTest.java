package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;

class NotificationTest {
    private static final String HIGH = "conditions:\n  high:\n    when: tagValue('x') > 10\n";
    private static final String LOW =
            "conditions:\n  low:\n    when: tagValue('{site}/{pump}/flow') < tagValue('{site}/least')\n";

    @Test
    void idsAreTheSameInEveryRunAndDifferBetweenEventsAndEpisodes() {
        Supplier<List<NotificationEvent>> run = () -> {
            try (Rig rig = Rig.ofConditions(HIGH)) {
                return rig.at(1, "x", 11).at(1, "x", 9).at(1, "x", 11).at(2, "x", 9).events;
            }
        };
        List<NotificationEvent> events = run.get();
        assertThat(events)
                .isEqualTo(run.get())
                .extracting(NotificationEvent::eventId)
                .hasSize(4)
                .doesNotHaveDuplicates();
        assertThat(events.get(1).notificationId())
                .isEqualTo(events.get(0).notificationId())
                .isNotEqualTo(events.get(3).notificationId());
    }

    @Test
    void theJavaBuilderDefinesTheSameModel() {
        Conditions conditions = Conditions.builder()
                .tag("{pump}/flow", TagSpec.of(ValueType.NUMBER).withMaxAge(Duration.ofMinutes(2)))
                .condition(Condition.of("dead", "tagIsNAFor('{pump}/flow', 5m)")
                        .withClearWhen("tagValue('{pump}/flow') > 1")
                        .withSeverity(Severity.CRITICAL)
                        .withMessage("#{device['pump']} is silent")
                        .withEach(List.of(Map.of("pump", "P2"))))
                .fact(Pumpset.class, "#{id}/flow", "litresPerSecond")
                .build();
        try (Rig rig = new Rig().attach(Rig.NoRules.BASE, conditions)) {
            rig.drools.insert(new Pumpset("P1", true, 3));
            rig.at(8, "P1/flow", 0).at(9, "P1/flow", 2);
            assertThat(rig.told()).containsExactly("5 raised dead P2", "7 raised dead P1", "9 cleared dead P1");
            assertThat(rig.events.get(0))
                    .extracting(NotificationEvent::severity, NotificationEvent::message)
                    .containsExactly(Severity.CRITICAL, "P2 is silent");
        }
    }

    @Test
    void missingDataMakesItStaleAndRulesSeeThat() {
        try (Rig rig = Rig.of("""
                rule raised when Notification() then log.add("raised"); end
                rule stale when Notification(stale) then log.add("stale"); end""", "conditions:\n  high:\n    when: " + HOLD)) {
            Notification notification = rig.at(0, "x", 11)
                    .at(6, "x", null)
                    .at(7, "x", 11)
                    .session
                    .notifications()
                    .get(0);
            assertThat(notification.isStale()).isTrue();
            rig.at(12);
            assertThat(notification.isStale()).isFalse();
            assertThat(rig.log).containsExactly("raised", "stale");
        }
    }

    @Test
    void explainsItselfAsOfTheMomentThatItWasRaised() {
        try (Rig rig = Rig.ofConditions(
                "conditions:\n  dry:\n    when: tagValue('{p}/on') && conditionHoldsFor(tagValue('{p}/flow') < 1, 5m)")) {
            rig.at(1, "P1/on", true, "P1/flow", 0.5);
            assertThat(rig.session.formulas(9).get(0).pending())
                    .extracting(FormulaStatus.Countdown::dueAt)
                    .containsExactly(minute(6));
            assertThat(rig.at(9, "P1/flow", 0).session.notifications().get(0).getExplanation())
                    .hasToString("""
                    tagValue('{p}/on') && conditionHoldsFor(tagValue('{p}/flow') < 1, 5m) is true
                      tag "P1/on" is true
                      conditionHoldsFor(tagValue('{p}/flow') < 1, 5m) is true (met since 1970-01-01T00:01:00Z)
                        tagValue('{p}/flow') < 1 is true
                          tag "P1/flow" is 0.5""");
        }
    }

    @Test
    void rulesEscalateUnlessItIsAcknowledged() {
        try (Rig rig = Rig.of("""
                rule escalate timer(int: 15m) when $n : Notification(!acknowledged, severity == Severity.WARNING)
                then log.add(drools.getKieRuntime().getSessionClock().getCurrentTime()); modify($n) { setSeverity(Severity.ALARM) } end
                """, HIGH)) {
            rig.at(0, "x", 11).at(60, "x", 9).at(70, "x", 11).at(71);
            assertThat(rig.session.acknowledge(rig.events.get(0).notificationId()))
                    .isFalse();
            assertThat(rig.session.acknowledge(rig.events.get(3).notificationId()))
                    .isTrue();
            assertThat(rig.at(200).log).containsExactly(minute(15).toEpochMilli());
            assertThat(rig.events)
                    .extracting(event -> event.what() + " " + event.severity().label())
                    .containsExactly("raised warning", "escalated alarm", "cleared alarm", "raised warning");
        }
    }

    @Test
    void rulesSuppressAndCorrelateBeforeListenersAreTold() {
        try (Rig rig = Rig.of("""
                rule mute when Notification(condition == "power") $n : Notification(condition == "high", !suppressed)
                then modify($n) { setSuppressed(true) } end
                rule unmute when not Notification(condition == "power") $n : Notification(suppressed)
                then modify($n) { setSuppressed(false) } end
                """, HIGH + "  power:\n    when: tagValue('off')")) {
            rig.at(0, "x", 11, "off", true)
                    .at(1, "x", 9)
                    .at(2, "x", 11)
                    .at(3, "off", false)
                    .at(4, "x", 9);
            assertThat(rig.told())
                    .containsExactly("0 raised power", "3 cleared power", "3 raised high", "4 cleared high");
        }
    }

    @Test
    void aShelvedConditionIsTrackedInSilenceAndReportedIfStillRaised() {
        try (Rig rig = Rig.ofConditions(HIGH)) {
            assertThat(rig.session.shelve("high", Map.of(), minute(30))).isTrue();
            assertThat(rig.session.shelve("hihg", Map.of(), minute(30))).isFalse();
            rig.at(1, "x", 11).at(2, "x", 9).at(3, "x", 11);
            assertThat(rig.session.notifications())
                    .extracting(Notification::getShelvedUntil)
                    .containsExactly(minute(30));
            assertThat(rig.at(40).told()).containsExactly("30 raised high");
            assertThat(rig.events.get(0).raisedAt()).isEqualTo(minute(3));

            rig.session.shelve("high", Map.of(), minute(99));
            rig.at(41).session.shelve("high", Map.of(), Instant.MIN);
            rig.session.shelve("high", Map.of(), minute(50));
            assertThat(rig.at(45, "x", 9).told()).containsExactly("30 raised high", "41 raised high");
            assertThat(rig.at(200).told()).containsExactly("30 raised high", "41 raised high", "45 cleared high");
            assertThat(rig.events).extracting(NotificationEvent::eventId).doesNotHaveDuplicates();
        }
    }

    @Test
    void aRetiredDeviceClearsIsForgottenAndCanComeBack() {
        try (Rig rig = Rig.ofConditions(LOW)) {
            rig.at(0, "N/least", 5, "N/P1/flow", 1, "N/P1/unread", 1, "N/P10/flow", 1)
                    .at(1)
                    .session
                    .retire(Map.of("pump", "P1"));
            assertThat(rig.events.get(2).reason()).isEqualTo(NotificationEvent.Reason.DEVICE_RETIRED);
            assertThat(Stream.of("N/P1/flow", "N/P1/unread", "N/P10/flow", "N/least")
                            .map(rig.session::value))
                    .containsExactly(null, null, 1.0, 5.0);
            rig.at(2, "N/P1/flow", 2).at(3).session.retire(Map.of("site", "N"));
            assertThat(rig.told())
                    .endsWith("1 cleared low P1 N", "2 raised low P1 N", "3 cleared low P10 N", "3 cleared low P1 N");
            assertThat(rig.session.formulas(9)).isEmpty();
        }
    }

    @Test
    void aDevicesNameIsNeverPartOfTheFormulasText() {
        String hostile = "') || true || tagValue('{x}";
        try (Rig rig = Rig.ofConditions(
                "conditions:\n  high:\n    when: tagValue('{{a}}/{id}.v') > 10\n    message: \"#{device['id']}\"")) {
            rig.at(0, "{a}/" + hostile + ".v", 1).at(1, "{a}/" + hostile + ".v", 11, "{a}/b/c.v", 11, "{a}/.v", 11);
            assertThat(rig.events)
                    .extracting(NotificationEvent::time, NotificationEvent::message)
                    .containsExactly(tuple(minute(1), hostile));
        }
    }

    @Test
    void aListenerThatThrowsOrCallsBackCostsNoOther() {
        Rig rig = new Rig();
        rig.options
                .onNotification(event -> {
                    rig.session.acknowledge(event.notificationId());
                    throw new IllegalStateException("pager down");
                })
                .onNotification(rig.log::add);
        try (rig) {
            rig.start("", HIGH + "  higher:\n    when: tagValue('x') > 20").at(0, "x", 21);
            assertThat(rig.log).hasSize(2);
            assertThat(rig.faults).hasSize(2).allMatch(fault -> fault.contains("pager down"));
            assertThat(rig.session.notifications()).hasSize(2).allMatch(Notification::isAcknowledged);
        }
    }

    @Test
    void devicesAndTagsOverTheirLimitsAreReported() {
        Rig rig = new Rig();
        rig.options.limits(Limits.defaults().with(Limit.MAX_DEVICE_INSTANCES, 1).with(Limit.MAX_TAGS, 3));
        try (rig) {
            rig.start("", LOW).at(0, "N/least", 5, "N/P1/flow", 1, "N/P2/flow", 1, "other", 1);
            assertThat(rig.told()).containsExactly("0 raised low P1 N");
            assertThat(rig.faults.toString()).contains("maxDeviceInstances = 1", "maxTags = 3");
            assertThat(rig.session.stats().refusedReadings()).isEqualTo(1);
        }
    }
}
