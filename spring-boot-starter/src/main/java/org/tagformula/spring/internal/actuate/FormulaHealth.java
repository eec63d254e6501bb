package org.tagformula.spring.internal.actuate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionStats;
import org.tagformula.spring.internal.Monitored;

/**
 * Down while the rules do not run or the state cannot be saved. Trouble outside the process is only degraded: a restart
 * would not mend it, and the session must run on to notice the silence.
 */
final class FormulaHealthIndicator implements HealthIndicator {
    private static final Status DEGRADED = new Status("DEGRADED");

    private final @Nullable FormulaSession session;
    private final List<Monitored> parts;

    FormulaHealthIndicator(@Nullable FormulaSession session, List<Monitored> parts) {
        this.session = session;
        this.parts = parts;
    }

    @Override
    public Health health() {
        Health.Builder health = Health.up();
        boolean down = false;
        for (Monitored part : parts) {
            String problem = part.problem();
            if (problem != null) {
                health.status(DEGRADED).withDetail(part.name(), problem);
                down |= part.isVital();
            }
        }
        if (session != null) {
            SessionStats stats = session.stats();
            health.withDetail("queuedReadings", stats.queuedReadings())
                    .withDetail("undeliveredEvents", stats.undeliveredEvents())
                    .withDetail("faults", stats.faults());
            if (stats.droppedEvents() > 0) {
                health.withDetail("droppedEvents", stats.droppedEvents());
                if (stats.undeliveredEvents() > 0) {
                    health.status(DEGRADED);
                }
            }
            String storeFailure = stats.storeFailure();
            if (storeFailure != null) {
                health.withDetail("state", storeFailure);
                down = true;
            }
        }
        return (down ? health.down() : health).build();
    }
}
