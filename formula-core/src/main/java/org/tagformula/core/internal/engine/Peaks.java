package org.tagformula.core.internal.engine;

/** A monotonic deque: the past values that no later one has equalled, each with the instant it leaves the window. */
final class Peaks extends Samples {
    /** Notes that {@code previous} has become {@code current}, and returns the window's highest value or NaN. */
    double advance(double previous, double current, long now, long leavesAt) {
        while (firstTime() <= now) {
            removeFirst();
        }
        if (current >= previous || Double.isNaN(previous)) {
            while (size() > 0 && value(size() - 1) <= current) {
                removeLast();
            }
        } else if (leavesAt > now) {
            append(previous, null, leavesAt);
        }
        return size() > 0 ? firstValue() : current;
    }
}
