package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.tagformula.core.Intervals;

/** The sources for which time is held back after a restart, each until its own limit. Its {@link InputQueue} guards it. */
final class CatchUp {
    private final Map<String, Duration> limits;
    private final long began;

    CatchUp(Map<String, Duration> limits, long began) {
        this.limits = new TreeMap<>(limits);
        this.began = began;
    }

    boolean isOver() {
        return limits.isEmpty();
    }

    Set<String> sources() {
        return limits.keySet();
    }

    /** Returns when the first of them runs out of time. */
    long nextLimit() {
        return began + Collections.min(limits.values()).toMillis();
    }

    /** Stops waiting for the source that runs out of time first, and returns a fault that says so. */
    String giveUp() {
        Map.Entry<String, Duration> first = Collections.min(limits.entrySet(), Map.Entry.comparingByValue());
        String fault =
                "the source \"" + first.getKey() + "\" has not caught up within " + Intervals.format(first.getValue())
                        + " of the start, so the downtime passes without the rest of its backlog";
        limits.remove(first.getKey());
        return fault;
    }
}
