package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.internal.monitor.EventCodec;
import org.tagformula.drools.internal.outlet.store.TakenOverException;
import org.tagformula.drools.state.StateStore;

/** A failing subscriber or store costs its own oldest finished episodes at worst. */
class FailingOutletsTest {
    private static final Rulebase HIGH = Rig.rulebase("", "conditions: {high: {when: \"tagValue('{p}/x') > 10\"}}");
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final MemoryStore store = new MemoryStore();
    private final List<NotificationEvent> paged = new CopyOnWriteArrayList<>();
    private volatile boolean pagerDown = true;

    private Rig rig(int mostStored) {
        Rig rig = new Rig();
        rig.options
                .drainTimeout(Duration.ZERO)
                .limits(Limits.defaults()
                        .with(Limit.MAX_UNDELIVERED_EVENTS, 20)
                        .with(Limit.MAX_STORED_EVENTS, mostStored))
                .subscribe("pager", event -> {
                    if (pagerDown) {
                        throw new IOException("no route");
                    }
                    paged.add(event);
                });
        return rig;
    }

    /** Gives 100 whole episodes, and one in their midst that stays raised. */
    private static Rig chatter(Rig rig) {
        for (int i = 0; i < 200; i++) {
            rig.at(i, "A/x", 11 - i % 2 * 11, "B/x", i < 10 ? 0 : 11);
        }
        return rig;
    }

    private static void assertWholeEpisodesAndTheNewest(List<NotificationEvent> heard, List<NotificationEvent> all) {
        assertThat(all).containsSubsequence(heard).endsWith(heard.get(heard.size() - 1));
        assertThat(heard.stream()
                        .collect(Collectors.groupingBy(NotificationEvent::notificationId))
                        .values())
                .allSatisfy(episode ->
                        assertThat(episode).hasSize(episode.get(0).device().containsValue("B") ? 1 : 2))
                .anyMatch(episode -> episode.size() == 1);
    }

    @Test
    void withNoStoreADeadSubscriberAloneLosesItsOldestFinishedEpisodes() {
        try (Rig rig = chatter(rig(1).start(HIGH))) {
            pagerDown = false;
            assertThat(rig.session.awaitDelivery(PATIENCE)).isTrue();
            assertThat(rig.events).hasSize(201);
            assertThat(paged).hasSizeBetween(15, 22).startsWith(rig.events.get(0));
            assertWholeEpisodesAndTheNewest(paged, rig.events);
            assertThat(rig.session.stats().droppedEvents()).isEqualTo(201 - paged.size());
            assertThat(rig.faults)
                    .anyMatch(fault -> fault.contains("dropped for the subscriber \"pager\", as")
                            && fault.contains("maxUndeliveredEvents = 20"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withAStoreItsBacklogWaitsThereAndNoneIsLost(boolean directory, @TempDir Path folder) {
        Rig rig = rig(1_000);
        rig.options.stateStore(directory ? StateStore.directory(folder) : store);
        try (rig) {
            chatter(rig.start(HIGH));
            List<NotificationEvent> copies = rig.events.stream()
                    .map(event -> EventCodec.event(
                            new Decoder(EventCodec.write(new Encoder(), event).toBytes())))
                    .toList();
            WeakReference<NotificationEvent> early = new WeakReference<>(rig.events.get(50));
            rig.events.clear();
            await().until(() -> {
                System.gc();
                return early.get() == null;
            });
            pagerDown = false;
            assertThat(rig.session.awaitDelivery(PATIENCE)).isTrue();
            assertThat(paged).hasSize(201).isEqualTo(copies);
        }
    }

    @Test
    void pastTheStoresLimitEpisodesAreDroppedAndTheRestSurviveARestart() {
        Rig first = rig(50);
        first.options.stateStore(store);
        try (first) {
            assertThat(chatter(first.start(HIGH)).faults).anyMatch(fault -> fault.contains("maxStoredEvents = 50"));
        }
        MemoryStore damaged = store.copy();
        damaged.records.remove("e199");
        assertThatThrownBy(() -> rig(50).options.stateStore(damaged).start(HIGH))
                .hasMessageContaining("undelivered event is missing");

        pagerDown = false;
        try (Rig second = rig(50)) {
            second.options.stateStore(store);
            assertThat(second.start(HIGH, minute(200)).session.awaitDelivery(PATIENCE))
                    .isTrue();
            assertThat(paged).hasSizeBetween(40, 55);
            assertWholeEpisodesAndTheNewest(paged, first.events);
        }
        assertThat(store.records.keySet()).noneMatch(key -> key.startsWith("e") || key.equals("o1"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void aStoreOutageRefusesNoReadingAndDropsNothingThatIsRaised(int saveMillis) {
        pagerDown = false;
        Rig rig = rig(1_000);
        rig.options.stateStore(store).saveInterval(Duration.ofMillis(saveMillis));
        try (rig) {
            store.full = true;
            assertThat(chatter(rig.start(HIGH)).events).isEmpty();
            store.full = false;
            await().until(() -> rig.at(200).session.awaitDelivery(Duration.ZERO));
            assertThat(rig.told())
                    .hasSizeBetween(15, 22)
                    .contains("10 raised high B")
                    .endsWith("199 cleared high A");
            assertWholeEpisodesAndTheNewest(paged, rig.events);
        }
    }

    @Test
    void aSubscriberThatIsOnlySlowLosesNothingOnAPseudoClock() {
        pagerDown = false;
        try (Rig rig = rig(1).start(HIGH)) {
            IntStream.range(0, 2_000).forEach(i -> rig.session.accept("A/x", 11 - i % 2 * 11));
            rig.session.fire();
            assertThat(rig.session.awaitDelivery(PATIENCE)).isTrue();
            assertThat(paged).hasSize(2_000);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void eventsGoOutUnsavedOnceTheOutageHasLasted(int saveMillis) {
        Rig rig = new Rig();
        rig.options
                .stateStore(store)
                .saveInterval(Duration.ofMillis(saveMillis))
                .tellUnsavedAfter(Duration.ofMinutes(5));
        try (rig) {
            rig.start(HIGH).at(0);
            store.full = true;
            assertThat(rig.at(1, "A/x", 11).at(5).told()).isEmpty();
            assertThat(rig.at(6).told()).containsExactly("1 raised high A");
            assertThat(rig.at(7, "A/x", 0).told()).hasSize(2);
            store.full = false;
        }
        try (Rig restarted = new Rig()) {
            restarted.options.stateStore(store);
            assertThat(restarted.start(HIGH, minute(8)).at(9).told()).isEmpty();
        }
    }

    @Test
    void butNeverFromASessionThatHasBeenTakenOver() {
        AtomicInteger saves = new AtomicInteger();
        Rig rig = new Rig();
        rig.options.saveInterval(Duration.ZERO).tellUnsavedAfter(Duration.ZERO).stateStore(saving(() -> {
            throw saves.getAndIncrement() == 0 ? new TakenOverException() : new IOException("no route");
        }));
        try (rig) {
            assertThat(rig.start(HIGH).at(1, "A/x", 11).at(9).told()).isEmpty();
            assertThat(saves).hasValueGreaterThan(1);
        }
    }

    @Test
    void aStoreThatDoesNotAnswerHoldsNoAlarmBackEither() {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        Rig rig = new Rig();
        rig.options.tellUnsavedAfter(Duration.ZERO).stateStore(saving(answer::join));
        try (rig) {
            assertThat(rig.start(HIGH).at(1, "A/x", 11).told()).containsExactly("1 raised high A");
            answer.complete(null);
        }
    }

    private interface Save {
        void run() throws IOException;
    }

    private static StateStore saving(Save save) {
        return new StateStore() {
            @Override
            public void load(BiConsumer<String, byte[]> records) {}

            @Override
            public void save(Map<String, byte[]> changes) throws IOException {
                save.run();
            }
        };
    }
}
