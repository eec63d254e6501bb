package org.tagformula.drools.internal.outlet;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Intervals;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.outlet.store.TakenOverException;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

/**
 * Saves what has changed, and releases events once they are durable. It has a thread of its own, so that many events
 * share one write and readings never wait for a disk; with an interval of zero it works on the thread that fires rules.
 */
final class Saver {
    /** Readings wait while changes are gathered, so the thread rests this many times as long before gathering again. */
    private static final int REST_FACTOR = 5;

    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration RETRY = Duration.ofSeconds(1);

    /** A save that has not returned after this long counts as failing. */
    private static final Duration STALL = Duration.ofSeconds(10);

    /** A builder can start many sessions, and would hand each of them the same store. */
    private static final Set<StateStore> IN_USE =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private record Batch(Changes changes, long eventsEnd, long ticket) {}

    /** When the save began that has yet to succeed, in real time and by the session's clock. */
    private record Unsaved(long nanos, long millis) {}

    final SealedStore sealed;
    private final StateStore store;
    private final OutletOptions options;
    private final EventLog log;
    private final History history;
    private final Faults faults;
    private ToLongFunction<Changes> gather = changes -> 0;
    private LongSupplier clock = () -> 0;

    // These belong to the thread that saves.
    private boolean claimed;
    private long gatherNanos;
    private long retryAt = System.nanoTime();

    /** Changes that the store refused. No more are gathered until these are in. */
    private @Nullable Batch pending;

    /** Set if gathering failed part-way. What it had taken is gone, so a later save would leave the store wrong. */
    private boolean broken;

    // The lock guards these.
    private long asked;
    private long answered;
    private @Nullable Unsaved unsaved;
    private @Nullable String failure;
    private boolean takenOver;
    private @Nullable Runnable beforeLastSave;
    private boolean closed;

    Saver(StateStore store, OutletOptions options, EventLog log, History history, Faults faults) {
        this.sealed = new SealedStore(store);
        this.store = store;
        this.options = options;
        this.log = log;
        this.history = history;
        this.faults = faults;
    }

    Records load() {
        Records records = new Records();
        try {
            claimed = IN_USE.add(store);
            if (!claimed) {
                throw new IOException("another session in this process is using it");
            }
            sealed.load((key, bytes) -> {
                if (!log.restore(key, bytes) && !history.restore(key, bytes)) {
                    records.add(key, bytes);
                }
            });
            log.endRestore(sealed);
            if (log.end() > 0) {
                Monitor.timeOf(records);
            }
            return records;
        } catch (IOException | RuntimeException e) {
            throw refusal(e);
        }
    }

    /** Records with good checksums can still be impossible, or not fit together. */
    StateException refusal(Exception cause) {
        String why = cause instanceof AccessDeniedException
                ? "permission denied for " + cause.getMessage()
                : cause instanceof IOException || cause instanceof IllegalArgumentException
                        ? cause.getMessage()
                        : "its records cannot be restored: " + cause;
        return new StateException(
                "cannot open the state in " + store + ": " + why + ". It has been left as it was.", cause);
    }

    boolean hasThread() {
        return !options.saveInterval().isZero();
    }

    void start(ToLongFunction<Changes> gatherer, LongSupplier sessionClock) {
        gather = gatherer;
        clock = sessionClock;
        if (hasThread()) {
            Threads.daemon("saver", this::run).start();
        }
    }

    private void run() {
        // Half the interval leaves the other half for the write.
        Duration period = options.saveInterval().dividedBy(2);
        Runnable last = null;
        while (last == null) {
            long start = System.nanoTime();
            boolean saved = saveOnce();
            Duration rest =
                    Collections.min(List.of(period, saved ? Duration.ofNanos(REST_FACTOR * gatherNanos) : RETRY));
            Thread.interrupted();
            synchronized (this) {
                Threads.await(this, () -> beforeLastSave != null, rest.minusNanos(System.nanoTime() - start));
                Threads.await(
                        this,
                        () -> beforeLastSave != null || !saved || isHurried(),
                        period.minusNanos(System.nanoTime() - start));
                last = beforeLastSave;
            }
        }
        finish(last);
    }

    /** Saves on the firing thread. A store that is slow to fail is tried seldom, since alarms wait meanwhile. */
    boolean saveInline() {
        long start = System.nanoTime();
        if (start - retryAt < 0) {
            return false;
        }
        boolean saved = saveOnce();
        long took = System.nanoTime() - start;
        retryAt = saved || took < RETRY.toNanos() / 4 ? start : start + 10 * took;
        return saved;
    }

    /** Returns whether all that had changed is now saved. */
    private boolean saveOnce() {
        try {
            return !broken && (pending == null || write(pending)) && write(gather());
        } catch (RuntimeException | Error e) {
            broken = true;
            begin();
            fail(e + "; the session must be restarted", e);
            return false;
        }
    }

    private Batch gather() {
        long start = System.nanoTime();
        long ticket = ticket();
        Changes changes = new Changes();
        Batch batch = new Batch(changes, gather.applyAsLong(changes), ticket);
        gatherNanos = System.nanoTime() - start;
        begin();
        return batch;
    }

    private void begin() {
        Unsaved now = new Unsaved(System.nanoTime(), clock.getAsLong());
        synchronized (this) {
            unsaved = now;
        }
    }

    private boolean write(Batch batch) {
        pending = batch;
        try {
            if (!batch.changes().records().isEmpty()) {
                sealed.save(batch.changes());
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString(), e);
            return false;
        }
        pending = null;
        synchronized (this) {
            failure = null;
            unsaved = null;
            takenOver = false;
        }
        log.saved(batch.eventsEnd());
        history.saved();
        synchronized (this) {
            answered = batch.ticket();
            notifyAll();
        }
        return true;
    }

    private void fail(String why, @Nullable Throwable cause) {
        String message = "cannot save the state in " + store + ": " + why;
        boolean isNews;
        synchronized (this) {
            isNews = failure == null && unsaved != null;
            failure = unsaved == null ? null : message;
            takenOver |= cause instanceof TakenOverException;
            notifyAll();
        }
        if (isNews) {
            faults.report(
                    message + (options.tellUnsavedAfter() == null ? "; events are held until it can be saved" : ""),
                    cause);
        }
    }

    /** Returns why the state cannot be saved at present, or null if it can. */
    @Nullable
    String failure() {
        boolean stalled;
        synchronized (this) {
            stalled = failure == null && hasTaken(STALL);
        }
        if (stalled) {
            fail("a save has not returned in " + Intervals.format(STALL), null);
        }
        synchronized (this) {
            return failure;
        }
    }

    private synchronized boolean hasTaken(Duration time) {
        return unsaved != null
                && Duration.ofNanos(System.nanoTime() - unsaved.nanos()).compareTo(time) >= 0;
    }

    /** Returns whether the store has been down for so long that events go out unsaved. */
    boolean mayTellUnsaved() {
        Duration after = options.tellUnsavedAfter();
        if (after == null) {
            return false;
        }
        long now = clock.getAsLong();
        synchronized (this) {
            return unsaved != null
                    && !takenOver
                    && (failure != null || hasTaken(RETRY))
                    && (hasTaken(after) || (failure != null && now - unsaved.millis() >= after.toMillis()));
        }
    }

    /** Asks for a save as soon as may be, because someone is waiting to be told. */
    synchronized void hurry() {
        if (asked++ == answered) {
            notifyAll();
        }
    }

    synchronized boolean isHurried() {
        return asked != answered;
    }

    /** Waits for the saves asked for so far, unless the store is failing. */
    void awaitHurried() {
        long ticket = ticket();
        boolean done = false;
        while (!done
                && failure() == null
                && !mayTellUnsaved()
                && !Thread.currentThread().isInterrupted()) {
            synchronized (this) {
                done = Threads.await(this, () -> answered >= ticket || failure != null || closed, POLL);
            }
        }
    }

    /** Returns whether the saves asked for so far are done within some time, or the store is failing. */
    boolean awaitAsked(Duration patience) {
        long ticket = ticket();
        synchronized (this) {
            if (Threads.await(this, () -> answered >= ticket || failure != null, patience)) {
                return true;
            }
        }
        return failure() != null;
    }

    private synchronized long ticket() {
        return asked;
    }

    /** Saves, runs a step, saves again and closes the store. It does not wait for a store that has stopped answering. */
    void close(Runnable between) {
        if (!hasThread()) {
            finish(between);
            return;
        }
        Duration patience = Collections.max(List.of(STALL, options.drainTimeout()));
        synchronized (this) {
            beforeLastSave = between;
            notifyAll();
            long start = System.nanoTime();
            while (!closed
                    && !Thread.currentThread().isInterrupted()
                    && !(hasTaken(patience) && System.nanoTime() - start > patience.toNanos())) {
                Threads.await(this, () -> closed, POLL);
            }
            if (closed) {
                return;
            }
        }
        faults.report("the session closed while a save to " + store + " was still under way", null);
    }

    private void finish(Runnable between) {
        saveOnce();
        between.run();
        if (!saveOnce()) {
            faults.report("the session closed with state unsaved: " + failure(), null);
        }
        closeStore(e -> faults.report("cannot close " + store + ": " + e.getMessage(), e));
        synchronized (this) {
            closed = true;
            notifyAll();
        }
    }

    void closeStore(Consumer<Throwable> onFailure) {
        try {
            if (claimed) {
                store.close();
            }
        } catch (IOException | RuntimeException | Error e) {
            onFailure.accept(e);
        }
        if (claimed) {
            IN_USE.remove(store);
        }
    }
}
