package org.tagformula.console.internal.routes;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.drools.SessionStats;
import org.tagformula.drools.internal.monitor.Survey;

/** Finds what health passes over, since it says nothing against the process. An operator is blind all the same. */
final class BlindSpots {
    private static final Duration A_WHILE = Duration.ofMinutes(1);

    private final Count faults = new Count();
    private final Count refused = new Count();
    private final Count appliedWhileSomeWait = new Count();

    /** The session only counts, so a change is dated by when it is first seen. */
    private static final class Count {
        private long seen = -1;
        private Instant since = Instant.EPOCH;

        boolean changedLately(long count, Instant now) {
            if (count != seen) {
                seen = count;
                since = now;
            }
            return now.isBefore(since.plus(A_WHILE));
        }
    }

    /** Returns the detail of each by its name. */
    synchronized Map<String, String> find(SessionStats stats, List<Survey.Entry> survey, Instant now) {
        Map<String, String> found = new LinkedHashMap<>();
        long applied = stats.readings().total();
        long waiting = stats.queuedReadings();
        if (!appliedWhileSomeWait.changedLately(waiting > 0 ? applied : -1, now) && waiting > 0) {
            found.put("stalled", "none has applied for a minute, and the queue holds " + waiting);
        } else if (applied == 0) {
            found.put("readings", "none has arrived since the service started");
        }
        if (survey.isEmpty()) {
            found.put("conditions", "no condition or formula is loaded");
        }
        long errors =
                survey.stream().mapToLong(ConditionRoutes.State.ERROR::countIn).sum();
        if (errors > 0) {
            found.put("errors", Long.toString(errors));
        }
        if (refused.changedLately(stats.refusedReadings(), now) && stats.refusedReadings() > 0) {
            found.put("refused", stats.refusedReadings() + " since the service started");
        }
        if (faults.changedLately(stats.faults(), now) && stats.faults() > 0) {
            found.put("faults", stats.faults() + " since the service started");
        }
        return found;
    }
}
