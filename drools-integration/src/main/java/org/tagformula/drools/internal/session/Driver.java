package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.AgendaFilter;
import org.kie.api.runtime.rule.ConsequenceException;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Threads;

/** Fires the rules for the plugin: on the caller's thread, or in real time on a thread of its own. */
final class Driver {
    /** How often an idle thread looks at the clock, which may have been stepped, and at the rulebase's own timers. */
    static final long POLL_MILLIS = 100;

    private static final Duration MOMENT = Duration.ofMillis(1);

    private final KieSession session;
    private final InputQueue queue;
    private final Stepper stepper;
    private final Reloads reloads;
    private final Faults faults;
    private final @Nullable AgendaFilter filter;
    private final @Nullable Thread thread;

    /** A rule that Drools is stuck on fails in the same way at every firing, which is reported once. */
    private String lastFailure = "";

    Driver(
            KieSession session,
            InputQueue queue,
            Stepper stepper,
            Reloads reloads,
            Faults faults,
            @Nullable AgendaFilter filter,
            boolean ownThread) {
        this.session = session;
        this.queue = queue;
        this.stepper = stepper;
        this.reloads = reloads;
        this.faults = faults;
        this.filter = filter;
        this.thread = ownThread ? Threads.daemon("session", this::run) : null;
    }

    void start() {
        if (thread != null) {
            thread.start();
        }
    }

    /**
     * Returns whether the caller is no consequence and no listener, of any session. Those must not wait, since whatever they
     * would wait for may be waiting for them. Only the stack knows of listeners that the application gave to Drools.
     */
    static boolean mayWait() {
        return StackWalker.getInstance().walk(Driver::hasNoCallback);
    }

    /** Returns the same of whoever is disposing of the Drools session. */
    static boolean mayDisposerWait() {
        return StackWalker.getInstance()
                .walk(frames -> hasNoCallback(
                        frames.dropWhile(frame -> !frame.getMethodName().equals("dispose"))
                                .skip(1)));
    }

    private static boolean hasNoCallback(Stream<StackWalker.StackFrame> frames) {
        return frames.map(StackWalker.StackFrame::getClassName)
                .noneMatch(name -> name.startsWith("org.drools.core.")
                        || name.startsWith("org.drools.kiesession.")
                        || name.startsWith(Faults.class.getName())
                        || name.startsWith(Threads.class.getName()));
    }

    boolean isRunning() {
        return !queue.isStopped() && Agendas.isAlive(session);
    }

    /** Has all that is due applied. Returns false if it cannot wait for that, or the session has ended. */
    boolean serve() {
        return serve(true);
    }

    /** Unless it may interrupt, it leaves the work to an application that may be in the middle of a request. */
    boolean serve(boolean mayInterrupt) {
        if (stepper.isDriving()) {
            return false;
        }
        if (thread != null || stepper.isPassDue()) {
            stepper.request();
        }
        long ticket = queue.ticket();
        for (boolean waited = false; isRunning(); ) {
            boolean paused = thread == null && reloads.mustGiveWay();
            boolean mayFire = thread == null && !paused && Agendas.isIdle(session);
            if (mayFire && !mayInterrupt && (!stepper.isSoleFirer() || Agendas.hasUnfiredWork(session))) {
                return false;
            }
            if (mayFire && fire()) {
                if (queue.awaitServed(ticket, Duration.ZERO)) {
                    return true;
                }
            } else if (!(waited || mayWait()) || Thread.currentThread().isInterrupted()) {
                return false;
            } else if (queue.awaitServed(paused ? Long.MAX_VALUE : ticket, MOMENT)) {
                return true;
            } else {
                waited = true;
            }
        }
        return false;
    }

    /** Moves a pseudo clock to a time, and fires the rules at each deadline and Drools timer before it, if it can. */
    void moveClock(SessionPseudoClock clock, long target) {
        while (clock.getCurrentTime() < target) {
            boolean served = serve();
            long left = target - clock.getCurrentTime();
            long toTimer = served ? Agendas.millisToNextTimer(session) : -1;
            long toDeadline =
                    !served || queue.due() == FormulaEngine.NEVER ? left : queue.due() - queue.horizonByClock();
            if (left > 0 && Agendas.isAlive(session)) {
                clock.advanceTime(
                        Math.max(1, Math.min(Math.min(left, toDeadline), toTimer < 0 ? left : toTimer)),
                        TimeUnit.MILLISECONDS);
            } else {
                return;
            }
        }
    }

    /** Fires until the agenda is empty, past whatever throws. Returns whether anything happened, or nothing was left to do. */
    private boolean fire() {
        stepper.drivers.add(Thread.currentThread());
        try {
            long start = progress();
            for (int fruitless = 0; isRunning() && fruitless < 3; ) {
                long before = progress();
                stepper.rulesAreStuck = fruitless == 2;
                if (fireAllRules()) {
                    break;
                }
                fruitless = progress() == before ? fruitless + 1 : 0;
            }
            return progress() != start || (!queue.isBusy() && Agendas.isIdle(session));
        } finally {
            stepper.drivers.remove(Thread.currentThread());
        }
    }

    private long progress() {
        return stepper.steps + stepper.firings;
    }

    private boolean fireAllRules() {
        long firings = stepper.firings;
        try {
            session.fireAllRules(filter);
            lastFailure = "";
            return true;
        } catch (OutOfMemoryError e) {
            throw e;
        } catch (RuntimeException | Error e) {
            Throwable cause = e instanceof ConsequenceException && e.getCause() != null ? e.getCause() : e;
            String fault = stepper.turns.describe(e, cause);
            if (Agendas.isAlive(session) && (stepper.firings != firings || !fault.equals(lastFailure))) {
                lastFailure = fault;
                faults.report(fault, cause);
            }
            return false;
        }
    }

    private void run() {
        boolean stream = DroolsInternals.isStream(session.getKieBase());
        for (long polled = System.nanoTime(); isRunning(); Thread.interrupted()) {
            boolean polling = System.nanoTime() - polled >= TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS);
            polled = polling ? System.nanoTime() : polled;
            try {
                if (polling) {
                    stepper.poll();
                } else if (!queue.isBusy() && queue.due() <= queue.horizon()) {
                    stepper.request();
                }
                if (!queue.isBusy()
                        && !(polling && (stream || reloads.plan().rules().isTimed()))) {
                    queue.awaitRequest(Duration.ofMillis(Math.min(POLL_MILLIS, queue.due() - queue.horizon())));
                } else if (reloads.mustGiveWay() || !fire()) {
                    Threads.pause(MOMENT.toMillis());
                }
            } catch (RuntimeException | Error e) {
                faults.report("the session's thread failed, and carries on: " + e, e);
                Threads.pause(POLL_MILLIS);
            }
        }
    }

    /** Ends the session's turns, and waits for its thread. */
    void stop() {
        queue.stop();
        // Another caller may have made the last pass, and its rules may still be firing.
        while (!stepper.drivers.isEmpty() && !Thread.currentThread().isInterrupted()) {
            Threads.pause(MOMENT.toMillis());
        }
        try {
            if (thread != null) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
