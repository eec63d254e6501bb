package org.tagformula.sparkplug.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is of use here in a message's bytes. A number that is absent is {@link #NONE}.
 *
 * @param weight roughly the bytes of memory that it holds
 */
record Payload(long time, int seq, List<Metric> metrics, int weight) {
    static final int NONE = -1;

    /**
     * @param name empty if it has none
     * @param usable false if it is null or of bad quality
     * @param value as on the wire: an Integer, Long, Float, Double, Boolean, String, byte[] or {@link Template}
     */
    record Metric(
            String name,
            @Nullable Long alias,
            long time,
            DataType type,
            boolean historical,
            boolean usable,
            @Nullable Object value) {}

    record Template(List<Metric> members, boolean definition) {}

    @Nullable
    Object valueOf(String name) {
        return metrics.stream()
                .filter(metric -> metric.name.equals(name))
                .findFirst()
                .map(Metric::value)
                .orElse(null);
    }

    /** Returns the number that ties a node's death to its birth. */
    long bdSeq() {
        return valueOf("bdSeq") instanceof Number number ? number.longValue() : NONE;
    }
}
