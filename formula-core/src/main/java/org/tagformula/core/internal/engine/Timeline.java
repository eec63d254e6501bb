package org.tagformula.core.internal.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;

/** Moves time forward one instant at a time: deadlines, then computations from the inside out, then listeners. */
final class Timeline {
    private final DeadlineQueue deadlines = new DeadlineQueue();
    /** The computations to update, by rank. Each reads only lower ranks. */
    private final List<List<Computation>> awake = new ArrayList<>();

    private final List<Computation> unpublished = new ArrayList<>();

    @Nullable
    Journal journal;

    private long now;
    private long round;
    private boolean anyAwake;
    private boolean settling;

    Timeline(long start) {
        this.now = start;
    }

    /** Adds without overflow: a time past the end of time is never. */
    static long after(long time, long millis) {
        return millis == FormulaEngine.NEVER || time > FormulaEngine.NEVER - millis
                ? FormulaEngine.NEVER
                : time + millis;
    }

    long now() {
        return now;
    }

    /** Returns a number that changes whenever an instant settles. */
    long round() {
        return round;
    }

    long nextDeadline() {
        return deadlines.earliestUpTo(FormulaEngine.NEVER);
    }

    void open(long time) {
        requireIdle();
        if (time <= now) {
            return;
        }
        settle();
        for (long due = deadlines.earliestUpTo(time - 1); due < time; due = deadlines.earliestUpTo(time - 1)) {
            now = due;
            settle();
        }
        now = time;
    }

    void settle() {
        requireIdle();
        settling = true;
        try {
            // Listeners may add formulae, whose first results belong to this instant too.
            do {
                while (deadlines.earliestUpTo(now) <= now) {
                    deadlines.removeEarliest().onDeadline(this);
                }
                update();
                publish();
            } while (anyAwake);
        } finally {
            settling = false;
            round++;
        }
    }

    void requireIdle() {
        if (settling) {
            throw new IllegalStateException("a listener cannot give the engine readings or move its time");
        }
    }

    void wake(Computation computation) {
        if (!computation.awake) {
            computation.awake = true;
            anyAwake = true;
            while (awake.size() <= computation.rank()) {
                awake.add(new ArrayList<>());
            }
            awake.get(computation.rank()).add(computation);
        }
    }

    void schedule(Signal signal, long due) {
        deadlines.schedule(signal, due);
    }

    void unschedule(Signal signal) {
        deadlines.remove(signal);
    }

    void saveLater(Signal signal) {
        if (journal != null && !signal.unsaved) {
            journal.changed(signal);
        }
    }

    void publishLater(Computation computation) {
        unpublished.add(computation);
    }

    private void update() {
        for (int rank = 0; anyAwake && rank < awake.size(); rank++) {
            List<Computation> computations = awake.get(rank);
            for (int i = 0; i < computations.size(); i++) {
                Computation computation = computations.get(i);
                computation.awake = false;
                if (computation.rank() > rank) {
                    // A tag that it reads has become a computed one since it was woken.
                    wake(computation);
                } else if (!computation.removed) {
                    computation.update(this);
                }
            }
            computations.clear();
        }
        anyAwake = false;
    }

    /** Tells every listener, even if one throws; the first failure is then thrown. */
    private void publish() {
        RuntimeException failure = null;
        for (int i = 0; i < unpublished.size(); i++) {
            try {
                if (!unpublished.get(i).removed) {
                    unpublished.get(i).publish();
                }
            } catch (RuntimeException e) {
                failure = failure == null ? e : failure;
            }
        }
        unpublished.clear();
        if (failure != null) {
            throw failure;
        }
    }
}
