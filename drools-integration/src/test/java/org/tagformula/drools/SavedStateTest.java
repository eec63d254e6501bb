package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

class SavedStateTest {
    private static final String HIGH = "conditions:\n  high:\n    when: " + HOLD + "\n";

    private final MemoryStore store = new MemoryStore();

    private static Rig run(StateStore store, long startMinute, String drl, String yaml) {
        Rig rig = new Rig();
        rig.options.stateStore(store);
        return rig.start(Rig.rulebase(drl, yaml), minute(startMinute));
    }

    @Test
    void aHoldSurvivesARestartAndItsEpisodeIsToldOnce(@TempDir Path folder) {
        try (Rig rig = run(StateStore.directory(folder), 0, "", HIGH)) {
            assertThat(rig.at(0, "x", 11).at(2).told()).isEmpty();
        }
        String id;
        try (Rig rig = run(StateStore.directory(folder), 3, "", HIGH)) {
            assertThat(rig.at(5).told()).containsExactly("5 raised high");
            id = rig.events.get(0).notificationId();
        }
        try (Rig rig = run(StateStore.directory(folder), 6, "", HIGH)) {
            assertThat(rig.at(7, "x", 9).at(60).told()).containsExactly("7 cleared high");
            assertThat(rig.events.get(0).notificationId()).isEqualTo(id);
        }
    }

    @Test
    void theDowntimesDeadlinesAreHandledInOrderAndValuesExpire() {
        String yaml = HIGH + "    clearWhen: tagIsNAFor('x', 1m)\ntags: {x: {maxAge: 10m}}";
        try (Rig rig = run(store, 0, "", yaml)) {
            rig.at(0, "x", 11).at(1);
        }
        try (Rig rig = run(store, 60, "", yaml)) {
            assertThat(rig.at(60).told()).containsExactly("5 raised high", "11 cleared high");
        }
    }

    @Test
    void rulesEditedDuringTheDowntimeAreALiveEditAtTheRestart() {
        String when = "  %s:\n    when: " + HOLD.replace("5m", "%s") + "\n";
        try (Rig rig = run(
                store,
                0,
                "",
                "conditions:\n" + when.formatted("respaced", "5m") + when.formatted("changed", "4h")
                        + when.formatted("raised", "1m") + when.formatted("pending", "6m"))) {
            rig.at(0, "x", 11).at(2);
        }
        try (Rig rig = run(
                store,
                10,
                "",
                "conditions:\n" + when.formatted("respaced", "300s") + when.formatted("changed", "2m")
                        + when.formatted("added", "3m"))) {
            assertThat(rig.at(60).told())
                    .containsExactly("5 raised respaced", "10 cleared raised", "12 raised changed", "13 raised added");
        }
    }

    @Test
    void aRuleCanTellARestoredMatchFromANewOne() {
        String drl = """
                rule f when $f : formula(%s) then log.add("formula " + $f.isRestored() + " " + $f.getSince()); end
                rule n when $n : Notification() then log.add("notification " + $n.isRestored()); end
                rule h when $h : HoldsFor(holds) then log.add("hold " + $h.isRestored()); end
                rule fresh when not formula(%1$s) then log.add("not"); end
                """.formatted(HOLD);
        try (Rig rig = run(store, 0, drl, HIGH)) {
            rig.at(0, "x", 11).at(6);
        }
        try (Rig rig = run(store, 9, drl, HIGH)) {
            assertThat(rig.at(9).log)
                    .containsExactlyInAnyOrder("formula true " + minute(5), "notification true", "hold true");
            rig.log.clear();
            assertThat(rig.at(10, "x", 9).at(11, "x", 11).at(60).log)
                    .containsExactlyInAnyOrder(
                            "not", "formula false " + minute(16), "notification false", "hold false");
        }
    }

    @Test
    void aCrashAtAnyMomentChangesNothing() {
        Rulebase rulebase = Rig.rulebase("", """
                tags: {"{p}/x": {maxAge: 30m}}
                conditions:
                  high: {when: "conditionHoldsFor(tagValue('{p}/x') > 40, 7m)", message: "#{tag('{p}/x')}"}
                  wide: {when: "maxChange(tagValue('{p}/x'), 150m) > 70", clearWhen: "maxChange(tagValue('{p}/x'), 150m) < 60"}
                  dead: {when: "conditionHoldsFor(tagIsNAFor('{p}/x', 2m), 1m)", each: [{p: C}]}
                """);
        for (int seed = 0; seed < 4; seed++) {
            List<Object> unbroken = history(rulebase, seed, new Random(0), Integer.MAX_VALUE);
            assertThat(unbroken).filteredOn(NotificationEvent.class::isInstance).hasSizeGreaterThan(10);
            assertThat(history(rulebase, seed, new Random(seed), 6)).isEqualTo(unbroken);
        }
    }

    /** Returns the events and the states along a random history, of which about one step in so many ends in a crash. */
    private static List<Object> history(Rulebase rulebase, int seed, Random crashes, int stepsPerCrash) {
        Random random = new Random(seed);
        List<Object> seen = new ArrayList<>();
        MemoryStore store = new MemoryStore();
        Rig rig = null;
        for (int step = 0, level = 0; step < 600; step++) {
            if (rig == null || crashes.nextInt(stepsPerCrash) == 0) {
                store = store.copy();
                Optional.ofNullable(rig).ifPresent(Rig::close);
                rig = new Rig();
                rig.options
                        .stateStore(store)
                        .saveInterval(Duration.ZERO)
                        .allowedLateness(Duration.ofMinutes(seed % 2 * 3));
                rig.start(rulebase, minute(Math.max(0, step - 1)));
            }
            level += step / 100 % 2 == 0 ? random.nextInt(3) : -random.nextInt(3);
            rig.at(
                    step,
                    random.nextInt(9) == 0 ? "B/x" : "A/x",
                    random.nextInt(25) == 0 ? null : level + random.nextDouble());
            operate(rig.session, random.nextInt(40), step);
            rig.events.stream()
                    .sorted(Comparator.comparing(NotificationEvent::eventId))
                    .forEach(seen::add);
            rig.events.clear();
            seen.add(rig.session.formulas(99).stream()
                    .map(Object::toString)
                    .sorted()
                    .toList());
            seen.add(rig.session.notifications().stream()
                    .map(n -> n.getId() + n.isAcknowledged() + n.isStale() + n.getShelvedUntil())
                    .sorted()
                    .toList());
        }
        rig.session.reload(Conditions.NONE);
        assertThat(store.records.keySet()).allMatch(key -> key.matches("[notrux]\\d+"));
        assertThat(rig.faults).isEmpty();
        rig.close();
        return seen;
    }

    private static void operate(FormulaSession session, int choice, int step) {
        if (choice == 0) {
            session.shelve("high", Map.of("p", "A"), minute(step + 9));
        } else if (choice == 1) {
            session.notifications().forEach(notification -> session.acknowledge(notification.getId()));
        } else if (choice == 2) {
            session.retire(Map.of("p", "B"));
        }
    }

    @Test
    void savingCostsWhatChangedAndNotWhatThereIs() {
        Rig rig = new Rig();
        rig.options.stateStore(store).saveInterval(Duration.ZERO);
        try (rig) {
            rig.start("", "conditions: {wide: {when: \"maxChange(tagValue('{p}/x'), 1d) > 9999\"}}");
            IntStream.range(0, 500).forEach(device -> rig.session.accept(device + "/x", 1));
            IntStream.range(0, 1_200).forEach(minute -> rig.at(minute, "0/x", minute));
            long before = store.bytesSaved.get();
            rig.at(1_200, "0/x", 1_200);
            assertThat(store.bytesSaved.get() - before).isBetween(1L, 1_000L);
        }
    }

    @Test
    void nobodyIsToldBeforeTheEventIsDurableAndAFailingStoreIsCaughtUp() {
        try (Rig rig = run(store, 0, "", HIGH)) {
            rig.at(0, "x", 11);
            store.full = true;
            assertThat(rig.at(6, "x", 9).told()).isEmpty();
            assertThat(rig.session.stats().storeFailure()).contains("No space left");
            assertThat(rig.session.stats().undeliveredEvents()).isEqualTo(2);
            store.full = false;
            assertThat(rig.session.awaitDelivery(Duration.ofSeconds(30))).isTrue();
            assertThat(rig.told()).containsExactly("5 raised high", "6 cleared high");
            assertThat(rig.session.stats().storeFailure()).isNull();
            assertThat(rig.faults).hasSize(1);
        }
    }

    @Test
    void aSubscriberIsRetriedInOrderAndAcrossARestartWhileOthersGoOn() {
        List<String> tried = new CopyOnWriteArrayList<>();
        Rig first = new Rig();
        first.options.stateStore(store).drainTimeout(Duration.ZERO).subscribe("pager", event -> {
            tried.add(event.eventId());
            throw new IOException("no route");
        });
        try (first) {
            assertThat(first.start("", HIGH).at(0, "x", 11).at(6, "x", 9).told())
                    .hasSize(2);
            await().until(() -> tried.size() > 1);
        }
        assertThat(tried).containsOnly(first.events.get(0).eventId());

        List<NotificationEvent> paged = new CopyOnWriteArrayList<>();
        Rig second = new Rig();
        second.options.stateStore(store).subscribe("pager", paged::add);
        second.start("", HIGH).close();
        assertThat(paged).isEqualTo(first.events);
        assertThat(second.events).isEmpty();
        assertThat(store.records.keySet()).noneMatch(key -> key.startsWith("e"));
    }

    @Test
    void aDamagedMissingOrNewerRecordIsRefusedAndLeftAlone() {
        try (Rig rig = run(store, 0, "", HIGH)) {
            rig.at(0, "x", 11);
        }
        Map<String, Consumer<Map<String, byte[]>>> harms = Map.of(
                "is damaged", records -> records.compute("n0", (key, bytes) -> Arrays.copyOf(bytes, bytes.length + 1)),
                "format version 2, which is newer", records -> records.put("n0", new byte[] {2, 0, 0, 0, 0, 0}),
                "is missing", records -> records.keySet().removeIf(key -> key.startsWith("c")));
        harms.forEach((message, harm) -> {
            MemoryStore harmed = store.copy();
            harm.accept(harmed.records);
            assertThatThrownBy(() -> run(harmed, 1, "", HIGH))
                    .isInstanceOf(StateException.class)
                    .hasMessageContaining(message);
            assertThat(harmed.bytesSaved).hasValue(0);
        });
    }
}
