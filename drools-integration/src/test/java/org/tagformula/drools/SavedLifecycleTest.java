package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.state.StateStore;

/**
 * Every later release must open these files. Never write them anew. At minute 20 they were closed with A escalated by its
 * formula and acknowledged, B latched, C's clear held by a shelf, and a channel that had been down since minute 3.
 */
class SavedLifecycleTest {
    private static final Rulebase RULES = Rig.rulebase("", """
            conditions:
              hot:
                when: tagValue("{p}/t") > 80
                escalate: [{after: 30m, to: alarm}, {when: 'tagValue("{p}/t") > 95', to: critical}]
                remindEvery: 25m
                latch: true
                clearMessage: "Back to #{tag('{p}/t')}"
            """);

    @TempDir
    Path folder;

    @Test
    void timersLatchesChannelsAndTheHistoryGoOn() throws IOException {
        try (InputStream state = getClass().getResourceAsStream("/state-v1/lifecycle.log");
                InputStream history = getClass().getResourceAsStream("/state-v1/lifecycle-history.log")) {
            Files.copy(state, folder.resolve("state.log"));
            Files.copy(history, Files.createDirectory(folder.resolve("history")).resolve("1970-01-01.1.log"));
        }
        Receiver ops = new Receiver();
        try (Rig rig = new Rig()) {
            rig.options.stateStore(StateStore.directory(folder)).subscribe("ops", ops);
            rig.start(RULES, minute(21)).at(21);
            assertThat(rig.session.awaitDelivery(Duration.ofSeconds(30))).isTrue();
            assertThat(ops.raisedAtStart.join()).hasSize(3);
            assertThat(ops.heard()).containsExactly("escalated hot A");
            assertThat(rig.session.notifications())
                    .extracting(
                            raised -> raised.getDevice().get("p"),
                            Notification::getAcknowledgedBy,
                            Notification::isLatched)
                    .containsExactlyInAnyOrder(tuple("A", "operator", false), tuple("B", null, true));
            assertThat(rig.session.history(HistoryQuery.latest(99).withDevice(Map.of("p", "A"))))
                    .extracting(entry -> entry.what().label(), HistoryEntry::comment)
                    .containsExactly(tuple("acknowledged", "seen"), tuple("escalated", null), tuple("raised", null));

            rig.at(41).session.notifications().forEach(raised -> rig.session.acknowledge(raised.getId()));
            assertThat(rig.told())
                    .containsExactly("25 reminded hot B", "30 escalated hot B", "8 cleared hot C", "41 cleared hot B");
            assertThat(rig.events.subList(2, 4))
                    .extracting(NotificationEvent::message, NotificationEvent::latestTags)
                    .containsExactly(
                            tuple("Back to 30", Map.of("C/t", 30.0)), tuple("Back to 40", Map.of("B/t", 40.0)));
        }
    }
}
