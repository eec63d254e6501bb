package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.kie.Agendas;

/** Who fires the rules of an application's own session, and what each side is told. */
class JoinTest {
    private static final String OWN = "rule own when $s : String() then log.add($s); end\n";
    private static final String HIGH =
            "rule high when Formula(text == \"tagValue('x') > 10\", holds) then log.add(\"high\"); end\n";
    private static final KieBase BASE = Rig.Build.CLASSIC_CLOUD.stock(OWN + HIGH
            + "rule stop agenda-group \"g\" when Integer() then drools.halt(); end\n"
            + "rule focus when Long() then drools.getKieRuntime().getAgenda().getAgendaGroup(\"g\").setFocus(); end\n"
            + "rule auto agenda-group \"g\" auto-focus when Long() then end");
    private static final Conditions HELD =
            Conditions.builder().condition(Condition.of("held", HOLD)).build();

    private final AtomicReference<Instant> time = new AtomicReference<>(Instant.EPOCH);
    private final Rig rig = new Rig();

    @AfterEach
    void close() {
        rig.close();
    }

    private void openInRealTime() {
        rig.drools = BASE.newKieSession();
        rig.drools.setGlobal("log", rig.log);
        rig.options.clock(time::get);
    }

    @Test
    void onlyTheApplicationsOwnFiringsCountOrAreLimited() {
        rig.join(BASE, HELD).session.accept("x", 1);
        rig.drools.insert("a");
        assertThat(rig.drools.fireAllRules(1)).isOne();
        rig.drools.insert(new TagReading("x", 2));
        assertThat(rig.drools.fireAllRules()).isZero();
        rig.session.accept("x", 12);
        assertThat(rig.drools.fireAllRules(1)).isOne();
        assertThat(rig.jumpTo(minute(6)).drools.fireAllRules(match -> false)).isZero();
        assertThat(rig.log).containsExactly("a", "high");
        assertThat(rig.told()).containsExactly("5 raised held");
        assertThat(rig.drools.getObjects()).hasOnlyElementsOfTypes(String.class, Formula.class, Notification.class);
        assertThat(rig.drools.getEntryPoints()).hasSize(1);
        assertThat(BASE.getKiePackages()).flatMap(KiePackage::getRules).noneMatch(TagFormula::isPluginRule);
    }

    @Test
    void aReadingAsAFactFiresNothingInABuiltRulebaseEither() {
        rig.join(Rig.Build.CLASSIC_STREAM.rulebase(HIGH).kieBase(), HELD);
        rig.drools.insert(new TagReading("x", 2));
        assertThat(rig.drools.fireAllRules()).isZero();
        assertThat(rig.session.value("x")).isEqualTo(2.0);
        assertThat(rig.drools.getObjects(TagReading.class::isInstance)).isEmpty();
    }

    @Test
    void commandsAndClosingNeverFireInTheMiddleOfARequest() {
        rig.join(BASE, HELD).drools.insert("a");
        assertThat(rig.session.shelve("held", Map.of(), minute(1))).isTrue();
        assertThat(rig.session.shelve("unknown", Map.of(), minute(1))).isFalse();
        rig.session.reload(HELD);
        assertThat(rig.log).isEmpty();

        Notification raised = rig.at(0, "x", 11).at(5).session.notifications().get(0);
        rig.drools.insert("b");
        assertThat(rig.session.acknowledge(raised.getId())).isTrue();
        assertThat(rig.log).containsExactly("a", "high");
        assertThat(rig.drools.fireAllRules()).isOne();
        assertThat(raised.isAcknowledged()).isTrue();

        rig.session.shelve("held", Map.of(), minute(9));
        assertThat(raised.isShelved()).isTrue();
        rig.drools.insert("c");
        rig.session.close();
        assertThat(rig.log).containsExactly("a", "high", "b");
        assertThat(rig.drools.fireAllRules()).isOne();
    }

    @Test
    void theDeadlineIsAFactWhereARuleNamesIt() {
        rig.join(Rig.Build.CLASSIC_CLOUD.stock("rule next when $d : Deadline() then log.add($d.getAt()); end"), HELD);
        rig.at(1, "x", 11).at(2, "x", 12).at(9, "x", 0).at(10, "x", 11);
        assertThat(rig.log).containsExactly(minute(6), minute(15));
    }

    @Test
    void firingOneRuleAtATimeLetsAChainOfRulesSuppress() {
        rig.join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule a when Notification() then insert("seen"); end
                rule b when String() then insert(1); end
                rule c when $n : Notification(!suppressed) Integer() then modify($n) { setSuppressed(true) } end
                """), HELD).session.accept("x", 11);
        rig.jumpTo(minute(9));
        assertThat(IntStream.range(0, 5).map(call -> rig.drools.fireAllRules(1)))
                .containsExactly(1, 1, 1, 0, 0);
        assertThat(rig.told()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", HIGH})
    void anApplicationThatHaltsEveryRequestStillHearsOfAlarms(String more) {
        rig.join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule done salience -1 when $s : String() then delete($s); drools.halt(); end
                rule never salience -2 when String() then log.add("never"); end
                """ + more), HELD).session.accept("x", 11);
        for (int minute = 0; minute < 8; minute++) {
            rig.jumpTo(minute(minute)).drools.insert("request");
            rig.drools.fireAllRules();
        }
        assertThat(rig.told()).containsExactly("5 raised held");
        assertThat(rig.log).doesNotContain("never");
    }

    @Test
    void anInstantWaitsForTheRulesOnWhatItHasCausedThoughTheApplicationGoesOn() {
        rig.join(Rig.Build.CLASSIC_CLOUD.stock("""
                rule derive when Formula(text == "tagValue('x') > 10", holds) then insertLogical(1L); end
                rule page when Long() then log.add("page"); end
                """), HELD);
        List.of(12, 1).forEach(value -> rig.session.accept("x", value));
        rig.drools.fireAllRules(1);
        rig.drools.insert("request");
        rig.drools.fireAllRules();
        assertThat(rig.log).containsExactly("page");
    }

    @Test
    void fallingBehindByFiringsThatAllHaltIsAFault() {
        rig.join(
                Rig.Build.CLASSIC_CLOUD.stock(
                        HIGH + "rule done salience -1 when $s : String() then delete($s); drools.halt(); end"),
                HELD);
        IntStream.range(0, 5000).forEach(i -> rig.session.accept("x", i % 2 * 20));
        rig.jumpTo(minute(1));
        await().pollInSameThread().pollInterval(Duration.ofMillis(20)).until(() -> {
            rig.drools.insert("request");
            rig.drools.fireAllRules();
            return !rig.faults.isEmpty();
        });
        assertThat(rig.faults).first().asString().contains("alarms are late");
    }

    @Test
    void aCommandFromAnotherThreadFiresNothing() {
        Notification raised = rig.join(BASE, HELD)
                .at(0, "x", 11)
                .at(5)
                .session
                .notifications()
                .get(0);
        CompletableFuture.runAsync(() -> rig.session.acknowledge(raised.getId()), work -> new Thread(work).start())
                .join();
        assertThat(raised.isAcknowledged()).isFalse();
        rig.drools.fireAllRules();
        assertThat(raised.isAcknowledged()).isTrue();
    }

    @Test
    void aGroupSeesWhatItsOwnRuleReadsLaterInTheSameFiring() {
        KieBase base = Rig.Build.CLASSIC_CLOUD.stock("""
                rule read agenda-group "g" when $r : Runnable() then $r.run(); end
                rule high agenda-group "g" when Formula(text == "tagValue('x') > 10", holds) then log.add("high"); end
                """);
        rig.drools = base.newKieSession();
        rig.drools.setGlobal("log", rig.log);
        rig.session = rig.options.clock(time::get).join(rig.drools, HELD);
        rig.drools.insert((Runnable) () -> {
            time.set(minute(1));
            rig.session.accept("x", 11);
        });
        rig.drools.getAgenda().getAgendaGroup("g").setFocus();
        rig.drools.fireAllRules();
        assertThat(rig.log).containsExactly("high");
    }

    @Test
    void theTimerOfARuleOnAnAlarmIsDueToo() {
        Semaphore due = new Semaphore(0);
        rig.options.onDue(due::release);
        rig.join(
                Rig.Build.CLASSIC_CLOUD.stock("rule escalate timer(int: 15m) when Notification() then log.add(1); end"),
                HELD);
        rig.at(0, "x", 11).at(5);
        await().during(Duration.ofMillis(300)).until(() -> due.drainPermits() == 0);
        rig.jumpTo(minute(20));
        await().until(due::tryAcquire);
        assertThat(rig.drools.fireAllRules()).isOne();
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_STREAM", "EXECUTABLE_STREAM"})
    void anEventThatHasExpiredSinceTheLastFiringSuppressesNothing(Rig.Build build) {
        rig.join(build.stock("""
                declare Pumpset @role(event) @expires(10m) end
                rule quiet when $n : Notification(!suppressed) exists Pumpset() then modify($n) { setSuppressed(true) } end
                """), HELD);
        rig.drools.insert(new Pumpset("in maintenance", false, 0));
        rig.drools.fireAllRules();
        rig.jumpTo(minute(60)).session.accept("x", 11);
        rig.jumpTo(minute(65)).drools.fireAllRules();
        assertThat(rig.told()).containsExactly("65 raised held");
    }

    @Test
    void aListenerOfTheApplicationsMayRunAQueryWhileTheRulesFire() throws InterruptedException {
        rig.join(Rig.Build.CLASSIC_CLOUD.stock(HIGH + OWN + "query all() String() end"), HELD)
                .at(0, "x", 11);
        rig.drools.addEventListener(new DefaultRuleRuntimeEventListener() {
            @Override
            public void objectInserted(ObjectInsertedEvent event) {
                rig.drools.getQueryResults("all");
            }
        });
        Thread firing = new Thread(rig.drools::fireUntilHalt);
        firing.start();
        IntStream.range(0, 50).forEach(i -> rig.drools.insert("request " + i));
        await().until(() -> rig.session.stats().firings() == 51);
        rig.drools.halt();
        firing.join();
    }

    @Test
    void aListenerThatBlocksHidesNoFault() {
        CompletableFuture<Void> released = new CompletableFuture<>();
        rig.options.onDue(released::join);
        rig.join(BASE, HELD).jumpTo(minute(1));
        await().until(() -> !rig.faults.isEmpty());
        released.complete(null);
        assertThat(rig.faults).singleElement().asString().contains("alarms are late");
    }

    @Test
    void onDueAloneDrivesASessionInRealTime() {
        openInRealTime();
        Set<Thread> firing = ConcurrentHashMap.newKeySet();
        ExecutorService application = Executors.newSingleThreadExecutor();
        rig.session = rig.options
                .onDue(() -> application.execute(() -> rig.drools.fireAllRules(1)))
                .onNotification(event -> firing.add(Thread.currentThread()))
                .join(rig.drools, HELD);
        List.of(11, 0, 11, 0, 11).forEach(value -> rig.session.accept("x", value));
        await().until(() -> rig.session.stats().firings() == 3);
        time.set(minute(5));
        await().until(() -> !firing.isEmpty());
        assertThat(firing)
                .containsExactly(CompletableFuture.supplyAsync(Thread::currentThread, application)
                        .join());
        application.shutdown();
    }

    @Test
    void onDueIsSaidOnceAndThenAFaultWhenNobodyFires() {
        openInRealTime();
        AtomicInteger calls = new AtomicInteger();
        rig.session = rig.options.onDue(calls::incrementAndGet).join(rig.drools, HELD);
        await().until(() -> calls.get() == 1);
        rig.drools.insert("a");
        rig.session.accept("x", 11);
        time.set(Instant.ofEpochSecond(9));
        await().during(Duration.ofMillis(1300)).until(() -> calls.get() == 1 && rig.faults.isEmpty());

        time.set(Instant.ofEpochSecond(10));
        await().until(() -> calls.get() == 2);
        assertThat(rig.faults).singleElement().asString().contains("10 seconds", "fireAllRules");
        assertThat(rig.log).isEmpty();
        rig.drools.fireAllRules();
        assertThat(rig.log).containsExactlyInAnyOrder("a", "high");
    }

    @Test
    void aReadingIsNotDueWhileItWaitsOutTheLateness() {
        AtomicInteger calls = new AtomicInteger();
        rig.options.allowedLateness(Duration.ofMinutes(1)).onDue(calls::incrementAndGet);
        rig.join(BASE, HELD);
        await().until(() -> calls.get() == 1);
        rig.drools.fireAllRules();
        rig.jumpTo(minute(1)).session.accept("x", 11);
        await().during(Duration.ofMillis(300)).until(() -> calls.get() == 1);
        rig.jumpTo(minute(2));
        await().until(() -> calls.get() == 2);
    }

    @Test
    void aPseudoClockWakesFireUntilHalt() throws InterruptedException {
        rig.attach(BASE, HELD).session.accept("x", 11);
        Thread firing = new Thread(rig.drools::fireUntilHalt);
        firing.start();
        await().until(() -> rig.session.stats().firings() == 1);
        rig.jumpTo(minute(5));
        await().until(() -> rig.session.stats().raised() == 1);
        rig.drools.halt();
        firing.join();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fires", "halts", "sets the focus"})
    void attachWarnsOnceOfAnApplicationThatRunsItsOwnRules(String habit) {
        openInRealTime();
        List<Diagnostic> warnings = new CopyOnWriteArrayList<>();
        rig.session = rig.options.onWarning(warnings::add).attach(rig.drools, HELD);
        rig.drools.insert(1L);
        rig.session.accept("x", 11);
        rig.session.fire();
        await().until(() -> rig.session.stats().firings() == 3);
        assertThat(warnings).isEmpty();

        for (int twice = 0; twice < 2; twice++) {
            switch (habit) {
                case "fires" -> await().until(() -> rig.drools.fireAllRules() == 0 && !warnings.isEmpty());
                case "halts" -> {
                    rig.drools.insert(twice);
                    rig.drools.insert(2L + twice);
                }
                default -> {
                    await().until(() -> Agendas.isIdle(rig.drools));
                    rig.drools.getAgenda().getAgendaGroup("g").setFocus();
                }
            }
            rig.session.fire();
            await().until(() -> !warnings.isEmpty());
        }
        assertThat(warnings).singleElement().asString().contains("the application " + habit, "use join");
    }
}
