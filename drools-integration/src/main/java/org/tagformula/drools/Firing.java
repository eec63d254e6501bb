package org.tagformula.drools;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.AgendaFilter;
import org.kie.api.runtime.rule.ConsequenceException;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.kie.DroolsInternals;

/** Calls {@code fireAllRules} for the plugin: on the caller's thread, or in real time on a thread of its own. */
final class Firing {
    /** How often an idle thread looks at the clock, which may have been stepped, and at the rulebase's own timers. */
    private static final long POLL_MILLIS = 100;

    private static final long RESAVE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int FRUITLESS_TRIES = 3;
    private static final int FRUITLESS_CUES = 10;

    private final KieSession session;
    private final Inbox inbox;
    private final Pump pump;
    private final Dispatch dispatch;
    private final Faults faults;
    private final @Nullable AgendaFilter filter;
    private volatile @Nullable Thread thread;
    private final AtomicInteger fruitlessCues = new AtomicInteger();
    private volatile boolean polling;
    private volatile boolean stopped;

    Firing(
            KieSession session,
            Inbox inbox,
            Pump pump,
            Dispatch dispatch,
            Faults faults,
            @Nullable AgendaFilter filter) {
        this.session = session;
        this.inbox = inbox;
        this.pump = pump;
        this.dispatch = dispatch;
        this.faults = faults;
        this.filter = filter;
    }

    void startThread() {
        Thread driver = new Thread(this::drive, "tagformula-session");
        driver.setDaemon(true);
        thread = driver;
        pump.onCue(() -> LockSupport.unpark(driver));
        driver.start();
    }

    /** Sets whether the rulebase has timers of its own, for which the thread must fire rules though nothing is due. */
    void poll(boolean needed) {
        polling = needed;
    }

    /** Returns once all that is due has been applied. */
    void untilServed() {
        if (pump.isCallerFiring()) {
            return;
        }
        boolean driven = thread != null;
        if (driven || pump.due() <= inbox.horizon() || dispatch.needsPass()) {
            pump.request();
        }
        long ticket = inbox.ticket();
        try {
            boolean served = false;
            while (!served && !stopped && DroolsInternals.isAlive(session)) {
                boolean firedHere = !driven && once();
                served = inbox.awaitServed(ticket, firedHere ? 0 : 1);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets an edit of the rules through, for which a busy session's own thread might never stop firing. */
    void giveWay() {
        pump.pause(thread);
        untilServed();
    }

    /** Moves a pseudo clock to a time, and fires the rules at each deadline and Drools timer before it. */
    void moveClock(SessionPseudoClock clock, long target) {
        for (long left = target - clock.getCurrentTime(); left > 0; left = target - clock.getCurrentTime()) {
            untilServed();
            long toTimer = DroolsInternals.millisToNextTimer(session);
            long toDeadline = pump.due() == FormulaEngine.NEVER ? left : pump.due() - inbox.horizonByClock();
            clock.advanceTime(
                    Math.max(1, Math.min(Math.min(left, toDeadline), toTimer < 0 ? left : toTimer)),
                    TimeUnit.MILLISECONDS);
        }
    }

    /** Fires until the agenda is empty, past any consequence that throws. Returns whether anything fired. */
    private boolean once() {
        long start = pump.progress.get();
        boolean wasCued = pump.isCued();
        for (int fruitless = 0; ; ) {
            long before = pump.progress.get();
            try {
                session.fireAllRules(filter);
                break;
            } catch (ConsequenceException e) {
                faults.report(
                        "the consequence of rule \"" + e.getRule().getName() + "\" failed: " + e.getCause(),
                        e.getCause());
            } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
                fruitless = pump.progress.get() == before ? fruitless + 1 : 0;
                if (fruitless == FRUITLESS_TRIES || !DroolsInternals.isAlive(session)) {
                    throw e;
                }
                faults.report("the rules failed: " + e, e);
            }
        }
        boolean fired = pump.progress.get() != start;
        if (wasCued && !fired && !DroolsInternals.isFiring(session) && inbox.isBusy()) {
            if (fruitlessCues.incrementAndGet() > FRUITLESS_CUES) {
                throw new IllegalStateException(
                        "the plugin's own rules no longer fire: they were removed, or Agenda.clear() dropped them");
            }
            pump.cueAgain();
        } else {
            fruitlessCues.set(0);
        }
        return fired;
    }

    private void drive() {
        long lastFired = System.nanoTime();
        long lastPassAsked = lastFired;
        while (!stopped && DroolsInternals.isAlive(session)) {
            long wait = Math.min(POLL_MILLIS, pump.due() - inbox.horizon());
            try {
                boolean saveIsDue = dispatch.needsPass() && System.nanoTime() - lastPassAsked >= RESAVE_NANOS;
                if ((wait <= 0 || saveIsDue) && !inbox.isBusy()) {
                    lastPassAsked = System.nanoTime();
                    pump.request();
                }
                if (inbox.isBusy()
                        || (polling && System.nanoTime() - lastFired >= TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS))) {
                    lastFired = System.nanoTime();
                    wait = once() ? 0 : 1;
                }
            } catch (RuntimeException | Error e) {
                if (DroolsInternals.isAlive(session)) {
                    faults.report("the rules failed: " + e, e);
                }
                wait = POLL_MILLIS;
            }
            Thread.interrupted();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(wait));
        }
    }

    void stop() {
        stopped = true;
        Thread driver = thread;
        if (driver != null && !driver.equals(Thread.currentThread())) {
            LockSupport.unpark(driver);
            try {
                driver.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
