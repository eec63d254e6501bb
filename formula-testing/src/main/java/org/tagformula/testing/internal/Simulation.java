package org.tagformula.testing.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.rule.Match;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;

/** A real session on the pseudo clock, away from the application, as tests and replays need it. */
public final class Simulation implements AutoCloseable {
    private static final int MOST_FIRINGS_AT_AN_INSTANT = 1_000_000;

    private final KieSession drools;
    private final SessionPseudoClock clock;
    private final FormulaSession session;
    private final List<String> notes;
    private long instant;
    private int firingsAtInstant;
    private @Nullable String breakdown;

    /** Starts the session; no rule fires until it is advanced. The options' agenda filter is taken over. */
    public Simulation(
            KieBase rules, Conditions conditions, Instant start, SessionBuilder options, Consumer<Firing> onFiring) {
        KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
        configuration.setOption(ClockTypeOption.PSEUDO);
        drools = rules.newKieSession(configuration, null);
        clock = drools.getSessionClock();
        clock.advanceTime(start.toEpochMilli() - clock.getCurrentTime(), TimeUnit.MILLISECONDS);
        drools.addEventListener(new DefaultAgendaEventListener() {
            @Override
            public void beforeMatchFired(BeforeMatchFiredEvent event) {
                Match match = event.getMatch();
                if (!TagFormula.isPluginRule(match.getRule())) {
                    count(match.getRule().getName());
                    onFiring.accept(new Firing(
                            Instant.ofEpochMilli(instant), match.getRule().getName(), match.getObjects()));
                }
            }
        });
        try {
            session = options.reportUnmatchedAfter(null)
                    .keepHistoryFor(Duration.ZERO)
                    .agendaFilter(match -> breakdown == null)
                    .attach(drools, conditions);
            notes = StandIns.fill(drools);
        } catch (RuntimeException e) {
            drools.dispose();
            throw e;
        }
    }

    /** Returns a rulebase with no rules of the user's, built once. */
    public static KieBase noRules() {
        return NoRules.BASE;
    }

    private void count(String rule) {
        firingsAtInstant = clock.getCurrentTime() == instant ? firingsAtInstant + 1 : 1;
        instant = clock.getCurrentTime();
        if (firingsAtInstant == MOST_FIRINGS_AT_AN_INSTANT) {
            breakdown = "the rules fired " + MOST_FIRINGS_AT_AN_INSTANT + " times at one instant, last \"" + rule
                    + "\"; a rule that modifies a fact that it matches may need no-loop";
        }
    }

    public FormulaSession session() {
        return session;
    }

    /** Returns what was done about each global that nobody had set. */
    public List<String> notes() {
        return notes;
    }

    /** Runs steps of the session. What the rules throw past the session, as a failing constraint can, is a breakdown. */
    public void drive(Consumer<FormulaSession> steps) {
        try {
            steps.accept(session);
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            breakdown = "the rules threw " + e;
        }
    }

    /** Returns why the user's rules cannot go on, if they threw or were caught in a loop. */
    public @Nullable String breakdown() {
        return breakdown;
    }

    @Override
    public void close() {
        // In this order no rule fires again, which after a breakdown would only throw again.
        drools.dispose();
        session.close();
    }

    private static final class NoRules {
        static final KieBase BASE = Rulebase.builder().build().kieBase();
    }
}
