package org.tagformula.sparkplug.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.json.Readings;

/**
 * Gives a node's readings stamps that never decrease and are never ahead. A session drops a reading that is older than
 * its tag's latest and makes one from the future wait, so a node's own clock could hide a birth or undo a death.
 */
final class Stamps {
    long floor;
    /** False while the session may have chosen a time for some reading, which only the present is sure to follow. */
    private boolean floorIsKnown;

    /** A birth or death is true now, however long ago its values last changed. Only a backlog needs its time. */
    void event(long time, Map<String, @Nullable Object> values, Step step) {
        give(step.backlog ? time : step.now, values, step);
    }

    /** The samples of a message apply together, unless they are a series, in which a tag comes twice. */
    void data(List<Sample> samples, Step step) {
        Set<String> tags = new HashSet<>();
        boolean series =
                !samples.stream().flatMap(it -> it.values().keySet().stream()).allMatch(tags::add);
        List<Sample> sorted = new ArrayList<>(samples);
        sorted.sort(Comparator.comparingLong(Sample::time));
        Map<String, @Nullable Object> together = new HashMap<>();
        long time = Payload.NONE;
        for (Sample sample : sorted) {
            if (series
                    && (sample.time() != time
                            || !Collections.disjoint(
                                    together.keySet(), sample.values().keySet()))) {
                give(time, together, step);
                together = new HashMap<>();
            }
            together.putAll(sample.values());
            time = sample.time();
        }
        give(time, together, step);
    }

    private void give(long time, Map<String, @Nullable Object> values, Step step) {
        if (values.isEmpty()) {
            return;
        }
        if (step.backlog && time == Payload.NONE) {
            floorIsKnown = false;
            step.readings.add(Readings.of(values));
            return;
        }
        boolean usesOwnTime = time != Payload.NONE && (step.backlog || floorIsKnown);
        floor = Math.max(floor, usesOwnTime ? Math.min(time, step.now) : step.now);
        floorIsKnown |= !step.backlog;
        step.readings.add(Readings.of(Instant.ofEpochMilli(floor), values));
    }
}
