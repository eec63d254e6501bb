package org.tagformula.core.internal.engine;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Encoder;

/** A value that changes with readings or time, and the computations that read it. */
abstract class Signal extends Cell {
    /** When time alone next changes it. */
    long due = FormulaEngine.NEVER;

    int queueIndex = DeadlineQueue.ABSENT;

    /** The number of its saved record, or 0 if it has none. */
    long recordId;

    boolean unsaved;

    /** Removed readers stay until they are half of these, so that removing many takes linear time. */
    private Computation[] readers = new Computation[0];

    /** For each reader, the only number that it compares this signal with, or NaN. */
    private double[] thresholds = new double[0];

    private int readerCount;
    private int liveReaders;

    /** Called when its deadline has come. */
    abstract void onDeadline(Timeline timeline);

    /** Called when its last reader has gone. */
    abstract void onUnread(Linker linker);

    /** Returns whether it has nothing left to save. */
    abstract boolean isGone();

    /** Returns its record, and adds any further records that belong to it. */
    abstract Encoder save(Changes parts);

    void deleteParts(Changes parts) {}

    /** Returns its place in the order of updates, which is higher than that of all that it reads. */
    int rank() {
        return 0;
    }

    final boolean hasReaders() {
        return liveReaders > 0;
    }

    /** Moves all that depends on it to a later rank, and returns false if that would include itself. */
    final boolean rankReaders() {
        Deque<Signal> moved = new ArrayDeque<>(List.of(this));
        boolean acyclic = true;
        while (!moved.isEmpty()) {
            Signal signal = moved.remove();
            for (int i = 0; i < signal.readerCount; i++) {
                Computation reader = signal.readers[i];
                if (reader.output().equals(this)) {
                    acyclic = false;
                } else if (reader.rankAbove(signal)) {
                    moved.add(reader.output());
                }
            }
        }
        return acyclic;
    }

    final void addReader(Computation reader, double threshold) {
        if (readerCount == readers.length) {
            resize(readerCount + readerCount / 2 + 1);
        }
        thresholds[readerCount] = threshold;
        readers[readerCount++] = reader;
        liveReaders++;
    }

    /** Notes that one of its readers has been marked as removed. */
    final void loseReader(Linker linker) {
        if (--liveReaders <= readerCount / 2) {
            int kept = 0;
            for (int i = 0; i < readerCount; i++) {
                if (!readers[i].removed) {
                    thresholds[kept] = thresholds[i];
                    readers[kept++] = readers[i];
                }
            }
            readerCount = kept;
            resize(kept);
        }
        if (liveReaders == 0) {
            onUnread(linker);
        }
    }

    private void resize(int capacity) {
        readers = Arrays.copyOf(readers, capacity);
        thresholds = Arrays.copyOf(thresholds, capacity);
    }

    /**
     * Wakes the readers that a change can affect. A number that stays on one side of a threshold affects none that only
     * compares with it, which is most readings for most alarms.
     *
     * @param before the {@link #plainNumber} before the change
     */
    final void wakeReaders(Timeline timeline, double before) {
        double after = plainNumber();
        for (int i = 0; i < readerCount; i++) {
            // Positive only if both are on one side. A NaN, or a product too small to hold, wakes the reader.
            boolean sameSide = (before - thresholds[i]) * (after - thresholds[i]) > 0;
            if (!sameSide) {
                timeline.wake(readers[i]);
            }
        }
    }
}
