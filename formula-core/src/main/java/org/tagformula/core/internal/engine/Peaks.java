package org.tagformula.core.internal.engine;

import org.tagformula.core.FormulaEngine;

/** A monotonic deque: the past values that no later one has equalled, each with the instant it leaves the window. */
final class Peaks {
    private static final int SMALLEST_RING = 4;
    private static final double[] NO_VALUES = new double[0];
    private static final long[] NO_EXITS = new long[0];

    private double[] values = NO_VALUES;
    private long[] exits = NO_EXITS;
    private int head;
    private int size;

    /** Notes that {@code previous} has become {@code current}, and returns the window's highest value or NaN. */
    double advance(double previous, double current, long now, long leavesAt) {
        while (size > 0 && exits[head] <= now) {
            head = index(1);
            size--;
        }
        if (current >= previous || Double.isNaN(previous)) {
            while (size > 0 && values[index(size - 1)] <= current) {
                size--;
            }
        } else if (leavesAt > now) {
            append(previous, leavesAt);
        }
        if (values.length > SMALLEST_RING && size < values.length / 8) {
            resize(Math.max(SMALLEST_RING, Integer.highestOneBit(size) * 4));
        }
        return size > 0 ? values[head] : current;
    }

    long nextExit() {
        return size > 0 ? exits[head] : FormulaEngine.NEVER;
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    private void append(double value, long exit) {
        if (size == values.length) {
            resize(Math.max(SMALLEST_RING, size * 2));
        }
        values[index(size)] = value;
        exits[index(size)] = exit;
        size++;
    }

    private void resize(int capacity) {
        double[] newValues = new double[capacity];
        long[] newExits = new long[capacity];
        for (int i = 0; i < size; i++) {
            newValues[i] = values[index(i)];
            newExits[i] = exits[index(i)];
        }
        values = newValues;
        exits = newExits;
        head = 0;
    }

    private int index(int offset) {
        return (head + offset) & (values.length - 1);
    }
}
