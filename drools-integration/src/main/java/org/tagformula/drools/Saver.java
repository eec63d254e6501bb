package org.tagformula.drools;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;

/**
 * Saves what has changed, and releases events once they are durable. It has a thread of its own, so that many events
 * share one write and readings never wait for a disk; with an interval of zero it works on the thread that fires rules.
 */
final class Saver {
    /** Readings wait while changes are gathered, so the thread rests this many times as long before gathering again. */
    private static final int REST_FACTOR = 5;

    private static final long LONGEST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SealedStore store;
    private final Instants instants;
    private final Couriers couriers;
    /** Half the interval, which leaves the other half for the write. */
    private final long periodNanos;

    private final AtomicLong asked = new AtomicLong();
    private final ReentrantLock writing = new ReentrantLock();
    private volatile @Nullable Thread thread;
    private volatile @Nullable String failure;
    private volatile boolean stopped;
    private boolean closed;

    /** Set if gathering failed part-way. What it had taken is gone, so a later save would leave the store wrong. */
    private boolean broken;

    private long answered;
    private long gatherNanos;
    /** Changes that the store refused. No more are gathered until these are in. */
    private @Nullable Batch pending;

    private record Batch(Changes changes, long eventsEnd, long ticket) {}

    Saver(SealedStore store, Instants instants, Couriers couriers, Duration interval) {
        this.store = store;
        this.instants = instants;
        this.couriers = couriers;
        this.periodNanos = TimeUnit.NANOSECONDS.convert(interval) / 2;
    }

    boolean hasThread() {
        return periodNanos > 0;
    }

    void start() {
        if (hasThread()) {
            Thread saver = new Thread(this::run, "tagformula-saver");
            saver.setDaemon(true);
            thread = saver;
            saver.start();
        }
    }

    @Nullable
    String failure() {
        return failure;
    }

    /** Asks for a save as soon as may be, because someone is waiting to be told. */
    void hurry() {
        asked.incrementAndGet();
        LockSupport.unpark(thread);
    }

    /** Called on the firing thread when a pass ends. */
    void passEnded() {
        // The second save records that the listeners have been told.
        if (!hasThread() && saveOnce()) {
            saveOnce();
        }
    }

    /** Waits for the saves asked for so far, unless the store is failing. Returns whether they are done. */
    synchronized boolean awaitHurried() {
        long ticket = asked.get();
        try {
            while (hasThread() && answered < ticket && failure == null && !stopped) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return answered >= ticket;
    }

    private void run() {
        while (!stopped) {
            long start = System.nanoTime();
            boolean saved = saveOnce();
            long rest = saved
                    ? Math.min(periodNanos, REST_FACTOR * gatherNanos)
                    : Math.min(periodNanos, LONGEST_RETRY_NANOS);
            for (long waited = System.nanoTime() - start; !stopped; waited = System.nanoTime() - start) {
                long due = saved && asked.get() == answered ? periodNanos : rest;
                if (waited >= due) {
                    break;
                }
                LockSupport.parkNanos(due - waited);
            }
        }
    }

    /** Returns whether all that had changed is now saved. */
    boolean saveOnce() {
        writing.lock();
        try {
            return !closed && !broken && (pending == null || write(pending)) && write(gather());
        } catch (RuntimeException | Error e) {
            broken = true;
            fail(e + "; the session must be restarted", e);
            return false;
        } finally {
            writing.unlock();
        }
    }

    private Batch gather() {
        synchronized (instants) {
            long start = System.nanoTime();
            long ticket = asked.get();
            Changes changes = new Changes();
            long eventsEnd = couriers.outbox.save(changes);
            instants.save(changes);
            gatherNanos = System.nanoTime() - start;
            return new Batch(changes, eventsEnd, ticket);
        }
    }

    private boolean write(Batch batch) {
        pending = batch;
        try {
            if (!batch.changes().records().isEmpty()) {
                store.save(batch.changes());
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString(), e);
            return false;
        }
        pending = null;
        failure = null;
        couriers.release(batch.eventsEnd());
        announce(null, batch.ticket());
        return true;
    }

    private void fail(String why, Throwable cause) {
        boolean isNews = failure == null;
        String message = "cannot save the state in " + store + ": " + why;
        // Set first, or a fault listener that calls the session would wait for the save that it interrupts.
        failure = message;
        if (isNews) {
            instants.faults.report(message + "; events are held until it can be saved", cause);
        }
        announce(message, answered);
    }

    private synchronized void announce(@Nullable String newFailure, long ticket) {
        failure = newFailure;
        answered = ticket;
        notifyAll();
    }

    /** Saves for the last time, and closes the store. */
    void stop() {
        stopped = true;
        LockSupport.unpark(thread);
        writing.lock();
        try {
            if (!saveOnce()) {
                instants.faults.report("the session closed with state unsaved: " + failure, null);
            }
            closed = true;
            store.close();
        } catch (IOException e) {
            instants.faults.report("cannot close " + store + ": " + e.getMessage(), e);
        } finally {
            writing.unlock();
        }
    }
}
