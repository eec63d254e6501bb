package org.tagformula.drools.internal.session;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.kie.RuleTurns;
import org.tagformula.drools.internal.kie.SharedRules;
import org.tagformula.drools.internal.kie.WorkingMemory;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.monitor.Step;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Outlets;
import org.tagformula.drools.internal.plan.Plan;

/**
 * Steps the monitor whenever Drools gives the plugin its turn, and carries each step out: one instant for each turn, so that
 * rules see a result that turns true and false within one jump of the clock. Drools lets one thread fire at a time, and
 * that thread owns this state.
 */
final class Stepper implements RuleTurns.Taker, SharedRules.Follower {
    private static final int BLOCKED_CUES_BEFORE_FAULT = 3;

    /** How long a caller that has been served goes on firing for what others have given since. */
    private static final long LONGEST_FAVOUR_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    final RuleTurns turns;
    private final KieSession session;
    private final InputQueue queue;
    private final SharedMonitor monitor;
    private final Reloads reloads;
    private final Outlets outlets;
    private final Faults faults;
    private final WorkingMemory memory;
    private final Consumer<Plan> onPlan;

    /** The threads that are firing the rules for the plugin, and since when. */
    final Map<Thread, Long> drivers = new ConcurrentHashMap<>();

    /** Counts that tell progress from none. Other threads may see them a moment late. */
    long firings;

    long steps;
    private InputQueue.@Nullable Pass pass;

    /** The step whose instant the rules are seeing. */
    private @Nullable Step shown;

    /** Whether the thread that fires for the plugin has itself given an input since the last pass began. */
    private boolean ownInput;

    private long passEndedAt = System.nanoTime();
    private boolean passedInEdit;
    private boolean atReload;
    private int blockedCues;
    private @Nullable RuntimeException ruleFailure;

    Stepper(
            KieSession session,
            InputQueue queue,
            SharedMonitor monitor,
            Reloads reloads,
            Outlets outlets,
            Faults faults,
            Consumer<Plan> onPlan) {
        this.session = session;
        this.queue = queue;
        this.monitor = monitor;
        this.reloads = reloads;
        this.outlets = outlets;
        this.faults = faults;
        this.onPlan = onPlan;
        this.memory = new WorkingMemory(session, faults::report);
        this.turns = new RuleTurns(session, memory, this);
    }

    /** Queues an input from any thread. A fact's state is as of the clock, even while an earlier instant is shown. */
    void submit(Input input) {
        Step seen = shown;
        boolean reacts = turns.isReacting() && !(input instanceof Input.Readings readings && readings.fromFacts());
        if (isDriving()) {
            ownInput = true;
        }
        cue(queue.add(input, reacts && seen != null ? seen.instant : InputQueue.NO_INSTANT));
    }

    /** Asks for a pass, from any thread. */
    void request() {
        cue(queue.request());
    }

    /** Has the plugin's rules matched, or matched again if the last cue has come to nothing. Any thread may call this. */
    void cue(boolean wasResting) {
        if (queue.isStopped()) {
            return;
        }
        if (wasResting) {
            turns.cueNews();
        } else if (turns.hasCueBeenPassedOver() && drivers.isEmpty()) {
            turns.cueAgain();
            if (turns.takeCueMatched() && ++blockedCues == BLOCKED_CUES_BEFORE_FAULT) {
                faults.report(
                        "readings are waiting, because the plugin's own rules are kept from firing;"
                                + " wrap the agenda filter in TagFormula.allowingPlugin",
                        null);
            }
        }
    }

    @Override
    public void rulesChanged() {
        if (reloads.noteRulesChanged()) {
            cue(queue.add(new Input.Command(reloads::followRules), InputQueue.NO_INSTANT));
        }
    }

    @Override
    public void editEnded() {
        if (queue.isBusy()) {
            cue(true);
        }
    }

    @Override
    public void onApplicationFiring() {
        firings++;
    }

    @Override
    public void onRuleFailure(String fault, Throwable failure) {
        faults.report(fault, failure);
        if (!isDriving() && Agendas.isFiring(session) && failure instanceof RuntimeException thrown) {
            ruleFailure = thrown;
            request();
        }
    }

    @Override
    public void onDeadline() {
        turns.wakeAt(FormulaEngine.NEVER, queue::horizonByClock);
        queue.request();
        onNews();
    }

    @Override
    public void onNews() {
        if (shown == null && !isServedAndKept()) {
            proceed();
        } else if (!queue.isStopped()) {
            memory.repair();
            turns.deleteCues();
            turns.cueTurn();
        }
    }

    @Override
    public void onTurn() {
        Step seen = shown;
        if (seen != null && !queue.isStopped()) {
            if (memory.repair()) {
                turns.cueTurn();
                return;
            }
            turns.endInstant(!seen.restored, () -> {
                Step told = monitor.step(Monitor::endInstant);
                seen.watchCalls.forEach(call -> faults.guard("a listener", call));
                // Saved events go out now, or a listener's reaction to one would belong to an instant of the downtime.
                if (seen.restored || !told.events.isEmpty() || !seen.events.isEmpty()) {
                    outlets.send();
                }
            });
            shown = null;
        }
        if (isServedAndKept()) {
            turns.cueTurn();
            session.halt();
        } else {
            proceed();
        }
    }

    /** Returns whether a caller has fired long enough for what others give. On a pseudo clock, real time must not matter. */
    private boolean isServedAndKept() {
        Long since = drivers.get(Thread.currentThread());
        return pass == null
                && !ownInput
                && since != null
                && passEndedAt - since > LONGEST_FAVOUR_NANOS
                && !(session.getSessionClock() instanceof SessionPseudoClock);
    }

    /** Steps until the rules must have their turn, or all that is due has applied. */
    private void proceed() {
        steps++;
        blockedCues = 0;
        // An application's own call is not cut short for a neighbour's edit: it gets one whole pass.
        while (shown == null && !queue.isStopped() && !(reloads.mustGiveWay() && (isDriving() || passedInEdit))) {
            if (atReload && !reloads.makeReady()) {
                return;
            }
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
        Optional.ofNullable(step.plan).ifPresent(onPlan);
        step.faults.forEach(fault -> faults.report(fault, null));
        if (step.needsTurn) {
            shown = step;
            turns.beginInstant(!step.restored);
            memory.show(step.facts);
            turns.cueTurn();
        }
        if (step.urgent) {
            outlets.hurry();
        }
    }

    private void end(InputQueue.Pass ended) {
        outlets.passEnded();
        long next = monitor.use(Monitor::next);
        if (queue.ticket() == ended.ticket()) {
            turns.wakeAt(next, queue::horizonByClock);
        }
        turns.rest(isDriving() ? null : ruleFailure);
        ruleFailure = null;
        pass = null;
        passEndedAt = System.nanoTime();
        passedInEdit = reloads.mustGiveWay();
        if (queue.end(ended, next)) {
            turns.cueTurn();
        }
    }

    boolean isDriving() {
        return drivers.containsKey(Thread.currentThread());
    }

    /** Takes the plugin's facts out of the session, once the queue has stopped. */
    void deleteFacts() {
        turns.wakeAt(FormulaEngine.NEVER, queue::horizonByClock);
        turns.deleteCues();
        memory.deleteAll();
    }
}
