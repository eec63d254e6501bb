package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.minute;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.state.StateStore;

/** Crashes, failures and calls that come at the worst time. */
class AwkwardMomentsTest {
    private static final Rulebase HIGH = Rig.rulebase(
            "rule seen when Notification() then end", "conditions: {high: {when: \"tagValue('{p}/x') > 10\"}}");

    private final MemoryStore store = new MemoryStore();
    private final Rig rig = new Rig();

    @Test
    void aCrashBetweenTwoReadingsOfOneInstantLosesNeither() {
        AtomicReference<MemoryStore> left = new AtomicReference<>();
        rig.options.stateStore(store).saveInterval(Duration.ofMillis(2));
        try (rig) {
            rig.start(HIGH).at(0, "A/x", 0).drools.addEventListener(new DefaultAgendaEventListener() {
                @Override
                public void beforeMatchFired(BeforeMatchFiredEvent event) {
                    if (event.getMatch().getRule().getName().equals("seen")) {
                        // The raise makes the instance's record the only long one.
                        await().until(() -> store.copy().records.entrySet().stream()
                                .anyMatch(record -> record.getKey().startsWith("i") && record.getValue().length > 80));
                        left.set(store.copy());
                    }
                }
            });
            rig.session.accept("A/x", 11);
            rig.session.accept("A/x", 9);
            rig.session.fire();
        }
        try (Rig restarted = new Rig()) {
            restarted.options.stateStore(left.get());
            assertThat(restarted.start(HIGH).at(1).events).hasSize(2).isEqualTo(rig.events);
        }
    }

    @Test
    void aDeviceThatReturnsWithinAnInstantGetsANewId() {
        try (rig) {
            rig.start(HIGH).at(0, "A/x", 11).session.retire(Map.of("p", "A"));

            assertThat(rig.at(0, "A/x", 11).events)
                    .extracting(NotificationEvent::eventId)
                    .hasSize(3)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void aWaitingReadingStillAppliesAfterALimitIsLowered() {
        rig.options.stateStore(store);
        try (rig) {
            rig.start(HIGH).session.accept(minute(1), Map.of("note", "x".repeat(99), "A/x", 11));
        }
        try (Rig restarted = new Rig()) {
            restarted.options.stateStore(store).limits(Limits.defaults().with(Limit.MAX_STRING_LENGTH, 9));

            assertThat(restarted.start(HIGH).at(2).told()).containsExactly("1 raised high A");
            assertThat(restarted.session.value("note")).isEqualTo("x".repeat(99));
        }
    }

    @Test
    void aPseudoClockThatStartsLongBeforeTheSavedTimeCatchesUpAtOnce() {
        Instant saved = Instant.parse("2026-01-01T00:00:00Z");
        rig.options.stateStore(store);
        try (rig) {
            rig.start(HIGH, saved).session.accept(saved.plusMillis(1), Map.of("A/x", 11));
        }
        try (Rig restarted = new Rig()) {
            restarted.options.stateStore(store);
            restarted.start(HIGH).session.advance(Duration.ofSeconds(1));

            assertThat(restarted.events).extracting(NotificationEvent::time).containsExactly(saved.plusMillis(1));
        }
    }

    @Test
    void aFailedSaveIsTriedAgainThoughThereIsNoSavingThreadAndNoReading() {
        try (FormulaSession session =
                rig.options.stateStore(store).saveInterval(Duration.ZERO).start(HIGH)) {
            store.full = true;
            session.accept("A/x", 11);
            session.fire();
            assertThat(rig.events).isEmpty();

            store.full = false;
            assertThat(session.awaitDelivery(Duration.ofSeconds(30))).isTrue();
            assertThat(rig.events).hasSize(1);
        }
    }

    @Test
    void anErrorFromAStoreASubscriberOrAListenerEndsNoThread() {
        AtomicInteger saves = new AtomicInteger();
        AtomicInteger tries = new AtomicInteger();
        rig.options
                .stateStore(new StateStore() {
                    @Override
                    public void load(BiConsumer<String, byte[]> records) {}

                    @Override
                    public void save(Map<String, byte[]> changes) {
                        failFirst(saves);
                    }
                })
                .subscribe("pager", event -> failFirst(tries))
                .onNotification(event -> failFirst(new AtomicInteger()))
                .onFault(fault -> failFirst(new AtomicInteger()));
        try (rig) {
            rig.start(HIGH).at(0, "A/x", 11).at(1, "A/x", 9);

            assertThat(rig.session.awaitDelivery(Duration.ofSeconds(30))).isTrue();
            assertThat(rig.told()).containsExactly("0 raised high A", "1 cleared high A");
            assertThat(tries).hasValue(3);
        }
    }

    private static void failFirst(AtomicInteger calls) {
        if (calls.getAndIncrement() == 0) {
            throw new Error("not implemented");
        }
    }

    @Test
    void aFaultListenerCanUseTheSessionWhileTheStoreFails() {
        CompletableFuture<String> seen = new CompletableFuture<>();
        CountDownLatch asked = new CountDownLatch(1);
        rig.options.stateStore(store).onFault(fault -> {
            await().until(() -> asked.getCount() == 0);
            rig.session.retire(Map.of("p", "A"));
            seen.complete(rig.session.stats().storeFailure());
        });
        try (rig) {
            rig.start(HIGH).at(0, "A/x", 11);
            store.full = true;
            rig.session.accept("A/x", 12);
            asked.countDown();

            assertThat(seen).succeedsWithin(Duration.ofSeconds(30)).asString().contains("No space left");
        }
    }

    @Test
    void aListenerCanReloadWhileAReloadWaitsForIt() {
        rig.options.stateStore(store).onNotification(event -> {
            if (!event.isRaised()) {
                rig.session.reload(Conditions.NONE);
            }
        });
        try (rig) {
            rig.start(HIGH).at(0, "A/x", 11).session.reload(Conditions.NONE);

            assertThat(rig.told()).containsExactly("0 raised high A", "0 cleared high A");
        }
    }

    @Test
    void aListenerThatClosesTheSessionIsToldOnce() {
        rig.options.stateStore(store).saveInterval(Duration.ZERO).onNotification(event -> rig.session.close());
        rig.attach(HIGH.kieBase(), HIGH.conditions()).session.accept("A/x", 11);
        rig.session.fire();

        assertThat(rig.told()).containsExactly("0 raised high A");
    }

    @Test
    void aDeliveryThatClosingCutsShortIsMadeAgainThoughTheSubscriberReturned() throws InterruptedException {
        CompletableFuture<Thread> courier = new CompletableFuture<>();
        rig.options.stateStore(store).drainTimeout(Duration.ZERO).subscribe("pager", event -> {
            courier.complete(Thread.currentThread());
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
        });
        try (rig) {
            rig.start(HIGH).at(0, "A/x", 11);
            courier.join();
        }
        courier.join().join();
        assertThat(rig.session.stats().undeliveredEvents()).isEqualTo(1);

        CompletableFuture<NotificationEvent> again = new CompletableFuture<>();
        try (Rig restarted = new Rig()) {
            restarted.options.stateStore(store).subscribe("pager", again::complete);
            restarted.start(HIGH);
            assertThat(again).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(rig.events.get(0));
        }
    }

    @Test
    void anInterruptedThreadStillMakesACommandDurableAndDeliversAtClosing() {
        List<NotificationEvent> delivered = new CopyOnWriteArrayList<>();
        FormulaSession session = rig.options
                .stateStore(store)
                .saveInterval(Duration.ofDays(1))
                .subscribe("pager", delivered::add)
                .start(HIGH);
        session.accept("A/x", 11);
        session.fire();

        Thread.currentThread().interrupt();
        session.retire(Map.of("p", "A"));
        List<NotificationEvent> toldByThen = List.copyOf(rig.events);
        session.accept("B/x", 11);
        session.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(toldByThen).hasSize(2);
        assertThat(delivered).hasSize(3);
    }

    @Test
    void aWriterThatNeedsRoomIsRefusedOnceTheDroolsSessionIsGone() {
        rig.options.limits(Limits.defaults().with(Limit.MAX_QUEUED_READINGS, 1));
        try (rig) {
            rig.start(HIGH).session.accept("A/x", 1);
            rig.drools.dispose();

            assertThatThrownBy(() -> rig.session.accept("A/x", 2)).hasMessageContaining("disposed of");
        }
    }

    @Test
    void aSecondStartFromOneBuilderLeavesTheFirstItsLock(@TempDir Path folder) {
        rig.options.stateStore(StateStore.directory(folder));
        try (rig) {
            rig.start(HIGH);

            assertThatThrownBy(() -> rig.options.start(HIGH)).hasMessageContaining("is using it");
            assertThatThrownBy(() -> TagFormula.session()
                            .stateStore(StateStore.directory(folder))
                            .start(HIGH))
                    .hasMessageContaining("is using it");
        }
    }
}
