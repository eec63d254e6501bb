package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.drools.state.StateStore;

class ChannelBacklogTest {
    private static final Rulebase RULES = Rig.rulebase("""
            rule calm when $n : Notification(severity == Severity.CRITICAL) Formula(text == "tagValue('calm')", holds)
            then modify($n) { setSeverity(Severity.INFO) } end
            """, """
            conditions:
              high: {when: 'tagValue("{d}/x") > 10', escalate: [{when: 'tagValue("{d}/x") > 90', to: critical}]}
              nag: {when: tagValue("nag"), remindEvery: 1m, severity: critical}
            """);

    @TempDir
    Path folder;

    private Rig start(long minutes, Receiver receiver) {
        return start(new Rig(), minutes, receiver);
    }

    private Rig start(Rig rig, long minutes, Receiver receiver) {
        rig.options
                .stateStore(StateStore.directory(folder))
                .drainTimeout(Duration.ZERO)
                .subscribe("ops", receiver);
        return rig.start(RULES, minute(minutes));
    }

    private static Receiver down() {
        Receiver receiver = new Receiver();
        receiver.works = false;
        return receiver;
    }

    private static Rig limited(Limit limit, long most) {
        Rig rig = new Rig();
        rig.options.limits(Limits.defaults().with(limit, most));
        return rig;
    }

    private static void drain(Rig rig) {
        assertThat(rig.session.awaitDelivery(Duration.ofSeconds(30))).isTrue();
    }

    private static Map<String, Integer> all(int devices, int value) {
        Map<String, Integer> readings = new LinkedHashMap<>();
        IntStream.range(0, devices).forEach(device -> readings.put(device + "/x", value));
        return readings;
    }

    @Test
    void aCriticalOneOvertakesAFloodThatWaitsInTheStoreAndTakesItsOwnPastAlong() {
        try (Rig rig = start(limited(Limit.MAX_UNDELIVERED_EVENTS, 100), 0, down())) {
            rig.session.advanceTo(minute(1), all(1_000, 20));
            rig.at(2, "700/x", 0).at(3, "700/x", 20).at(4, "700/x", 99);
        }
        Receiver receiver = new Receiver();
        try (Rig rig = start(limited(Limit.MAX_UNDELIVERED_EVENTS, 100), 5, receiver)) {
            drain(rig);
        }
        assertThat(receiver.heard())
                .startsWith(
                        "raised high 700",
                        "cleared high 700",
                        "raised high 700",
                        "escalated high 700",
                        "raised high 0",
                        "raised high 1")
                .hasSize(1_003);
        assertThat(receiver.events).doesNotHaveDuplicates();
    }

    @Test
    void aDeadChannelDelaysNoOther() {
        Receiver alive = new Receiver();
        Receiver dead = down();
        Rig both = new Rig();
        both.options.subscribe("chat", alive);
        try (Rig rig = start(both, 0, dead)) {
            rig.at(1, "A/x", 20).at(2, "A/x", 0);
            dead.awaitFailure();
            while (alive.feed.join().waiting() > 0) {
                dead.awaitFailure();
            }
            assertThat(alive.heard()).containsExactly("raised high A", "cleared high A");
            assertThat(rig.session.stats().undeliveredEvents()).isEqualTo(2);
        }
    }

    @Test
    void aClearFollowsItsRaiseThroughARestartAndAChangeOfFilter() {
        Receiver first = new Receiver();
        first.filter = new Channel.Filter(Severity.ALARM, Set.of());
        try (Rig rig = start(0, first)) {
            drain(rig.at(1, "A/x", 20, "B/x", 20).at(2, "A/x", 99).at(3, "calm", true));
        }
        Receiver second = new Receiver();
        second.filter = new Channel.Filter(Severity.INFO, Set.of("nag"));
        try (Rig rig = start(4, second)) {
            drain(rig.at(5, "A/x", 0, "B/x", 0));
        }
        Receiver third = new Receiver();
        try (Rig rig = start(6, third)) {
            drain(rig.at(7));
            assertThat(third.raisedAtStart.join()).isEmpty();
        }
        assertThat(first.heard()).containsExactly("escalated high A");
        assertThat(second.raisedAtStart.join()).isEqualTo(first.events);
        assertThat(second.heard()).containsExactly("cleared high A");
    }

    @Test
    void withNoRoomOnlyWholeEpisodesOfWhichItKnowsNothingAreDropped() {
        Receiver receiver = new Receiver();
        try (Rig rig = start(limited(Limit.MAX_STORED_EVENTS, 20), 0, receiver)) {
            drain(rig.at(0, "told/x", 20));
            receiver.works = false;
            rig.at(1, "stays/x", 20).at(2, "told/x", 0).at(3, "grave/x", 99).at(4, "grave/x", 0);
            receiver.awaitFailure();
            IntStream.range(5, 105).forEach(time -> rig.at(time, "chatter/x", time % 2 * 20));
            receiver.works = true;
            drain(rig);
            assertThat(rig.session.stats().droppedEvents())
                    .isEqualTo(105 - receiver.events.size())
                    .isGreaterThan(70);
            assertThat(rig.faults).anyMatch(fault -> fault.contains("dropped for the subscriber \"ops\""));
        }
        assertThat(receiver.heard())
                .contains("raised high stays", "cleared high told", "raised high grave", "cleared high grave");
        assertThat(String.join(
                        ",",
                        receiver.heard().stream()
                                .filter(event -> event.endsWith("chatter"))
                                .toList()))
                .matches("(raised high chatter,cleared high chatter,?)+");
    }

    @Test
    void aFailingChannelGathersNoReminders() {
        Receiver receiver = down();
        try (Rig rig = start(0, receiver)) {
            rig.at(0, "nag", true);
            receiver.awaitFailure();
            rig.at(50);
            receiver.works = true;
            drain(rig);
            drain(rig.at(51));
        }
        assertThat(receiver.heard()).containsExactly("raised nag", "reminded nag");
    }

    @Test
    void remindersWaitForNewsOfAnySeverity() {
        Receiver receiver = new Receiver();
        try (Rig rig = start(0, receiver)) {
            drain(rig.at(0, "nag", true));
            receiver.works = false;
            rig.at(1).at(1, "A/x", 20);
            receiver.awaitFailure();
            receiver.works = true;
            drain(rig);
        }
        assertThat(receiver.heard()).containsExactly("raised nag", "raised high A", "reminded nag");
    }

    @Test
    void aDeadSubscribersRemindersAreBounded() {
        Rig limited = limited(Limit.MAX_UNDELIVERED_EVENTS, 20);
        limited.options.drainTimeout(Duration.ZERO).subscribe("plain", event -> {
            throw new IOException("no route");
        });
        try (Rig rig = limited.start(RULES)) {
            assertThat(rig.at(0, "nag", true).at(200).session.stats().undeliveredEvents())
                    .isBetween(1L, 25L);
            assertThat(rig.events).hasSize(201);
        }
    }

    @Test
    void theEventsOfAChannelThatIsGoneAreReportedOnce() {
        start(0, down()).at(1, "A/x", 20).close();
        List<String> faults = new ArrayList<>();
        for (int run = 0; run < 2; run++) {
            try (Rig rig = new Rig()) {
                rig.options.stateStore(StateStore.directory(folder));
                faults.addAll(rig.start(RULES, minute(2)).at(2).faults);
            }
        }
        assertThat(faults)
                .singleElement()
                .asString()
                .contains("1 events that waited for the subscriber \"ops\" are dropped");
    }

    @Test
    void aRefusalIsInTheHistory() {
        Receiver receiver = new Receiver();
        try (Rig rig = start(0, receiver)) {
            drain(rig.at(1, "A/x", 20));
            receiver.feed.join().refused(receiver.events.get(0), "ops", "400 bad label");
            assertThat(rig.session.history(HistoryQuery.latest(1)))
                    .extracting(HistoryEntry::what, HistoryEntry::by, HistoryEntry::comment, HistoryEntry::device)
                    .containsExactly(tuple(HistoryEntry.What.REFUSED, "ops", "400 bad label", Map.of("d", "A")));
        }
    }
}
