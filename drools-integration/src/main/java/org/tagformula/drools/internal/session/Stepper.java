package org.tagformula.drools.internal.session;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.kie.RuleTurns;
import org.tagformula.drools.internal.kie.SharedRules;
import org.tagformula.drools.internal.monitor.FactAccess;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.monitor.Step;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Outlets;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/**
 * Steps the monitor whenever Drools gives the plugin its turn, and carries each step out: one instant for each turn, so that
 * rules see a result that turns true and false within one jump of the clock. Drools lets one thread fire at a time, and
 * that thread owns this state.
 */
final class Stepper implements RuleTurns.Taker, SharedRules.Follower {
    /** What the rest of the session hears of the turns. */
    interface Observer {
        void planAdopted(Plan plan);

        /** Called when there is work that may need another call to fire. */
        void workWaits();

        void rested();

        /** Called after each pass and at each poll, from any thread. */
        void timePassed();

        /** Called when the application does what can clash with the plugin's firing: it "fires" or "halts" the rules. */
        void applicationActs(String verb);

        void beforeMarshalling();

        void sessionReset();
    }

    /** How long a call whose own work is done goes on firing for what other threads have given since. */
    private static final long LONGEST_FAVOUR_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    final RuleTurns turns;
    private final KieSession session;
    private final InputQueue queue;
    private final SharedMonitor monitor;
    private final Reloads reloads;
    private final Outlets outlets;
    private final Faults faults;
    private final Observer observer;

    /** The threads that are firing the rules for the plugin. */
    final Set<Thread> drivers = ConcurrentHashMap.newKeySet();
    /** Counts that tell progress from none. Other threads may see them a moment late. */
    long firings;

    long steps;
    long passes;
    long turnsOffered;
    /** Set when Drools throws at every try, so that the rules will never rest. */
    boolean rulesAreStuck;

    private @Nullable Thread firedBy;
    private boolean firedByMany;
    private InputQueue.@Nullable Pass pass;
    /** The step whose instant the rules are seeing. */
    private @Nullable Step shown;
    /** Whether the thread that fires has itself given an input since the last pass began. */
    private boolean ownInput;
    /** When the rules first came to rest in this call to fire. */
    private @Nullable Long restingSince;

    private boolean served;
    private boolean passedInEdit;
    private boolean atReload;
    private @Nullable RuntimeException ruleFailure;

    Stepper(
            KieSession session,
            InputQueue queue,
            SharedMonitor monitor,
            Reloads reloads,
            Outlets outlets,
            Faults faults,
            FactAccess facts,
            Observer observer) {
        this.session = session;
        this.queue = queue;
        this.monitor = monitor;
        this.reloads = reloads;
        this.outlets = outlets;
        this.faults = faults;
        this.observer = observer;
        this.turns = new RuleTurns(session, this, facts.markRestored(), faults::report);
    }

    /** Queues an input from any thread. A fact's state is as of the clock, even while an earlier instant is shown. */
    void submit(Input input) {
        Step seen = shown;
        boolean reacts = turns.isReacting() && !(input instanceof Input.Readings readings && readings.fromFacts());
        if (turns.isFiringHere()) {
            ownInput = true;
        }
        wake(queue.add(input, reacts && seen != null ? seen.instant : InputQueue.NO_INSTANT));
    }

    /** Asks for a pass, from any thread. */
    void request() {
        wake(queue.request());
    }

    void wake(boolean wasResting) {
        if (wasResting) {
            Agendas.wake(session);
            observer.workWaits();
        }
    }

    /** Notices a failing store, and keeps a pass asked for, and a firing awake, while anything is due. Any thread may call this. */
    void poll() {
        noteSaving();
        observer.timePassed();
        if (queue.isBusy()) {
            Agendas.wake(session);
        } else if (isPassDue()) {
            request();
        }
    }

    private void noteSaving() {
        if (queue.noteSaving(outlets.storeFailure() == null)) {
            wake(queue.add(new Input.Command(this::showSaving), InputQueue.NO_INSTANT));
        }
    }

    /** Sets the tag that says whether the state is being saved, if the session has a store. */
    void showSaving(Monitor same) {
        if (outlets.isSaving()) {
            same.setHealth(TagPattern.HEALTH + "state/saving", queue.isSaving());
        }
    }

    boolean isPassDue() {
        return queue.due() <= queue.horizon()
                || outlets.needsPass()
                || (outlets.savesInPass() && monitor.isRunningNoteDue())
                || reloads.hasPutOff();
    }

    /** Returns whether anything is due, apart from the start itself. */
    boolean hasWorkDue() {
        return (steps > 0 || queue.ticket() > 1) && nextWork() <= queue.horizon();
    }

    /** Returns the earliest instant that is yet to be applied and told. Any thread may call this. */
    long nextWork() {
        long next = monitor.use(Monitor::next);
        Step seen = shown;
        return seen == null ? next : Math.min(next, seen.instant);
    }

    @Override
    public void rulesChanged() {
        if (reloads.noteRulesChanged()) {
            wake(queue.add(new Input.Command(reloads::followRules), InputQueue.NO_INSTANT));
        }
    }

    @Override
    public void editEnded() {
        wake(queue.isBusy());
    }

    @Override
    public void onRuleFailure(String fault, Throwable failure) {
        faults.report(fault, failure);
        if (!isDriving() && Agendas.isInFireAllRules(session) && failure instanceof RuntimeException thrown) {
            ruleFailure = thrown;
        }
    }

    @Override
    public boolean beforeRules() {
        if (queue.isStopped()) {
            return false;
        }
        firedByMany |= turnsOffered++ > 0 && !Thread.currentThread().equals(firedBy);
        firedBy = Thread.currentThread();
        if (!isDriving()) {
            observer.applicationActs("fires");
        }
        boolean stuck = rulesAreStuck;
        rulesAreStuck = false;
        if (turns.takeInstantAbandoned() || stuck) {
            endInstant();
        }
        boolean putBack = turns.memory.putBack();
        if (shown != null) {
            return turns.memory.repair() || putBack;
        }
        if (!queue.isBusy() && queue.due() <= queue.horizon()) {
            queue.request();
        }
        if (!served) {
            proceed();
        }
        return putBack || shown != null;
    }

    @Override
    public void beforeFiring() {
        firings++;
    }

    @Override
    public void afterFiring() {
        turns.memory.putBack();
        proceed();
    }

    @Override
    public boolean atRest() {
        if (queue.isStopped()) {
            return false;
        }
        restingSince = restingSince == null ? System.nanoTime() : restingSince;
        if (shown != null && turns.memory.repair()) {
            return true;
        }
        long before = steps;
        endInstant();
        served = isServed();
        if (!served) {
            proceed();
        }
        if (steps == before) {
            observer.rested();
        }
        return steps != before;
    }

    /** A rule's failure is thrown to the application that fires only now, where that stops no alarm. */
    @Override
    public void firingEnded(boolean rested) {
        RuntimeException failure = ruleFailure;
        forgetFiring();
        if (queue.isBusy()) {
            observer.workWaits();
        }
        if (!rested) {
            observer.applicationActs("halts");
        }
        if (failure != null && !isDriving()) {
            throw failure;
        }
    }

    @Override
    public void forgetFiring() {
        ruleFailure = null;
        restingSince = null;
        served = false;
    }

    @Override
    public void beforeMarshalling() {
        observer.beforeMarshalling();
    }

    @Override
    public void sessionReset() {
        observer.sessionReset();
    }

    /** Returns whether a call has fired long enough for what others give. On a pseudo clock, real time must not matter. */
    private boolean isServed() {
        return pass == null
                && !ownInput
                && restingSince != null
                && System.nanoTime() - restingSince > LONGEST_FAVOUR_NANOS
                && !(session.getSessionClock() instanceof SessionPseudoClock)
                && Agendas.isInFireAllRules(session);
    }

    /** Steps until the rules must have their turn, or all that is due has applied. */
    private void proceed() {
        // An application's own call is not cut short for a neighbour's edit: it gets one whole pass.
        while (shown == null
                && queue.isBusy()
                && !queue.isStopped()
                && !(reloads.mustGiveWay() && (isDriving() || passedInEdit))) {
            if (atReload && !reloads.makeReady()) {
                return;
            }
            steps++;
            Consumer<Monitor> first = atReload ? reloads.take() : none -> {};
            InputQueue.Pass current = pass != null ? pass : begin();
            Step step = monitor.step(same -> {
                first.accept(same);
                return same.step(current.horizon());
            });
            atReload = step.atReload;
            show(step);
            if (!step.needsTurn && !atReload) {
                end(current);
                return;
            }
        }
    }

    private InputQueue.Pass begin() {
        reloads.retryPutOff(input -> queue.add(input, InputQueue.NO_INSTANT));
        ownInput = false;
        passedInEdit = false;
        pass = queue.begin();
        return pass;
    }

    private void show(Step step) {
        Optional.ofNullable(step.plan).ifPresent(observer::planAdopted);
        step.faults.forEach(fault -> faults.report(fault, null));
        if (step.needsTurn) {
            shown = step;
            turns.beginInstant(!step.restored);
            turns.memory.show(step.facts);
        }
        if (step.urgent) {
            outlets.hurry();
        }
        if (!turns.hasAudience()) {
            endInstant();
        }
    }

    private void endInstant() {
        Step seen = shown;
        if (seen == null) {
            return;
        }
        steps++;
        turns.endInstant(() -> {
            Step told = monitor.step(Monitor::endInstant);
            seen.watchCalls.forEach(call -> faults.guard("a listener", call));
            // Saved events go out now, or a listener's reaction to one would belong to an instant of the downtime.
            if (seen.restored || !told.events.isEmpty() || !seen.events.isEmpty()) {
                outlets.send();
            }
        });
        shown = null;
    }

    private void end(InputQueue.Pass ended) {
        outlets.passEnded();
        observer.timePassed();
        noteSaving();
        long next = queue.whenDue(monitor.use(Monitor::next));
        turns.endPass(next, queue::horizonByClock);
        pass = null;
        passes++;
        passedInEdit = reloads.mustGiveWay();
        queue.end(ended, next);
    }

    /** Returns whether the caller is the only thread that has ever fired the rules. */
    boolean isSoleFirer() {
        return Thread.currentThread().equals(firedBy) && !firedByMany;
    }

    boolean isDriving() {
        return drivers.contains(Thread.currentThread());
    }
}
