package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Outlets;
import org.tagformula.drools.internal.outlet.Threads;

/**
 * For a session whose rules the application fires: a thread that wakes {@code fireUntilHalt} at each deadline, tells the
 * listeners when work is due, and reports work that is left.
 */
final class DueWatch {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
    /** After a jump of the clock work is overdue at once, and the application needs a moment to notice. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final KieSession session;
    private final InputQueue queue;
    private final Stepper stepper;
    private final Outlets outlets;
    private final Faults faults;
    private final List<Runnable> listeners;
    /** Whether anything runs, or has been given, that firing could be late for. */
    private final BooleanSupplier matters;

    /** A {@code fireUntilHalt} that is under way can rest while the session is still being joined. */
    private final Semaphore starts = new Semaphore(1);

    private final Semaphore alerts = new Semaphore(0);
    private final Thread thread = Threads.daemon("due", this::run);
    /** Another thread, so that a listener which blocks hides no fault. One call that waits stands for any number. */
    private final Executor listenerCalls = new ThreadPoolExecutor(
            0,
            1,
            10,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(1),
            work -> Threads.daemon("on-due", work),
            new ThreadPoolExecutor.DiscardPolicy());

    // The thread owns these.
    private long startedAt;
    private long timerDueSince = FormulaEngine.NEVER;
    private long toldAtTurn = -1;
    private long stepsSeen;
    private long passesSeen;
    private long unattendedSince = System.nanoTime();
    private boolean reported;

    DueWatch(
            KieSession session,
            InputQueue queue,
            Stepper stepper,
            Outlets outlets,
            Faults faults,
            List<Runnable> listeners,
            BooleanSupplier matters) {
        this.session = session;
        this.queue = queue;
        this.stepper = stepper;
        this.outlets = outlets;
        this.faults = faults;
        this.listeners = listeners;
        this.matters = matters;
    }

    void start() {
        if (starts.tryAcquire()) {
            startedAt = queue.horizon();
            thread.start();
        }
    }

    /** Returns whether work has been reported as left, and has not been caught up with. Others may see it a moment late. */
    boolean isOverdue() {
        return reported;
    }

    void workWaits() {
        if (!listeners.isEmpty()) {
            alerts.release();
        }
    }

    /** Called when a firing has nothing more to do. A session on a pseudo clock may not have needed the thread until now. */
    void rested() {
        if (thread.getState() != Thread.State.NEW) {
            if (queue.due() < queue.horizon() + Driver.POLL_MILLIS) {
                alerts.release();
            }
        } else if (!Agendas.isInFireAllRules(session)) {
            start();
        }
    }

    private void run() {
        while (!queue.isStopped() && Agendas.isAlive(session)) {
            long millis = Driver.POLL_MILLIS;
            try {
                millis = look();
            } catch (RuntimeException | Error e) {
                faults.report("the session could not be reminded of what is due: " + e, e);
            }
            try {
                if (alerts.tryAcquire(millis, TimeUnit.MILLISECONDS)) {
                    alerts.drainPermits();
                }
            } catch (InterruptedException e) {
                // Only the session's end stops this thread.
            }
        }
        if (!queue.isStopped()) {
            stepper.sessionReset();
        }
    }

    /** Returns the milliseconds until it should look again. */
    private long look() {
        stepper.poll();
        long turn = stepper.turnsOffered;
        long horizon = queue.horizon();
        startedAt = queue.catchingUp().isEmpty() ? startedAt : queue.now();
        long next = matters.getAsBoolean() ? stepper.nextWork() : FormulaEngine.NEVER;
        timerDueSince = stepper.turns.hasTimerDue() ? Math.min(timerDueSince, horizon) : FormulaEngine.NEVER;
        next = Math.min(next, timerDueSince);
        // Steps alone are not enough: firings that are all cut short can fall ever further behind.
        boolean catchingUp = stepper.steps != stepsSeen && Agendas.isFiring(session);
        stepsSeen = stepper.steps;
        if (next > horizon || catchingUp || stepper.passes != passesSeen) {
            passesSeen = stepper.passes;
            unattendedSince = System.nanoTime();
            reported = false;
        }
        if (next <= horizon) {
            reportIfLeft(Math.max(next, startedAt), horizon);
        }
        if (next <= horizon || outlets.needsPass()) {
            tellListeners(turn);
        } else {
            toldAtTurn = -1;
        }
        // A pseudo clock tells nobody that it has been moved.
        if (session.getSessionClock() instanceof SessionPseudoClock && Agendas.isFiring(session)) {
            return 1;
        }
        return next <= horizon ? Driver.POLL_MILLIS : Math.min(next, horizon + Driver.POLL_MILLIS) - horizon;
    }

    private void reportIfLeft(long due, long horizon) {
        if (!reported
                && horizon - due >= LONGEST_WAIT.toMillis()
                && System.nanoTime() - unattendedSince >= GRACE_NANOS) {
            reported = true;
            toldAtTurn = -1;
            faults.report(
                    "alarms are late: a reading, a deadline or a timer has been due for over "
                            + LONGEST_WAIT.toSeconds()
                            + " seconds, and no firing has applied it. Call fireAllRules when onDue says so, and let it finish;"
                            + " or have the plugin fire the rules, with attach",
                    null);
        }
    }

    /** Tells them once, and then not until the application has fired. */
    private void tellListeners(long turn) {
        if (!listeners.isEmpty() && toldAtTurn != turn && !Agendas.isFiring(session)) {
            toldAtTurn = turn;
            listenerCalls.execute(() -> listeners.stream()
                    .filter(any -> !queue.isClosing())
                    .forEach(listener -> faults.guard("an onDue listener", listener)));
        }
    }
}
