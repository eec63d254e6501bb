package org.tagformula.spring.actuate;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionStats;

/**
 * Down while the state cannot be saved. Trouble outside the process is only degraded: a restart would not mend it, and
 * the session must run on to notice the silence.
 */
final class FormulaHealthIndicator implements HealthIndicator {
    private static final Status DEGRADED = new Status("DEGRADED");

    private final FormulaSession session;
    private final Map<String, Supplier<@Nullable String>> problems;

    FormulaHealthIndicator(FormulaSession session, Map<String, Supplier<@Nullable String>> problems) {
        this.session = session;
        this.problems = problems;
    }

    @Override
    public Health health() {
        SessionStats stats = session.stats();
        Health.Builder health = Health.up()
                .withDetail("queuedReadings", stats.queuedReadings())
                .withDetail("undeliveredEvents", stats.undeliveredEvents())
                .withDetail("faults", stats.faults());
        problems.forEach((part, source) -> {
            String problem = source.get();
            if (problem != null) {
                health.status(DEGRADED).withDetail(part, problem);
            }
        });
        String storeFailure = stats.storeFailure();
        if (storeFailure != null) {
            health.down().withDetail("state", storeFailure);
        }
        return health.build();
    }
}
