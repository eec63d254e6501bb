package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.outlet.Threads;

/**
 * The one queue, where the threads that give readings and commands meet the one that fires rules. It gives each input its
 * instant, and reads the clock under its lock, so that nothing lands before a pass's horizon once that pass has begun.
 */
final class InputQueue {
    /** Stands for the instant that an input reacts to, when it reacts to none. */
    static final long NO_INSTANT = Long.MIN_VALUE;

    /**
     * One go at applying all that is due.
     *
     * @param horizon the last instant to apply
     * @param ticket the number of requests that it answers
     * @param isLast whether the session was closing when it began
     */
    record Pass(long horizon, long ticket, boolean isLast) {}

    private final SessionTime time;
    private final long lateness;
    private final long start;
    private final CatchUp catchUp;
    private final List<String> catchUpFaults = new ArrayList<>();
    private List<Input.Queued> inputs = new ArrayList<>();
    private long order;
    private long lastCommand = NO_INSTANT;
    private long lastReactingCommand = NO_INSTANT;
    private long requests;
    private long served;
    private long refused;
    private boolean saving = true;
    private volatile long accepted;
    private volatile long done;
    private volatile long due = FormulaEngine.NEVER;
    private volatile boolean closing;
    private volatile boolean stopped;

    InputQueue(SessionTime time, Duration lateness, long start, Map<String, Duration> catchUps) {
        this.time = time;
        this.lateness = lateness.toMillis();
        this.start = start;
        this.catchUp = new CatchUp(catchUps, time.now());
    }

    synchronized long now() {
        return time.now();
    }

    /** Returns the clock's time less the allowed lateness. The first instant is due at once, and while catching up no other. */
    synchronized long horizon() {
        return catchingUp().isEmpty() ? Math.max(start, time.now() - lateness) : start;
    }

    /** Returns the sources for which time is still held back. */
    synchronized Set<String> catchingUp() {
        while (!catchUp.isOver() && catchUp.nextLimit() <= time.now()) {
            catchUpFaults.add(catchUp.giveUp());
            placeBacklogIfOver();
        }
        return catchUp.isOver() ? Set.of() : Set.copyOf(catchUp.sources());
    }

    /** Stops holding time back for a source, and returns whether the session was at rest. */
    synchronized boolean caughtUp(String source, @Nullable String fault) {
        if (!catchUp.sources().remove(source)) {
            return false;
        }
        Optional.ofNullable(fault).ifPresent(catchUpFaults::add);
        return placeBacklogIfOver();
    }

    private boolean placeBacklogIfOver() {
        String fault = catchUpFaults.isEmpty() ? null : String.join("; ", catchUpFaults);
        return catchUp.isOver() && add(new Input.CaughtUp(time.now(), lateness, fault), NO_INSTANT);
    }

    /** Returns by which horizon there is work, given the monitor's next instant: while catching up, that may have to wait. */
    synchronized long whenDue(long next) {
        return catchUp.isOver() || next <= start ? next : Math.max(start + 1, catchUp.nextLimit() - lateness);
    }

    /** Queues a source's inputs so that no save has only some of them, and returns whether the session was at rest. */
    synchronized boolean addAll(String source, List<Input> given) {
        boolean isBacklog = catchingUp().contains(source);
        boolean resting = false;
        for (Input input : given) {
            resting |= isBacklog ? addAt(input, Input.UNPLACED) : add(input, NO_INSTANT);
        }
        return resting;
    }

    /** Queues a command for the instant at which time is held back, and returns false if it is not. */
    synchronized boolean addIfCatchingUp(Input command) {
        boolean held = !catchingUp().isEmpty();
        if (held) {
            addAt(command, start);
        }
        return held;
    }

    synchronized boolean isSaving() {
        return saving;
    }

    /** Notes whether the state is being saved, and returns whether that is news. */
    synchronized boolean noteSaving(boolean works) {
        boolean news = saving != works;
        saving = works;
        return news;
    }

    /** Returns the horizon as Drools' timers count it: earlier, while a pseudo clock is behind the restored time. */
    synchronized long horizonByClock() {
        return time.byClock() - lateness;
    }

    /**
     * Queues an input, and returns whether the session was at rest. A reading is for its stamp and anything else for the
     * horizon, unless it reacts to an instant: then it belongs there, though the clock is past it. But no command overtakes
     * another, and no reaction overtakes a command that the same reactions gave.
     */
    synchronized boolean add(Input input, long reactsTo) {
        long now = time.now();
        long instant = Math.max(start, now - lateness);
        boolean isCommand = input instanceof Input.Command || input instanceof Input.Reload;
        if (input instanceof Input.Readings readings && (readings.isStamped() || reactsTo == NO_INSTANT)) {
            instant = Math.max(instant, readings.isStamped() ? readings.stamp() : now);
        } else if (reactsTo != NO_INSTANT) {
            instant = Math.max(reactsTo, isCommand ? lastCommand : lastReactingCommand);
            lastReactingCommand = isCommand ? instant : lastReactingCommand;
        }
        lastCommand = isCommand ? instant : lastCommand;
        return addAt(input, instant);
    }

    private synchronized boolean addAt(Input input, long instant) {
        inputs.add(new Input.Queued(input, instant, ++order));
        accepted += input.size();
        return request();
    }

    synchronized List<Input.Queued> takeAll() {
        if (inputs.isEmpty()) {
            return List.of();
        }
        List<Input.Queued> taken = inputs;
        inputs = new ArrayList<>();
        return taken;
    }

    /** Asks for a pass, and returns whether the session was at rest. */
    synchronized boolean request() {
        boolean resting = requests++ == served;
        if (resting) {
            notifyAll();
        }
        return resting;
    }

    synchronized Pass begin() {
        return new Pass(horizon(), requests, closing);
    }

    /** Ends a pass, given the next instant at which anything is to happen. */
    synchronized void end(Pass pass, long next) {
        served = pass.ticket();
        due = next;
        stopped |= pass.isLast();
        notifyAll();
    }

    long due() {
        return due;
    }

    synchronized boolean isBusy() {
        return requests != served;
    }

    synchronized long ticket() {
        return requests;
    }

    synchronized boolean awaitServed(long ticket, Duration patience) {
        return Threads.await(this, () -> served >= ticket || stopped, patience);
    }

    synchronized void awaitRequest(Duration patience) {
        Threads.await(this, () -> isBusy() || stopped, patience);
    }

    /** Returns how many readings are accepted and not yet applied. */
    long readings() {
        return -done + accepted;
    }

    void readingsDone(long total) {
        done = total;
    }

    synchronized void countRefused(int readings) {
        refused += readings;
    }

    synchronized long refused() {
        return refused;
    }

    /** Makes the next pass the last, and returns whether this is the first call. */
    synchronized boolean close() {
        boolean first = !closing;
        closing = true;
        return first;
    }

    boolean isClosing() {
        return closing;
    }

    synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    boolean isStopped() {
        return stopped;
    }
}
