package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.ConsequenceException;
import org.tagformula.drools.state.StateStore;

/** Every method, from every place that the application's code runs in, on its own session and on a neighbour. */
class NoCallHangsTest {
    private static final String CONDITIONS = "conditions: {hot: {when: \"tagValue('{p}/t') > 80\"}}";
    private static final String DRL = """
            global java.util.function.Consumer from
            rule call when Notification(device["p"] == "A") then from.accept("CONSEQUENCE"); end
            rule broken when Notification(device["p"] == "A") then throw new IllegalStateException(); end
            rule fragile when Notification(device["p"] == "A", device["none"].isEmpty()) then end
            """;
    private static final Rulebase EDITED =
            Rig.rulebase(DRL + "rule more when formula(tagValue('x') > 1) then end", CONDITIONS);

    enum Place {
        CONSEQUENCE,
        LISTENER,
        WATCH,
        SUBSCRIBER,
        FAULT_OF_A_CONSEQUENCE,
        FAULT_OF_A_CONSTRAINT,
        AGENDA_LISTENER,
        FACT_LISTENER,
        STORE
    }

    enum Firing {
        OWN_THREAD,
        PSEUDO_CLOCK,
        UNTIL_HALT
    }

    static Stream<Arguments> places() {
        return Arrays.stream(Place.values())
                .flatMap(place -> Arrays.stream(Firing.values())
                        // An application that fires gets what a consequence throws itself.
                        .filter(firing -> place != Place.FAULT_OF_A_CONSEQUENCE || firing != Firing.UNTIL_HALT)
                        .flatMap(firing ->
                                Stream.of(false, true).map(neighbour -> Arguments.of(place, firing, neighbour))));
    }

    @ParameterizedTest
    @MethodSource("places")
    void everyMethodReturnsAndAlarmsGoOn(Place place, Firing firing, boolean onNeighbour) {
        Rulebase rules = Rig.rulebase(DRL, CONDITIONS);
        CompletableFuture<FormulaSession> target = new CompletableFuture<>();
        CompletableFuture<Void> returned = new CompletableFuture<>();
        CompletableFuture<Void> closeReturned = new CompletableFuture<>();
        AtomicReference<Runnable> calls = new AtomicReference<>();
        Consumer<String> from = name -> {
            if (name.equals(place.name())) {
                Optional.ofNullable(calls.getAndSet(null)).ifPresent(Runnable::run);
            }
        };
        List<String> told = new CopyOnWriteArrayList<>();
        FormulaSession caller = start(rules, firing, from, onNeighbour ? new ArrayList<>() : told);
        target.complete(onNeighbour ? start(rules, firing, name -> {}, told) : caller);
        FormulaSession called = target.join();

        calls.set(() -> returned.completeAsync(() -> callEverything(called, firing), Runnable::run));
        caller.accept("A/t", 95);
        caller.fire();
        assertThat(returned).succeedsWithin(Duration.ofSeconds(30));
        await().until(() -> {
            called.fire();
            return told.contains("RAISED B")
                    && called.formulas(99).stream()
                            .anyMatch(formula -> formula.text().equals("tagValue('x') > 1"));
        });

        caller.accept("A/t", 20);
        caller.fire();
        calls.set(() -> {
            called.close();
            closeReturned.complete(null);
        });
        trigger(caller);
        assertThat(closeReturned).succeedsWithin(Duration.ofSeconds(30));
        called.close();
        caller.close();
        assertThatThrownBy(() -> called.accept("x", 1)).hasMessageContaining("closed");
    }

    /** The session may be closed by a late call for the last reading, or while it takes this one. */
    private static void trigger(FormulaSession caller) {
        try {
            caller.accept("A/t", 95);
            caller.fire();
        } catch (IllegalStateException e) {
            assertThat(e).hasMessageContaining("closed");
        }
    }

    private static Void callEverything(FormulaSession session, Firing firing) {
        session.fire();
        if (firing == Firing.PSEUDO_CLOCK) {
            session.advance(Duration.ofHours(1));
        }
        session.watch("tagValue('{p}/t')", formula -> {}).cancel();
        session.notifications().forEach(raised -> session.acknowledge(raised.getId()));
        session.formulas(9);
        session.value("A/t");
        session.stats();
        session.shelve("hot", Map.of("p", "C"), session.now().plusSeconds(60));
        session.retire(Map.of("p", "C"));
        session.reload(Conditions.parse("same.yaml", CONDITIONS));
        session.reload(EDITED);
        session.awaitDelivery(Duration.ofDays(1));
        session.accept("B/t", 95);
        return null;
    }

    private static FormulaSession start(Rulebase rules, Firing firing, Consumer<String> from, List<String> told) {
        SessionBuilder options = TagFormula.session()
                .onNotification(event -> {
                    told.add(event.kind() + " " + event.device().get("p"));
                    from.accept("LISTENER");
                })
                .subscribe("pager", event -> from.accept("SUBSCRIBER"))
                .onFault(fault -> from.accept(
                        fault.message().contains("fragile") ? "FAULT_OF_A_CONSTRAINT" : "FAULT_OF_A_CONSEQUENCE"))
                .stateStore(new StateStore() {
                    @Override
                    public void load(BiConsumer<String, byte[]> records) {}

                    @Override
                    public void save(Map<String, byte[]> changes) {
                        from.accept("STORE");
                    }
                })
                .saveInterval(firing == Firing.OWN_THREAD ? Duration.ofMillis(100) : Duration.ZERO)
                .prepare(drools -> listen(drools, from));
        FormulaSession session = switch (firing) {
            case OWN_THREAD -> options.start(rules);
            case PSEUDO_CLOCK -> options.pseudoClock(Instant.EPOCH).start(rules);
            case UNTIL_HALT -> options.manualFiring().start(rules);
        };
        session.watch("tagValue('A/t')", formula -> from.accept("WATCH"));
        session.fire();
        if (firing == Firing.UNTIL_HALT) {
            Thread thread = new Thread(() -> fireUntilDisposed(session.kieSession()));
            thread.setDaemon(true);
            thread.start();
        }
        return session;
    }

    private static void fireUntilDisposed(KieSession drools) {
        try {
            drools.fireUntilHalt();
        } catch (ConsequenceException e) {
            fireUntilDisposed(drools);
        }
    }

    private static void listen(KieSession drools, Consumer<String> from) {
        drools.setGlobal("from", from);
        drools.addEventListener(new DefaultAgendaEventListener() {
            @Override
            public void matchCreated(MatchCreatedEvent event) {
                from.accept("AGENDA_LISTENER");
            }
        });
        drools.addEventListener(new DefaultRuleRuntimeEventListener() {
            @Override
            public void objectInserted(ObjectInsertedEvent event) {
                from.accept("FACT_LISTENER");
            }
        });
    }

    @Test
    void aNeighbourThatIsStuckInAConsequenceDelaysAReloadButNoAlarm() {
        Rulebase rules = Rig.rulebase(DRL, CONDITIONS);
        CompletableFuture<Void> stuck = new CompletableFuture<>();
        CompletableFuture<Void> freed = new CompletableFuture<>();
        List<String> told = new CopyOnWriteArrayList<>();
        Consumer<String> block = name -> {
            if (name.equals("CONSEQUENCE") && stuck.complete(null)) {
                freed.join();
            }
        };
        try (FormulaSession busy = start(rules, Firing.OWN_THREAD, block, new ArrayList<>());
                FormulaSession idle = start(rules, Firing.OWN_THREAD, name -> {}, told)) {
            busy.accept("A/t", 95);
            stuck.join();
            idle.watch("true", formula -> {
                idle.reload(EDITED);
                idle.reload(Conditions.parse("later.yaml", CONDITIONS.replace("80", "90")));
                idle.accept("B/t", 85);
            });
            await().until(() -> told.contains("RAISED B"));
            freed.complete(null);
            await().until(() -> told.contains("CLEARED B"));
            assertThat(idle.formulas(99)).anyMatch(formula -> formula.text().equals("tagValue('x') > 1"));
        } finally {
            freed.complete(null);
        }
    }

    @Test
    void aCallerThatFiresIsNotKeptByOthersReadings() {
        AtomicBoolean feeding = new AtomicBoolean(true);
        AtomicInteger count = new AtomicInteger();
        try (FormulaSession session = TagFormula.session().manualFiring().start(Rig.rulebase("", CONDITIONS))) {
            session.watch("tagValue('count')", formula -> {
                if (feeding.get()) {
                    CompletableFuture.runAsync(() -> session.accept("count", count.incrementAndGet()))
                            .join();
                }
            });
            session.accept("A/t", 95);
            session.fire();
            feeding.set(false);
            assertThat(session.notifications()).hasSize(1);
        }
    }
}
