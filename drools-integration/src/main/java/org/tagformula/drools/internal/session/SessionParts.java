package org.tagformula.drools.internal.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.kie.FactFeed;
import org.tagformula.drools.internal.kie.SharedRules;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Outlets;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.conditions.FactBinding;

/** Makes a session's parts and joins them to the Drools session, and in the end takes them off it again. */
final class SessionParts {
    final KieSession kieSession;
    final Faults faults;
    final Outlets outlets;
    final Reloads reloads;
    final InputQueue queue;
    final SharedMonitor monitor;
    final Stepper stepper;
    final Driver driver;
    final ReadingIntake intake;
    private final SharedRules shared;
    private final FactFeed feed;
    private final Runnable stopFreeingMatches;

    /** Whether the plugin made the Drools session, and so must dispose of it. */
    private final boolean owned;

    private List<FactBinding> bindings;

    SessionParts(
            KieSession kieSession, Conditions conditions, @Nullable BuiltRulebase rulebase, SessionOptions options) {
        SessionTime time = new SessionTime(kieSession.getSessionClock(), options.clock());
        this.kieSession = kieSession;
        owned = rulebase != null;
        faults = new Faults(options.faultListeners());
        outlets = new Outlets(options.outlets(), options.limits(), faults, time.isPseudo());
        shared = SharedRules.of(kieSession.getKieBase());
        shared.prepare();
        try {
            Records saved = outlets.load();
            long start = saved.isEmpty() ? time.now() : outlets.restoring(() -> Monitor.timeOf(saved));
            time.notBefore(start);
            reloads = new Reloads(kieSession, shared, rulebase, conditions, options);
            queue = new InputQueue(time, options.allowedLateness(), start);
            Monitor made = new Monitor(
                    start,
                    options.limits(),
                    rulebase == null ? Share.ALL : rulebase.share(),
                    options.facts(),
                    this::submit);
            monitor = new SharedMonitor(made, queue, outlets);
            if (options.outlets().store() != null) {
                outlets.restoring(() -> monitor.use(same -> {
                    same.restore(saved, reloads.plan(), Plan.compilerFor(options.limits()));
                    return same;
                }));
            }
            shared.addPluginRules();
        } catch (RuntimeException | Error e) {
            outlets.abandon(e);
            throw e;
        }
        stepper = new Stepper(kieSession, queue, monitor, reloads, outlets, faults, this::adopt);
        driver = new Driver(
                kieSession,
                queue,
                stepper,
                reloads,
                outlets,
                faults,
                options.filter(),
                !time.isPseudo() && !options.manualFiring());
        intake = new ReadingIntake(queue, monitor, stepper, driver, options.limits(), faults);
        bindings = reloads.plan().conditions().bindings();
        feed = new FactFeed(
                kieSession,
                () -> reloads.plan().conditions().bindings(),
                intake,
                options.limits(),
                fault -> faults.report(fault, null));
        stopFreeingMatches = DroolsInternals.freeEndedMatches(kieSession);
    }

    /** Starts the plan now. After a restore that is an edit, which comes after the downtime's deadlines. */
    void start() {
        stepper.turns.watchGroups(shared.addPluginRules());
        kieSession.addEventListener(stepper.turns);
        outlets.start(monitor::gather, queue::now);
        submit(new Input.Command(reloads::followFirstPlan));
        shared.followers().add(stepper);
        feed.start();
        driver.start();
    }

    private void submit(Input input) {
        stepper.submit(input);
    }

    private void adopt(Plan plan) {
        stepper.turns.watchGroups(shared.addPluginRules());
        feed.rebind(bindings);
        bindings = plan.conditions().bindings();
    }

    /** Applies what is due in the last pass, and stops. */
    void close() {
        try {
            stepper.request();
            driver.serve();
        } finally {
            driver.stop();
            shared.followers().remove(stepper);
            outlets.close();
            release();
        }
        if (queue.readings() > 0 && !outlets.isSaving()) {
            faults.report(
                    queue.readings() + " readings were not yet due when the session closed, and were not applied",
                    null);
        }
    }

    private void release() {
        if (owned) {
            kieSession.dispose();
        } else if (Agendas.isAlive(kieSession)) {
            kieSession.removeEventListener(feed);
            kieSession.removeEventListener(stepper.turns);
            stopFreeingMatches.run();
            stepper.deleteFacts();
        }
    }
}
