package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;

/** A source's backlog after a restart, its notes, and the tags of the session's own health. */
class CatchUpTest {
    private static final String RULES = """
            tags: {"{p}/t": {maxAge: 3m}}
            conditions:
              silent: {when: 'tagIsNAFor("{p}/t", 1m)'}
              open: {when: 'conditionHoldsFor(tagValue("door"), 10m)'}
            """;

    private MemoryStore store = new MemoryStore();
    private ReadingSource source;

    private Rig start(long minute) {
        return start(new Rig(), minute, RULES);
    }

    private Rig start(Rig rig, long minute, String yaml) {
        rig.options.stateStore(store).catchUp("broker", Duration.ofMinutes(5));
        source = rig.start(Rig.rulebase("", yaml), minute(minute)).session.source("broker");
        return rig;
    }

    private void give(Integer minute, String tag, Object value) {
        source.add(minute == null ? null : minute(minute), Collections.singletonMap(tag, value));
        source.commit();
    }

    /** Keeps what is durable, as a crash would. */
    private void crash(Rig rig) {
        assertThat(source.awaitSaved(Duration.ofSeconds(30))).isTrue();
        store = store.copy();
        rig.close();
    }

    @Test
    void theDowntimesDeadlinesSeeItsReadings() {
        start(0).at(0, "A/t", 1, "B/t", 1, "door", true).close();
        try (Rig rig = start(20)) {
            assertThat(rig.at(21).session.stats().catchingUp()).containsExactly("broker");
            assertThat(source.behindSince()).isEqualTo(minute(0));
            IntStream.rangeClosed(1, 21).forEach(minute -> give(minute, "A/t", 1));
            give(9, "door", false);
            assertThat(rig.at(21).events).isEmpty();
            source.caughtUp();
            assertThat(rig.at(21).told()).containsExactly("4 raised silent B");
            assertThat(rig.session.stats().catchingUp()).isEmpty();
            assertThat(rig.faults).isEmpty();
        }
    }

    @Test
    void aFirstStartHoldsNothingBack() {
        try (Rig rig = start(0)) {
            assertThat(source.behindSince()).isNull();
            give(null, "door", true);
            assertThat(rig.at(10).told()).containsExactly("10 raised open");
        }
    }

    @Test
    void unstampedReadingsAreSpreadFromWhenTheSessionLastRanAndOutlastACrash() {
        start(0).at(0, "door", false).at(60).close();
        Rig interrupted = start(70);
        give(null, "other", 1);
        give(null, "door", true);
        crash(interrupted);
        try (Rig rig = start(100)) {
            give(null, "other", 2);
            source.caughtUp();
            assertThat(rig.at(100).told()).containsExactly("90 raised open");
            assertThat(rig.session.stats().queuedReadings()).isZero();
        }
        assertThat(store.records.keySet()).noneMatch(key -> key.startsWith("r"));
    }

    @Test
    void anUnstampedReadingStaysInOrderWithTheStampedOnesOfItsTag() {
        start(0).at(10, "door", false, "x", 0).close();
        try (Rig rig = start(70)) {
            give(null, "door", null);
            give(10, "door", true);
            give(69, "x", 1);
            give(null, "x", 2);
            source.caughtUp();
            assertThat(rig.at(70).told()).containsExactly("20 raised open");
            assertThat(rig.session.value("x")).isEqualTo(2.0);
        }
    }

    @Test
    void readingsFromASlowClockAreSpreadToo() {
        start(100).at(100, "x", 0).close();
        try (Rig rig = start(120)) {
            IntStream.range(40, 60).forEach(minute -> give(minute, "A/t", 1));
            source.caughtUp();
            assertThat(rig.at(120).session.value("A/t")).isEqualTo(1.0);
            assertThat(rig.events).isEmpty();
        }
    }

    @Test
    void aSessionThatSavesAsItFiresNotesThatItRuns() {
        Rig quiet = new Rig();
        quiet.options.saveInterval(Duration.ZERO);
        start(quiet, 0, RULES).at(0, "door", false).at(60);
        store = store.copy();
        quiet.close();
        try (Rig rig = start(61)) {
            assertThat(rig.session.source("broker").behindSince()).isEqualTo(minute(60));
        }
    }

    @Test
    void anAcknowledgementDoesNotWaitForTheSource() {
        start(0).at(0, "door", true).at(10).close();
        try (Rig rig = start(20)) {
            rig.session.acknowledge(rig.session.notifications().get(0).getId());
        }
        try (Rig rig = start(21)) {
            assertThat(rig.session.notifications()).singleElement().matches(Notification::isAcknowledged);
        }
    }

    @Test
    void timeRunsOnWhenASourceTakesTooLong() {
        start(0).at(0, "door", true).close();
        try (Rig rig = start(20)) {
            assertThat(rig.at(24).events).isEmpty();
            assertThat(rig.at(25).told()).containsExactly("10 raised open");
            assertThat(rig.faults).singleElement().asString().contains("\"broker\" has not caught up within 5m");
        }
    }

    @Test
    void timeRunsOnWhenTheBacklogFillsTheQueue() {
        start(0).at(0, "door", true).close();
        Rig rig = new Rig();
        rig.options.limits(Limits.defaults().with(Limit.MAX_QUEUED_READINGS, 3));
        try (rig) {
            start(rig, 20, RULES);
            IntStream.rangeClosed(1, 9).forEach(minute -> give(minute, "x", minute));
            assertThat(rig.at(20).session.value("x")).isEqualTo(9.0);
            assertThat(rig.faults).singleElement().asString().contains("maxQueuedReadings = 3");
        }
    }

    @Test
    void editsCommandsAndOtherReadingsComeAfterTheDowntime() {
        start(0).at(0, "door", true).close();
        try (Rig rig = start(new Rig(), 20, RULES + "  added: {when: 'tagValue(\"door\")'}")) {
            rig.session.accept("door", false);
            rig.session.reload(Conditions.parse("edit", RULES));
            source.caughtUp();
            assertThat(rig.at(21).told()).containsExactly("10 raised open", "20 cleared open");
        }
    }

    @Test
    void aBacklogIsNotLostToAStartThatWaitsForNoSource() {
        start(0).at(0, "door", true).close();
        Rig interrupted = start(20);
        give(5, "door", false);
        crash(interrupted);
        try (Rig rig = new Rig()) {
            rig.options.stateStore(store);
            assertThat(rig.start(Rig.rulebase("", RULES), minute(30))
                            .at(30)
                            .session
                            .value("door"))
                    .isEqualTo(false);
            assertThat(rig.events).isEmpty();
        }
    }

    @Test
    void notesAreSavedWithTheirCommitAndTheOldestGiveWay() {
        Rig first = new Rig();
        first.options.limits(Limits.defaults().with(Limit.MAX_SOURCE_NOTES, 2));
        start(first, 0, RULES);
        Stream.of("a", "b", "a", "c").forEach(key -> source.remember(key, key + "!"));
        give(null, "x", 1);
        source.remember("a", "never committed");
        crash(first);
        try (Rig rig = start(1)) {
            assertThat(Stream.of("a", "b", "c").map(source::recall)).containsExactly("a!", null, "c!");
            assertThat(rig.session.source("other").recall("a")).isNull();
            source.caughtUp();
            assertThat(rig.at(1).session.value("x")).isEqualTo(1.0);
        }
    }

    @Test
    void aFailingStoreIsATagThatStartsNoDeviceAndHoldsUpNoSource() {
        Rig rig = new Rig();
        rig.options.saveInterval(Duration.ZERO).tellUnsavedAfter(Duration.ZERO);
        try (rig) {
            start(rig, 0, """
                    conditions:
                      unsaved: {when: '!tagValue("$formula/state/saving")'}
                      any: {when: 'tagValue("{*tag}") === true'}
                    """);
            assertThat(rig.at(0).session.value("$formula/state/saving")).isEqualTo(true);
            store.full = true;
            give(null, "x", 1);
            rig.at(1).at(2);
            assertThat(source.awaitSaved(Duration.ZERO)).isTrue();
            store.full = false;
            assertThat(rig.at(3).at(4).events)
                    .extracting(NotificationEvent::condition, NotificationEvent::isRaised)
                    .containsExactly(tuple("unsaved", true), tuple("unsaved", false));
        }
    }
}
