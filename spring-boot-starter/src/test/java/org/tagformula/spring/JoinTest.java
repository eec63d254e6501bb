package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.HIGH;
import static org.tagformula.spring.Apps.LIVE;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.time.SessionPseudoClock;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.event.EventListener;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.TagFormula;
import org.tagformula.spring.internal.actuate.FormulasEndpoint;

class JoinTest {
    private static final String JOIN = "formula.drools.join=true";
    private static final Rulebase RULES =
            Rulebase.builder().add("orders.drl", """
                    global java.util.List shipped
                    rule "Ship" when $order : String() then shipped.add($order); end
                    """).build();

    private final List<Object> shipped = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    static class Orders {
        private final KieSession rules;

        Orders(KieSession rules) {
            this.rules = rules;
        }

        synchronized void place(List<?> facts) {
            facts.forEach(rules::insert);
            rules.fireAllRules();
        }

        @EventListener(FormulasDueEvent.class)
        synchronized void fire() {
            rules.fireAllRules();
        }
    }

    @Test
    void theManualsServiceFiresAtReadingsAndDeadlines() throws IOException {
        String held = "formula.conditions.held.when=conditionHoldsFor(tagValue('x') > 10, 200ms)";
        Apps.withYaml(
                        with(LIVE, newSession(ClockTypeOption.REALTIME)),
                        folder,
                        Docs.blocks("spring.md", "yaml").get(2))
                .withPropertyValues(HIGH, held)
                .withBean(Orders.class)
                .run(context -> {
                    context.getBean(Orders.class).place(List.of("order"));
                    assertThat(shipped).containsExactly("order");

                    session(context).accept("x", 11);
                    eventually(() -> assertThat(tester(context).raised()).containsExactly("high", "held"));
                });
    }

    @Test
    void whatIsDueBeforeTheListenersExistIsNotLeft() {
        with(LIVE, newSession(ClockTypeOption.REALTIME))
                .withPropertyValues("formula.drools.join=yes", "formula.conditions.silent.when=tagValue('x') === null")
                .withBean(Orders.class)
                .run(context ->
                        eventually(() -> assertThat(tester(context).raised()).containsExactly("silent")));
    }

    @Test
    void startUpAReloadAndLooksFireNothing() throws IOException {
        KieSession theirs = halfWayThroughARequest(ClockTypeOption.PSEUDO);
        Path file = Files.writeString(folder.resolve("a.yaml"), "conditions: {}");
        joined(theirs)
                .withPropertyValues(
                        "formula.rules=" + folder,
                        "formula.reload.interval=20ms",
                        "management.endpoints.web.exposure.include=formulas")
                .run(context -> {
                    session(context).accept("x", 11);
                    Files.writeString(file, "conditions: {high: {when: tagValu('x') > 10}}");
                    eventually(() -> assertThat(health(context).getDetails()).containsKey("rules"));
                    Files.writeString(file, "conditions: {high: {when: tagValue('x') > 10}}");
                    eventually(() -> assertThat(health(context).getDetails()).doesNotContainKey("rules"));

                    assertThat(context.getBean(FormulasEndpoint.class)
                                    .formulas(null)
                                    .formulas())
                            .isEmpty();
                    assertThat(ActuatorTest.registry(context)
                                    .get("formula.readings.queued")
                                    .gauge()
                                    .value())
                            .isEqualTo(1);
                    assertThat(tester(context).raised()).isEmpty();
                    assertThat(tester(context).events()).isEmpty();
                    assertThat(shipped).isEmpty();

                    theirs.fireAllRules();
                    assertThat(shipped).containsExactly("order");
                    assertThat(tester(context).raised()).containsExactly("high");
                });
    }

    @Test
    void mqttWaitsForTheApplicationToMakeRoom() throws IOException {
        KieSession theirs = halfWayThroughARequest(ClockTypeOption.PSEUDO);
        try (Mosquitto broker = new Mosquitto(folder)) {
            broker.start();
            joined(theirs)
                    .withPropertyValues(HIGH, broker.property(), "formula.limits.max-queued-readings=1")
                    .run(context -> {
                        eventually(() -> assertThat(health(context).getStatus()).isEqualTo(Status.UP));
                        broker.publish("x", false, "1", "11");
                        eventually(() -> assertThat(health(context).getDetails().get("mqtt"))
                                .asString()
                                .contains("wait for the application to fire"));
                        assertThat(shipped).isEmpty();

                        eventually(() -> {
                            theirs.fireAllRules();
                            assertThat(tester(context).raised()).containsExactly("high");
                        });
                    });
        }
    }

    @Test
    void theTestersStepsFireBesideTheApplicationsListener() {
        joined(newSession(ClockTypeOption.PSEUDO)).withBean(Orders.class).run(context -> {
            assertThat(tester(context)
                            .accept("flow", 12)
                            .advance(Duration.ofMillis(4999))
                            .raised())
                    .isEmpty();
            assertThat(tester(context).advance(Duration.ofMillis(1)).raised()).containsExactly("high-flow");
        });
    }

    @Test
    void nothingHangsBesideFireUntilHalt() throws InterruptedException {
        KieSession theirs = halfWayThroughARequest(ClockTypeOption.PSEUDO);
        Thread firing = new Thread(theirs::fireUntilHalt);
        joined(theirs).run(context -> {
            firing.start();
            eventually(() -> assertThat(shipped).containsExactly("order"));
            assertThat(tester(context)
                            .accept("flow", 12)
                            .advance(Duration.ofSeconds(5))
                            .raised())
                    .containsExactly("high-flow");
            session(context).close();
            assertThat(firing.isAlive()).isTrue();
            theirs.halt();
        });
        firing.join(Apps.PATIENCE.toMillis());
        assertThat(firing.isAlive()).isFalse();
    }

    @Test
    void healthIsDownWhileNobodyFires() {
        KieSession theirs = newSession(ClockTypeOption.PSEUDO);
        joined(theirs).run(context -> {
            session(context).accept("flow", 12);
            theirs.fireAllRules();
            assertThat(health(context).getStatus()).isEqualTo(Status.UP);

            theirs.<SessionPseudoClock>getSessionClock().advanceTime(1, TimeUnit.MINUTES);
            eventually(() -> assertThat(health(context).getStatus()).isEqualTo(Status.DOWN));
            assertThat(health(context).getDetails().get("drools")).asString().contains("FormulasDueEvent");

            theirs.fireAllRules();
            eventually(() -> assertThat(health(context).getStatus()).isEqualTo(Status.UP));
        });
    }

    @Test
    void closingAppliesWhatWaits() {
        List<NotificationEvent> heard = new CopyOnWriteArrayList<>();
        joined(newSession(ClockTypeOption.PSEUDO))
                .withPropertyValues(HIGH)
                .withBean(Subscriber.class, () -> heard::add)
                .run(context -> session(context).accept("x", 11));
        assertThat(heard).extracting(NotificationEvent::condition).containsExactly("high");
    }

    @Test
    void byDefaultThePluginFires() {
        with(LIVE, halfWayThroughARequest(ClockTypeOption.REALTIME))
                .run(context -> eventually(() -> assertThat(shipped).containsExactly("order")));
    }

    @Test
    void isRefusedWhereItCannotApply() {
        PSEUDO.withPropertyValues(JOIN)
                .withBean(KieSession.class, () -> RULES.kieBase().newKieSession(), bean -> bean.setScope("prototype"))
                .run(context -> assertThat(report(context)).contains("Make the bean a singleton"));
        PSEUDO.withPropertyValues(JOIN)
                .run(context -> assertThat(report(context)).contains("no KieSession bean"));
        PSEUDO.withPropertyValues(JOIN)
                .withBean(Rulebase.class, () -> RULES)
                .run(context -> assertThat(report(context)).contains("no KieSession bean"));
        PSEUDO.withPropertyValues(JOIN)
                .withBean(FormulaSession.class, () -> TagFormula.session().start(RULES))
                .run(context -> assertThat(report(context)).contains("the starter runs no session"));
    }

    private ApplicationContextRunner joined(KieSession theirs) {
        return with(PSEUDO, theirs).withPropertyValues(JOIN);
    }

    private static ApplicationContextRunner with(ApplicationContextRunner app, KieSession theirs) {
        return app.withBean(KieSession.class, () -> theirs);
    }

    /** Returns a session in which any firing would show. */
    private KieSession halfWayThroughARequest(ClockTypeOption clock) {
        KieSession session = newSession(clock);
        session.insert("order");
        return session;
    }

    private KieSession newSession(ClockTypeOption clock) {
        KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
        configuration.setOption(clock);
        KieSession session = RULES.kieBase().newKieSession(configuration, null);
        session.setGlobal("shipped", shipped);
        return session;
    }
}
