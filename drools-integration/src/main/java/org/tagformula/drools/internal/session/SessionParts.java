package org.tagformula.drools.internal.session;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.FactFeed;
import org.tagformula.drools.internal.kie.OnePatternRules;
import org.tagformula.drools.internal.kie.RuleTurns;
import org.tagformula.drools.internal.kie.SharedRules;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Outlets;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.conditions.CompiledConditions;
import org.tagformula.drools.internal.plan.devices.ComputedTags;

/** Makes a session's parts and joins them to the Drools session, and in the end takes them off it again. */
final class SessionParts implements Stepper.Observer {
    final KieSession kieSession;
    final Limits limits;
    final Faults faults;
    final Outlets outlets;
    final Reloads reloads;
    final InputQueue queue;
    final SharedMonitor monitor;
    final Stepper stepper;
    final Driver driver;
    final ReadingIntake intake;
    final UnmatchedCheck unmatched;
    private final SharedRules shared;
    private final FactFeed feed;
    /** Null if the plugin's own thread fires the rules. */
    final @Nullable DueWatch watch;

    private final boolean applicationFires;
    private final boolean hasDueListeners;
    private final @Nullable AttachWarning warning;
    private final Runnable close;
    private final Runnable stopMending;

    /** Whether the plugin made the Drools session, and so must dispose of it. */
    private final boolean owned;

    private boolean wasReset;
    private CompiledConditions adopted;

    SessionParts(
            KieSession kieSession,
            Conditions conditions,
            @Nullable BuiltRulebase rulebase,
            SessionOptions options,
            Runnable close) {
        SessionTime time = new SessionTime(kieSession.getSessionClock(), options.clock());
        this.kieSession = kieSession;
        this.limits = options.limits();
        this.close = close;
        owned = rulebase != null;
        applicationFires = options.firing() != SessionOptions.Firing.PLUGIN;
        hasDueListeners = !options.dueListeners().isEmpty();
        faults = new Faults(options.faultListeners());
        outlets = new Outlets(options.outlets(), options.limits(), faults, time.isPseudo());
        shared = SharedRules.of(kieSession.getKieBase());
        shared.prepare();
        try {
            Records saved = outlets.load();
            long start = saved.isEmpty() ? time.now() : outlets.restoring(() -> Monitor.timeOf(saved));
            time.notBefore(start);
            reloads = new Reloads(kieSession, shared, rulebase, conditions, options);
            queue = new InputQueue(
                    time, options.allowedLateness(), start, saved.isEmpty() ? Map.of() : options.catchUps());
            Monitor made = new Monitor(
                    start,
                    options.limits(),
                    rulebase == null ? Share.ALL : rulebase.share(),
                    options.facts(),
                    this::submit);
            monitor =
                    new SharedMonitor(made, queue, outlets, !options.catchUps().isEmpty());
            if (options.outlets().store() != null) {
                outlets.restoring(() -> monitor.use(same -> {
                    same.restore(saved, reloads.plan(), Plan.compilerFor(options.limits()), time.now());
                    if (options.catchUps().isEmpty()) {
                        // The last run may have ended while it was catching up.
                        same.add(List.of(new Input.Queued(
                                new Input.CaughtUp(
                                        time.now(), options.allowedLateness().toMillis(), null),
                                start,
                                0)));
                    }
                    return same;
                }));
            }
        } catch (RuntimeException | Error e) {
            outlets.abandon(e);
            throw e;
        }
        unmatched = new UnmatchedCheck(monitor, queue, faults, time.isPseudo(), options.unmatchedAfter());
        stepper = new Stepper(kieSession, queue, monitor, reloads, outlets, faults, options.facts(), this);
        boolean ownThread = !time.isPseudo() && !applicationFires;
        driver = new Driver(kieSession, queue, stepper, reloads, faults, options.filter(), ownThread);
        watch = ownThread
                ? null
                : new DueWatch(kieSession, queue, stepper, outlets, faults, options.dueListeners(), this::isInUse);
        warning = ownThread && !owned
                ? new AttachWarning(problem -> faults.guard(
                        "a warning listener", () -> options.warningListener().accept(problem)))
                : null;
        intake = new ReadingIntake(queue, monitor, stepper, driver, options.limits(), faults);
        adopted = reloads.plan().conditions();
        feed = new FactFeed(
                kieSession,
                () -> reloads.plan().conditions().bindings(),
                intake,
                options.limits(),
                fault -> faults.report(fault, null));
        stopMending = OnePatternRules.mend(kieSession);
    }

    /** Starts the plan now. After a restore that is an edit, which comes after the downtime's deadlines. */
    void start() {
        stepper.turns.follow(shared.rules());
        outlets.start(monitor::gather, queue::now);
        submit(new Input.Command(same -> {
            reloads.followFirstPlan(same);
            stepper.showSaving(same);
        }));
        shared.followers().add(stepper);
        feed.start();
        Optional.ofNullable(warning).ifPresent(kieSession::addEventListener);
        stepper.turns.start();
        Agendas.wake(kieSession);
        driver.start();
        if (watch != null && (applicationFires || hasDueListeners)) {
            watch.start();
        }
    }

    private void submit(Input input) {
        stepper.submit(input);
    }

    /** Returns whether anything runs, or has been asked for since the start. */
    private boolean isInUse() {
        Plan plan = reloads.plan();
        return queue.ticket() > 1
                || !plan.rules().formulae().isEmpty()
                || !plan.conditions().conditions().isEmpty();
    }

    @Override
    public void planAdopted(Plan plan) {
        stepper.turns.follow(shared.rules());
        feed.rebind(adopted.bindings());
        ComputedTags before = adopted.tags().computed();
        ComputedTags now = plan.conditions().tags().computed();
        if (!now.hasNamesOf(before)) {
            feed.feedAgain(tag -> before.find(tag) != null && now.find(tag) == null);
        }
        adopted = plan.conditions();
        unmatched.planChanged();
    }

    @Override
    public void timePassed() {
        unmatched.poll();
    }

    @Override
    public void workWaits() {
        if (watch != null) {
            watch.workWaits();
        }
    }

    @Override
    public void rested() {
        if (watch != null) {
            watch.rested();
        }
    }

    @Override
    public void applicationActs(String verb) {
        if (warning != null) {
            warning.applicationActs(verb);
        }
    }

    @Override
    public void beforeMarshalling() {
        if (isInUse()) {
            throw new IllegalStateException(
                    "a session cannot be marshalled while the plugin is in it, since the copy would"
                            + " lose every hold and notification: give the plugin a state store, close its FormulaSession, marshal,"
                            + " and join the session or its copy again with the same store");
        }
    }

    @Override
    public void sessionReset() {
        wasReset = true;
        queue.stop();
        close.run();
    }

    /** Applies what is due in the last pass, and stops. It fires an application's own rules only if it must. */
    void close() {
        boolean sessionGone = wasReset || (applicationFires && !Agendas.isAlive(kieSession));
        if (sessionGone && isInUse() && stepper.nextWork() != FormulaEngine.NEVER) {
            faults.report(
                    "the Drools session was disposed of, or given back to its pool, while readings or deadlines were waiting;"
                            + " close the FormulaSession first, and keep alarms that outlast a request in a session of their own",
                    null);
        }
        try {
            if (owned || !applicationFires || !Agendas.isIdle(kieSession) || stepper.hasWorkDue()) {
                stepper.request();
                driver.serve();
            }
        } finally {
            driver.stop();
            shared.followers().remove(stepper);
            outlets.close();
            release();
        }
        if (queue.readings() > 0 && !sessionGone && !outlets.isSaving()) {
            faults.report(
                    queue.readings() + " readings were not yet due when the session closed, and were not applied",
                    null);
        }
    }

    private void release() {
        if (owned) {
            kieSession.dispose();
        } else if (Agendas.isAlive(kieSession) && stepper.turns.equals(RuleTurns.of(kieSession))) {
            kieSession.removeEventListener(feed);
            Optional.ofNullable(warning).ifPresent(kieSession::removeEventListener);
            stepper.turns.stop();
            stopMending.run();
            stepper.turns.memory.deleteAll();
        }
    }
}
