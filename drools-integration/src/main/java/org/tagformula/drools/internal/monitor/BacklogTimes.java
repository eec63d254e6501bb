package org.tagformula.drools.internal.monitor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** Works out when the readings of a downtime were taken, from their stamps and their order of arrival. */
final class BacklogTimes {
    private BacklogTimes() {}

    /**
     * Returns the readings, each with a stamp. Those that had none are spread evenly between two times, but stay in order
     * with the stamped readings of their own tags, or the one that came later would not be the one that stands.
     */
    static List<Input.Readings> stamp(List<Input.Readings> backlog, long from, long until) {
        long[] stamps = new long[backlog.size()];
        Map<String, Long> latest = new HashMap<>();
        for (int i = 0; i < stamps.length; i++) {
            Input.Readings readings = backlog.get(i);
            stamps[i] = readings.isStamped()
                    ? readings.stamp()
                    : from + (long) ((double) (until - from) * (i + 1) / (stamps.length + 1));
            keepInOrder(readings, stamps, i, latest, Math::max);
        }
        Map<String, Long> earliest = new HashMap<>();
        for (int i = stamps.length - 1; i >= 0; i--) {
            keepInOrder(backlog.get(i), stamps, i, earliest, Math::min);
        }
        return IntStream.range(0, stamps.length)
                .mapToObj(i -> new Input.Readings(
                        stamps[i], backlog.get(i).tags(), backlog.get(i).values(), false))
                .toList();
    }

    private static void keepInOrder(
            Input.Readings readings, long[] stamps, int index, Map<String, Long> bounds, BinaryOperator<Long> further) {
        if (!readings.isStamped()) {
            for (String tag : readings.tags()) {
                stamps[index] = further.apply(stamps[index], bounds.getOrDefault(tag, stamps[index]));
            }
        }
        for (String tag : readings.tags()) {
            bounds.merge(tag, stamps[index], further);
        }
    }
}
