package org.tagformula.core.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tagformula.core.FormulaEngine;

/**
 * A binary heap with at most one entry for each signal. Putting a deadline off only changes the signal; its entry is
 * moved when it reaches the top, so renewing a {@code maxAge} costs one store.
 */
final class DeadlineQueue {
    static final int ABSENT = -1;

    private final List<Signal> signals = new ArrayList<>();
    /** Each entry's key is at or before its signal's deadline. */
    private long[] keys = new long[16];

    void schedule(Signal signal, long due) {
        if (due < signal.due) {
            if (signal.queueIndex == ABSENT) {
                if (signals.size() == keys.length) {
                    keys = Arrays.copyOf(keys, keys.length * 2);
                }
                signals.add(signal);
                siftUp(signals.size() - 1, signal, due);
            } else if (due < keys[signal.queueIndex]) {
                siftUp(signal.queueIndex, signal, due);
            }
        }
        signal.due = due;
    }

    /** Returns the earliest deadline if it is at or before the horizon, and otherwise some time after the horizon. */
    long earliestUpTo(long horizon) {
        while (!signals.isEmpty()) {
            Signal top = signals.get(0);
            if (keys[0] > horizon || keys[0] == top.due) {
                return keys[0];
            }
            if (top.due == FormulaEngine.NEVER) {
                remove(top);
            } else {
                siftDown(0, top, top.due);
            }
        }
        return FormulaEngine.NEVER;
    }

    /** Removes the signal whose deadline {@link #earliestUpTo} has just returned. */
    Signal removeEarliest() {
        Signal top = signals.get(0);
        remove(top);
        return top;
    }

    void remove(Signal signal) {
        int hole = signal.queueIndex;
        signal.queueIndex = ABSENT;
        signal.due = FormulaEngine.NEVER;
        if (hole == ABSENT) {
            return;
        }
        int lastIndex = signals.size() - 1;
        Signal last = signals.remove(lastIndex);
        if (hole < lastIndex) {
            if (keys[lastIndex] < keys[hole]) {
                siftUp(hole, last, keys[lastIndex]);
            } else {
                siftDown(hole, last, keys[lastIndex]);
            }
        }
    }

    private void siftUp(int from, Signal signal, long key) {
        int index = from;
        while (index > 0 && keys[(index - 1) / 2] > key) {
            int parent = (index - 1) / 2;
            place(index, signals.get(parent), keys[parent]);
            index = parent;
        }
        place(index, signal, key);
    }

    private void siftDown(int from, Signal signal, long key) {
        int index = from;
        for (int child = 2 * index + 1; child < signals.size(); child = 2 * index + 1) {
            if (child + 1 < signals.size() && keys[child + 1] < keys[child]) {
                child++;
            }
            if (keys[child] >= key) {
                break;
            }
            place(index, signals.get(child), keys[child]);
            index = child;
        }
        place(index, signal, key);
    }

    private void place(int index, Signal signal, long key) {
        signals.set(index, signal);
        keys[index] = key;
        signal.queueIndex = index;
    }
}
