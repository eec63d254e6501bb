package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;

/** Works out when the readings of a downtime would have applied, from their stamps and their order of arrival. */
final class BacklogTimes {
    /** A reading that is stamped this shortly before the downtime was on its way. An older one is from a slow clock. */
    private static final long UNDER_WAY_MILLIS = 2_000;

    private final List<Input.Readings> backlog;
    private final long from;
    private final long until;

    /** The downtime lasted between two times. */
    BacklogTimes(List<Input.Readings> backlog, long from, long until) {
        this.backlog = backlog;
        this.from = from;
        this.until = until;
    }

    /** Returns the readings at their instants, of which none is before the earliest that the last run had left open. */
    List<Input.Queued> place(long earliest) {
        long[] stamps = times(Input.Readings::isStamped);
        long[] instants = times(readings -> readings.isStamped() && readings.stamp() >= earliest - UNDER_WAY_MILLIS);
        List<Input.Queued> placed = new ArrayList<>();
        for (int i = 0; i < stamps.length; i++) {
            Input.Readings readings = backlog.get(i);
            long instant = Math.max(earliest, instants[i]);
            Input stamped = new Input.Readings(Math.min(stamps[i], instant), readings.tags(), readings.values(), false);
            // They were taken before any command was given.
            placed.add(new Input.Queued(stamped, instant, 0));
        }
        return placed;
    }

    /**
     * Gives some readings their stamps, and spreads the others evenly. Those stay in order with the former where they share
     * a tag, or the one that came later would not be the one that stands.
     */
    private long[] times(Predicate<Input.Readings> fixed) {
        long[] times = new long[backlog.size()];
        Map<String, Long> latest = new HashMap<>();
        for (int i = 0; i < times.length; i++) {
            Input.Readings readings = backlog.get(i);
            long spread = from + (long) ((double) (until - from) * (i + 1) / (times.length + 1));
            times[i] = inOrder(readings, fixed, fixed.test(readings) ? readings.stamp() : spread, latest, Math::max);
        }
        Map<String, Long> earliest = new HashMap<>();
        for (int i = times.length - 1; i >= 0; i--) {
            times[i] = inOrder(backlog.get(i), fixed, times[i], earliest, Math::min);
        }
        return times;
    }

    private static long inOrder(
            Input.Readings readings,
            Predicate<Input.Readings> fixed,
            long wanted,
            Map<String, Long> bounds,
            BinaryOperator<Long> further) {
        long time = wanted;
        for (String tag : fixed.test(readings) ? new String[0] : readings.tags()) {
            time = further.apply(time, bounds.getOrDefault(tag, time));
        }
        for (String tag : readings.tags()) {
            bounds.merge(tag, time, further);
        }
        return time;
    }
}
