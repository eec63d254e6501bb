package org.tagformula.benchmarks.stream;

import java.io.Serializable;
import java.util.ArrayDeque;

/**
 * The highest and lowest value of a sliding window, in constant time, for the peers to use in the place of their own
 * slower {@code min} and {@code max}. Values must leave in the order in which they came.
 */
public final class Extremes implements Serializable {
    private final ArrayDeque<Double> highs = new ArrayDeque<>();
    private final ArrayDeque<Double> lows = new ArrayDeque<>();

    public void enter(Double value) {
        while (!highs.isEmpty() && highs.getLast() < value) {
            highs.removeLast();
        }
        while (!lows.isEmpty() && lows.getLast() > value) {
            lows.removeLast();
        }
        highs.addLast(value);
        lows.addLast(value);
    }

    public void leave(Object value) {
        if (value.equals(highs.peekFirst())) {
            highs.removeFirst();
        }
        if (value.equals(lows.peekFirst())) {
            lows.removeFirst();
        }
    }

    /** Returns the highest minus the lowest, or 0 if the window is empty. */
    public double range() {
        return highs.isEmpty() ? 0 : highs.getFirst() - lows.getFirst();
    }

    public void clear() {
        highs.clear();
        lows.clear();
    }
}
