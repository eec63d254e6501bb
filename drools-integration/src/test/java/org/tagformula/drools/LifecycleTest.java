package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.core.FormulaException;

class LifecycleTest {
    private static String hot(String keys) {
        return "conditions: {hot: {when: tagValue('t') > 80, " + keys + "}}";
    }

    private static Rig saving(MemoryStore store, long minutes, String yaml) {
        Rig rig = new Rig();
        rig.options.stateStore(store).saveInterval(Duration.ZERO);
        rig.open(Rig.NoRules.BASE).jumpTo(minute(minutes));
        rig.session = rig.options.attach(rig.drools, Conditions.parse("conditions.yaml", yaml));
        return rig;
    }

    private static Notification only(Rig rig) {
        assertThat(rig.session.notifications()).hasSize(1);
        return rig.session.notifications().get(0);
    }

    @Test
    void furtherEventsShareTheEpisodeAndCarryTheLatestValues() {
        try (Rig rig =
                Rig.ofConditions(hot("remindEvery: 10m, escalate: [{when: tagValue('t') > 95, to: critical}]"))) {
            rig.at(0, "t", 85).at(5, "t", 86).at(12, "t", 99).at(22, "t", 40);
            assertThat(rig.events)
                    .extracting(NotificationEvent::kind, NotificationEvent::cause, NotificationEvent::latestTags)
                    .containsExactly(
                            tuple(NotificationEvent.Kind.RAISED, null, Map.of()),
                            tuple(NotificationEvent.Kind.RAISED, NotificationEvent.Cause.REMINDER, Map.of("t", 86.0)),
                            tuple(NotificationEvent.Kind.RAISED, NotificationEvent.Cause.ESCALATION, Map.of("t", 99.0)),
                            tuple(NotificationEvent.Kind.CLEARED, null, Map.of("t", 40.0)));
            assertThat(rig.events)
                    .extracting(NotificationEvent::notificationId)
                    .containsOnly(rig.events.get(0).notificationId());
            assertThat(rig.events).extracting(NotificationEvent::eventId).doesNotHaveDuplicates();
        }
    }

    @Test
    void remindersMissedInADowntimeComeAsOne() {
        MemoryStore store = new MemoryStore();
        saving(store, 0, hot("remindEvery: 1h")).at(0, "t", 85).at(30).close();
        try (Rig rig = saving(store, 330, hot("remindEvery: 1h"))) {
            assertThat(rig.at(400).told()).containsExactly("300 reminded hot", "360 reminded hot");
        }
    }

    @Test
    void rulesSeeEachStageAndCanAnswerALatch() {
        try (Rig rig = Rig.of("""
                rule grave when Notification(severity == Severity.CRITICAL) then log.add("grave"); end
                rule reset when $n : Notification(latched, !acknowledged) Formula(text == "tagValue('reset')", holds)
                then modify($n) { setAcknowledged(true) } end
                """, hot("latch: true, escalate: [{after: 5m, to: critical}]"))) {
            assertThat(only(rig.at(0, "t", 85).at(1, "t", 20).at(2, "t", null)))
                    .matches(raised -> raised.isLatched() && !raised.isStale());
            assertThat(rig.at(9, "reset", true).told())
                    .containsExactly("0 raised hot", "5 escalated hot", "9 cleared hot");
            assertThat(rig.log).containsExactly("grave");
        }
    }

    @Test
    void whatASuppressionHeldBackIsToldOnceWhenItEnds() {
        try (Rig rig = Rig.of("""
                rule mute when $n : Notification(!suppressed) Formula(text == "tagValue('mute')", holds)
                then modify($n) { setSuppressed(true) } end
                rule unmute when $n : Notification(suppressed) Formula(text == "tagValue('mute')", !holds)
                then modify($n) { setSuppressed(false) } end
                """, hot("remindEvery: 10m, escalate: [{after: 15m, to: alarm}]"))) {
            rig.at(0, "t", 85)
                    .at(1, "mute", true)
                    .at(44, "mute", false)
                    .at(45, "mute", true)
                    .at(99, "mute", false);
            assertThat(rig.at(110).told())
                    .containsExactly("0 raised hot", "44 escalated hot", "99 reminded hot", "109 reminded hot");
        }
    }

    @Test
    void aRuleThatKeepsLoweringTheSeverityEndsNoInstantInALoop() {
        try (Rig rig = Rig.of(
                "rule calm when $n : Notification(severity != Severity.INFO) then modify($n) { setSeverity(Severity.INFO) } end",
                hot("escalate: [{after: 5m, to: alarm}, {when: tagValue('t') > 95, to: critical}]"))) {
            assertThat(rig.at(0, "t", 85).at(9, "t", 99).at(10, "t", 20).told())
                    .containsExactly("0 raised hot", "10 cleared hot");
        }
    }

    @Test
    void anEditTakesOverTheTimersAndTheLatchOfWhatIsRaised() {
        try (Rig rig = Rig.ofConditions(hot("latch: true, clearMessage: \"Back to #{tag('t')}\""))) {
            rig.at(0, "t", 85).at(10, "t", 40).at(30, "t", 30);
            rig.session.reload(Conditions.parse(
                    "a", hot("latch: true, escalate: [{after: 15m, to: alarm}, {when: tagValue('u'), to: critical}]")));
            rig.at(40, "u", true).session.reload(Conditions.parse("b", hot("severity: warning")));
            assertThat(rig.told()).containsExactly("0 raised hot", "30 escalated hot", "40 cleared hot");
            assertThat(rig.events.get(2))
                    .extracting(NotificationEvent::reason, NotificationEvent::message, NotificationEvent::severity)
                    .containsExactly(NotificationEvent.Reason.RECOVERED, "Back to 40", Severity.ALARM);
        }
    }

    @Test
    void aStepThatWasEditedInADowntimeIsNotTakenForAClearWhen() {
        MemoryStore store = new MemoryStore();
        String step = "escalate: [{when: 'conditionHoldsFor(tagValue(\"u\"), 10m)', to: critical}]";
        saving(store, 0, hot(step)).at(0, "t", 85, "u", true).at(1, "t", null).close();
        try (Rig rig = saving(store, 30, hot("severity: warning"))) {
            assertThat(rig.at(31).told()).containsExactly("10 escalated hot");
        }
    }

    @Test
    void aDowntimePassesUnderTheTimersAndLatchThatWereSaved() {
        MemoryStore store = new MemoryStore();
        saving(store, 0, hot("latch: true"))
                .at(0, "t", 85)
                .at(1, "t", 20)
                .at(100)
                .close();
        try (Rig edited = saving(store.copy(), 200, hot("latch: true, escalate: [{after: 15m, to: alarm}]"));
                Rig removed = saving(store.copy(), 200, "conditions: {}")) {
            assertThat(edited.at(201).told()).containsExactly("200 escalated hot");
            assertThat(removed.at(201).told()).containsExactly("200 cleared hot");
            assertThat(removed.events.get(0).reason()).isEqualTo(NotificationEvent.Reason.CONDITION_REMOVED);
        }
    }

    @Test
    void aFormulaStepAppliesOnceWhateverRulesHaveMadeOfTheSeverity() {
        String yaml = hot("escalate: [{when: tagValue('t') > 95, to: critical}]");
        try (Rig calmed = Rig.of("""
                rule grave when $n : Notification(severity == Severity.WARNING, !acknowledged) then modify($n) { setSeverity(Severity.CRITICAL) } end
                rule calm when $n : Notification(severity == Severity.CRITICAL, acknowledged) then modify($n) { setSeverity(Severity.WARNING) } end
                """, yaml);
                Rig lowered = Rig.of(
                        "rule once when $n : Notification(condition == \"hot\") then modify($n) { setSeverity(Severity.INFO) } end",
                        yaml)) {
            calmed.session.acknowledge(only(calmed.at(0, "t", 85)).getId());
            assertThat(calmed.at(5, "t", 99).told()).containsExactly("0 raised hot", "5 escalated hot");
            assertThat(only(calmed).isAcknowledged()).isFalse();
            assertThat(lowered.at(0, "t", 99).at(5, "t", 98).told()).containsExactly("0 raised hot");
        }
    }

    @Test
    void retiringEndsALatchWithoutItsClearMessage() {
        try (Rig rig = Rig.ofConditions(
                "conditions: {hot: {when: \"tagValue('{p}/t') > 80\", latch: true, clearMessage: Fine}}")) {
            rig.at(0, "A/t", 85).at(1, "A/t", 20).session.retire(Map.of("p", "A"));
            assertThat(rig.events.get(1))
                    .extracting(NotificationEvent::reason, NotificationEvent::message)
                    .containsExactly(NotificationEvent.Reason.DEVICE_RETIRED, "hot");
        }
    }

    @Test
    void javaSaysTheSameAsYaml() {
        Condition read = Conditions.parse(
                        "c",
                        hot(
                                "latch: true, remindEvery: 1h, clearMessage: Fine, escalate: [{after: 15m, to: alarm}, {when: tagValue('u'), to: critical}]"))
                .conditions()
                .get(0);
        Condition made = Condition.of("hot", "tagValue('t') > 80")
                .withLatch(true)
                .withRemindEvery(Duration.ofHours(1))
                .withClearMessage("Fine")
                .withEscalate(List.of(
                        Condition.Escalation.after(Duration.ofMinutes(15), Severity.ALARM),
                        Condition.Escalation.when("tagValue('u')", Severity.CRITICAL)))
                .withMessage("Hot");
        assertThat(List.of(made.latch(), made.remindEvery(), made.clearMessage(), made.escalate()))
                .isEqualTo(List.of(true, read.remindEvery(), read.clearMessage(), read.escalate()));
        assertThat(read.escalate()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            escalate: [{after: 5m}]                                  | has 'to', and one of 'after' and 'when'
            escalate: [{after: 5m, when: 'true', to: alarm}]         | has 'to', and one of 'after' and 'when'
            escalate: {after: 5m, to: alarm}                         | 'escalate' must be a list
            escalate: [{after: 0s, to: alarm}]                       | 'after' must be from 1ms
            escalate: [{after: 5m, to: warning}]                     | must raise the severity
            escalate: [{when: "tagValue('{p}/t') > 9", to: alarm}]   | 'when' has no placeholder {p}
            escalate: [{when: 1 + 1, to: alarm}]                     | boolean
            remindEvery: 0s                                          | 'remindEvery' must be from 1ms
            latch: yes                                               | 'latch' must be true or false
            clearMessage: "#{T(System).exit(1)}"                     | conditions.yaml:1
            """)
    void mistakesAreRefusedInPlace(String keys, String cause) {
        assertThatThrownBy(() -> Rig.rulebase("", hot(keys)))
                .isInstanceOf(FormulaException.class)
                .hasMessageContaining("conditions.yaml:1")
                .hasMessageContaining(cause);
    }

    @Test
    void randomLivesAgreeWithAModelThatLooksAtEveryMinute() {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            Model model = new Model(random);
            List<String> told = new ArrayList<>();
            MemoryStore store = new MemoryStore();
            Rig rig = saving(store, 0, model.yaml());
            for (int now = 0; now < 80; now++) {
                Integer reading = Arrays.asList(20, 85, 85, 99, null).get(random.nextInt(5));
                boolean reads = now == 0 || random.nextInt(7) == 0;
                model.reach(now, reads ? reading : model.value);
                if (reads) {
                    rig.at(now, "t", reading);
                }
                int action = random.nextInt(30);
                if (action < 2) {
                    FormulaSession session = rig.at(now).session;
                    session.notifications().forEach(raised -> session.acknowledge(raised.getId()));
                    model.acknowledge(now);
                } else if (action == 2) {
                    int until = now + random.nextInt(15);
                    rig.at(now).session.shelve("hot", Map.of(), minute(until));
                    model.shelve(now, until);
                }
                if (now == 79 || random.nextInt(8) == 0) {
                    rig.at(now)
                            .events
                            .forEach(event -> told.add(
                                    event.time().getEpochSecond() / 60 + " " + event.what() + " " + event.severity()));
                    store = store.copy();
                    rig.close();
                    rig = saving(store, now, model.yaml());
                }
            }
            rig.close();
            assertThat(told).as("seed %d: %s", seed, model.yaml()).isEqualTo(model.told);
        }
    }

    /** The manual's rules for one condition, with no timers. */
    private static final class Model {
        final List<String> told = new ArrayList<>();
        Integer value;

        private final boolean latch;
        private final int remindEvery;
        private final int after;
        private final Severity afterTo;
        private final Severity whenTo;
        private Severity severity;
        private Severity severityTold;
        private String heldClear;
        private boolean acknowledged;
        private boolean recovered;
        private boolean stepped;
        private boolean owed;
        private int raisedAt;
        private int toldAt;
        private int shelvedUntil = -1;

        Model(Random random) {
            latch = random.nextBoolean();
            remindEvery = 1 + random.nextInt(12);
            after = 1 + random.nextInt(12);
            afterTo = random.nextBoolean() ? Severity.ALARM : Severity.CRITICAL;
            whenTo = random.nextBoolean() ? Severity.ALARM : Severity.CRITICAL;
        }

        String yaml() {
            return hot(
                    "latch: %s, remindEvery: %dm, escalate: [{after: %dm, to: %s}, {when: tagValue('t') > 95, to: %s}]"
                            .formatted(latch, remindEvery, after, afterTo, whenTo));
        }

        void reach(int now, Integer reading) {
            value = reading;
            owed |= shelvedUntil == now;
            recovered = value == null ? recovered : value <= 80;
            if (severity == null && value != null && !recovered) {
                severity = Severity.WARNING;
                severityTold = null;
                stepped = false;
                acknowledged = false;
                owed = true;
                raisedAt = now;
            }
            clearIfOver(now);
            if (severity != null && value != null && value > 95 && !stepped) {
                stepped = true;
                acknowledged &= whenTo.compareTo(severity) < 0;
                severity = Collections.max(List.of(severity, whenTo));
            }
            if (severity != null && !acknowledged && now == raisedAt + after && afterTo.compareTo(severity) > 0) {
                severity = afterTo;
            }
            tell(now);
        }

        void acknowledge(int now) {
            acknowledged = true;
            clearIfOver(now);
            tell(now);
        }

        void shelve(int now, int until) {
            owed |= until == now && shelvedUntil > now;
            shelvedUntil = until;
            tell(now);
        }

        private void clearIfOver(int now) {
            if (severity != null && recovered && (!latch || acknowledged)) {
                heldClear = severityTold == null ? heldClear : now + " cleared " + severity;
                severity = null;
            }
        }

        private void tell(int now) {
            if (now < shelvedUntil) {
                return;
            }
            if (heldClear != null) {
                told.add(heldClear);
                heldClear = null;
            }
            if (severity != null
                    && (owed || severity != severityTold || (!acknowledged && now >= toldAt + remindEvery))) {
                told.add(
                        now + (owed ? " raised " : severity != severityTold ? " escalated " : " reminded ") + severity);
                severityTold = severity;
                owed = false;
                toldAt = now;
            }
        }
    }
}
