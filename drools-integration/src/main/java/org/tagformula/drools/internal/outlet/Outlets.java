package org.tagformula.drools.internal.outlet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.internal.monitor.Happening;
import org.tagformula.drools.internal.monitor.Step;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.drools.internal.outlet.channel.ChannelBacklog;
import org.tagformula.drools.internal.outlet.store.HistorySearch;

/** Decides when events go out: at once, or with a store once they are durable. It never makes a reading wait for them. */
public final class Outlets {
    private static final Duration FOR_EVER = Duration.ofDays(1);
    private static final Duration POLL = Duration.ofMillis(100);

    private final OutletOptions options;
    private final Limits limits;
    private final Faults faults;
    private final boolean pseudoClock;
    private final EventLog log;
    private final ChannelBacklogs channels;
    private final History history;
    private final @Nullable Saver saver;
    private final Map<String, EventDelivery> deliveries = new LinkedHashMap<>();
    private final List<Thread> threads = new ArrayList<>();
    private LongSupplier clock = () -> 0;

    /** The listeners, unless events are released in the background and they have a thread. */
    private final @Nullable EventDelivery onFiringThread;

    public Outlets(OutletOptions options, Limits limits, Faults faults, boolean pseudoClock) {
        this.options = options;
        this.limits = limits;
        this.faults = faults;
        this.pseudoClock = pseudoClock;
        Map<String, Subscriber> readers = new LinkedHashMap<>();
        List<ChannelBacklog> backlogs = new ArrayList<>();
        long mostInMemory = limits.get(Limit.MAX_UNDELIVERED_EVENTS);
        options.subscribers().forEach((name, subscriber) -> {
            if (subscriber instanceof Channel channel) {
                backlogs.add(new ChannelBacklog(name, channel.filter(), options.store() != null, mostInMemory));
            } else {
                readers.put(name, subscriber);
            }
        });
        if (!options.listeners().isEmpty()) {
            readers.put(
                    EventLog.LISTENERS,
                    event -> options.listeners()
                            .forEach(listener -> faults.guard("a listener", () -> listener.accept(event))));
        }
        channels = new ChannelBacklogs(backlogs);
        log = new EventLog(readers.keySet(), channels, mostInMemory);
        history = new History(options.store(), options.keepHistoryFor(), faults);
        saver = options.store() == null ? null : new Saver(options.store(), options, log, history, faults);
        SealedStore store = saver == null ? null : saver.sealed;
        readers.forEach((name, reader) -> deliveries.put(name, new EventDelivery(name, reader, log, store, faults)));
        onFiringThread = saver != null && saver.hasThread() ? null : deliveries.remove(EventLog.LISTENERS);
    }

    /** Takes the saved events for itself, and returns the other records. */
    public Records load() {
        return saver == null ? new Records() : saver.load();
    }

    /** Runs a step of restoring, and refuses the state if that fails. */
    public <T> T restoring(Supplier<T> step) {
        try {
            return step.get();
        } catch (RuntimeException e) {
            throw Objects.requireNonNull(saver).refusal(e);
        }
    }

    /** Lets go of the store of a session that failed to start. */
    public void abandon(Throwable failure) {
        if (saver != null) {
            saver.closeStore(failure::addSuppressed);
        }
    }

    /**
     * Starts the threads.
     *
     * @param gather adds all that has changed, calling {@link #gather} while no event can be added, and returns its result
     */
    public void start(ToLongFunction<Changes> gather, LongSupplier sessionClock) {
        clock = sessionClock;
        channels.faults().forEach(fault -> faults.report(fault, null));
        if (saver != null) {
            saver.start(gather, clock);
        }
        history.start(clock, () -> storeFailure() != null);
        Duration idle = options.tellUnsavedAfter() == null ? FOR_EVER : POLL;
        deliveries.forEach((name, delivery) -> threads.add(Threads.daemon(
                name.isEmpty() ? "listeners" : name, () -> delivery.runUntilClosed(idle, this::release))));
        for (ChannelBacklog backlog : channels.all()) {
            Channel channel =
                    (Channel) Objects.requireNonNull(options.subscribers().get(backlog.name));
            ChannelDelivery delivery = new ChannelDelivery(
                    channel, backlog, log, saver == null ? null : saver.sealed, history::add, clock, faults);
            threads.add(Threads.daemon(backlog.name, () -> delivery.runUntilClosed(idle, this::release)));
        }
        threads.forEach(Thread::start);
    }

    public void add(Step step) {
        if (!step.events.isEmpty()) {
            log.add(step.events);
        }
        step.history.forEach(history::add);
    }

    public long gather(Changes changes) {
        return log.save(changes);
    }

    /** Adds the history, after all else that has changed. */
    public void gatherHistory(Changes changes) {
        history.save(changes);
    }

    public List<HistoryEntry> history(HistoryQuery query) {
        return history.find((HistorySearch) query);
    }

    public @Nullable String historyFailure() {
        return history.failure();
    }

    /** Asks that what has happened be durable soon. */
    public void hurry() {
        if (saver != null) {
            saver.hurry();
        }
    }

    /** Sends the events added so far on their way. It is called on the firing thread. */
    public void send() {
        hurry();
        callListeners();
        boolean inStore = saver != null && storeFailure() == null;
        Limit limit = inStore ? Limit.MAX_STORED_EVENTS : Limit.MAX_UNDELIVERED_EVENTS;
        // No reader is behind with events that a working store has yet to save.
        long end = inStore ? log.durable() : log.end();
        // Where time stands still meanwhile, as in a replay, waiting costs no alarm.
        if (pseudoClock && storeFailure() == null) {
            log.awaitSlowReaders(limits.get(limit), end);
        }
        List<String> losers = log.makeRoom(limits.get(limit), !inStore, end);
        if (!losers.isEmpty()) {
            faults.report(
                    "the oldest finished episodes were dropped for "
                            + losers.stream().map(EventDelivery::describe).collect(Collectors.joining(" and "))
                            + ", as more events were waiting than " + LimitChecks.describe(limits, limit) + "; "
                            + log.dropped() + " events have been dropped so far",
                    null);
        }
    }

    private void release() {
        // Taken first, so that no event gets out on the strength of an outage that has ended.
        long end = log.end();
        if (saver == null || saver.mayTellUnsaved()) {
            log.release(end);
        }
    }

    private void callListeners() {
        release();
        if (onFiringThread != null) {
            onFiringThread.deliverReleased(Duration.ZERO);
        }
    }

    /** Saves, if that is the firing thread's job. The second save records that the listeners have been told. */
    public void passEnded() {
        if (saver != null && !saver.hasThread()) {
            boolean saved = saver.saveInline();
            callListeners();
            if (saved) {
                saver.saveInline();
            }
        }
    }

    public boolean savesInPass() {
        return saver != null && !saver.hasThread();
    }

    /** Returns whether a failed save waits for a pass, as it has no thread to try it again. */
    public boolean needsPass() {
        return savesInPass() && storeFailure() != null;
    }

    /** Waits, if the caller may, until all so far is durable and the listeners know of it, unless the store is failing. */
    public void awaitListeners(BooleanSupplier mayWait) {
        if (saver != null
                && saver.hasThread()
                && (saver.isHurried() || log.areListenersBehind())
                && mayWait.getAsBoolean()) {
            saver.awaitHurried();
            release();
            log.awaitListeners();
        }
    }

    /** Waits until all that is queued is durable, unless the store is failing. With no thread for it, a pass must save. */
    public boolean awaitSaved(Runnable requestPass, Duration patience) {
        if (saver == null) {
            return true;
        }
        saver.hurry();
        if (!saver.hasThread()) {
            requestPass.run();
        }
        return saver.awaitAsked(patience);
    }

    public boolean awaitDelivery(Duration patience) {
        return log.awaitAll(patience);
    }

    public boolean isSaving() {
        return saver != null;
    }

    public long undelivered() {
        return log.size();
    }

    public long dropped() {
        return log.dropped();
    }

    public @Nullable String storeFailure() {
        return saver == null ? null : saver.failure();
    }

    /** Saves, gives the readers some time to finish, saves how far they got, and closes the store. */
    public void close() {
        history.add(Happening.ofSession(HistoryEntry.What.STOPPED, clock.getAsLong()));
        history.close();
        if (saver != null) {
            saver.close(this::finishDelivery);
            stopReaders();
        } else {
            finishDelivery();
            if (log.size() > 0) {
                faults.report(log.size() + " events had not been delivered when the session closed", null);
            }
        }
    }

    private void finishDelivery() {
        callListeners();
        if (storeFailure() == null || Objects.requireNonNull(saver).mayTellUnsaved()) {
            log.awaitAll(options.drainTimeout());
        }
        stopReaders();
    }

    private void stopReaders() {
        log.close();
        threads.forEach(Thread::interrupt);
    }
}
