package org.tagformula.spring.internal.actuate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionStats;
import org.tagformula.spring.internal.Monitored;

/**
 * Down while the rules do not run or the state cannot be saved. Trouble outside the process is only degraded: a restart
 * would not mend it, and the session must run on to notice the silence.
 *
 * <p>It names none of Boot's health types, which Boot 3.5 and Boot 4 keep in different packages.
 */
public record FormulaHealth(String status, Map<String, Object> details) {
    /** Returns the details that keep it from being up. The others are counts. */
    public Map<String, Object> causes() {
        boolean dropping = !Objects.equals(details.get("undeliveredEvents"), 0L);
        Map<String, Object> causes = new LinkedHashMap<>(details);
        causes.entrySet()
                .removeIf(detail -> detail.getValue() instanceof Number
                        && !(dropping && detail.getKey().equals("droppedEvents")));
        return causes;
    }

    public static FormulaHealth of(@Nullable FormulaSession session, List<Monitored> parts) {
        Map<String, Object> details = new LinkedHashMap<>();
        boolean degraded = false;
        boolean down = false;
        for (Monitored part : parts) {
            String problem = part.problem();
            if (problem != null) {
                details.put(part.name(), problem);
                degraded = true;
                down |= part.isVital();
            }
        }
        if (session != null) {
            SessionStats stats = session.stats();
            details.put("queuedReadings", stats.queuedReadings());
            details.put("undeliveredEvents", stats.undeliveredEvents());
            details.put("faults", stats.faults());
            if (!stats.catchingUp().isEmpty()) {
                details.put("catchingUp", new TreeSet<>(stats.catchingUp()));
                degraded = true;
            }
            if (stats.droppedEvents() > 0) {
                details.put("droppedEvents", stats.droppedEvents());
                degraded |= stats.undeliveredEvents() > 0;
            }
            degraded |= UnmatchedHealth.addTo(details, session.unmatched());
            String historyFailure = stats.historyFailure();
            if (historyFailure != null) {
                details.put("history", historyFailure);
                degraded = true;
            }
            String storeFailure = stats.storeFailure();
            if (storeFailure != null) {
                details.put("state", storeFailure);
                down = true;
            }
        }
        return new FormulaHealth(down ? "DOWN" : degraded ? "DEGRADED" : "UP", details);
    }
}
