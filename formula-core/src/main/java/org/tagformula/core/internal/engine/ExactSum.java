package org.tagformula.core.internal.engine;

import java.util.Arrays;

/**
 * A sum that is never rounded until it is read, so a term that is removed leaves no trace, and the order of the terms
 * does not matter. It is held as doubles whose digits do not overlap, smallest first: see Shewchuk, "Adaptive Precision
 * Floating-Point Arithmetic and Fast Robust Geometric Predicates" (1997). There are seldom more than three.
 */
final class ExactSum {
    /** Scaling keeps a billion of the largest doubles from overflowing, and costs digits only below 1e-298. */
    private static final double SCALE = 0x1p-30;

    private double[] parts = new double[4];
    private int size;
    // NaN counts as one of each.
    private int positiveInfinities;
    private int negativeInfinities;

    /** Returns what was lost when two doubles were added to give a sum. */
    static double roundingError(double a, double b, double sum) {
        return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
    }

    void add(double term) {
        change(term, 1);
    }

    void remove(double term) {
        change(term, -1);
    }

    void clear() {
        size = 0;
        positiveInfinities = 0;
        negativeInfinities = 0;
    }

    private void change(double term, int sign) {
        if (!Double.isFinite(term)) {
            positiveInfinities += term < 0 ? 0 : sign;
            negativeInfinities += term > 0 ? 0 : sign;
            return;
        }
        double carried = sign * term * SCALE;
        int kept = 0;
        for (int i = 0; i < size; i++) {
            double sum = carried + parts[i];
            double error = roundingError(carried, parts[i], sum);
            carried = sum;
            if (error != 0) {
                parts[kept++] = error;
            }
        }
        if (kept == parts.length) {
            parts = Arrays.copyOf(parts, 2 * kept);
        }
        parts[kept] = carried;
        size = carried == 0 ? kept : kept + 1;
    }

    /** Returns the double nearest to the sum. */
    double value() {
        if (positiveInfinities > 0 || negativeInfinities > 0) {
            return (Math.min(positiveInfinities, 1) - Math.min(negativeInfinities, 1)) * Double.POSITIVE_INFINITY;
        }
        double total = 0;
        double error = 0;
        int left = size;
        while (left > 0 && error == 0) {
            double sum = total + parts[--left];
            error = roundingError(total, parts[left], sum);
            total = sum;
        }
        // If that was a tie between two doubles, the next part breaks it.
        double other = total + 2 * error;
        boolean tipped = left > 0 && (parts[left - 1] > 0) == (error > 0) && other - total == 2 * error;
        return (tipped ? other : total) / SCALE;
    }
}
