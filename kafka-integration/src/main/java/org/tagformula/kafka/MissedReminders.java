package org.tagformula.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;

/**
 * Makes an episode's reminders of a downtime come as one, the last. The session still gives them all, so that neither its
 * state nor any other event depends on when a task was down.
 */
final class MissedReminders {
    private final Map<String, Duration> intervals = new HashMap<>();
    private final Instant upSince;

    MissedReminders(Rulebase rulebase, long upSince) {
        this.upSince = Instant.ofEpochMilli(upSince);
        rulebase.conditions()
                .conditions()
                .forEach(condition ->
                        condition.remindEvery().ifPresent(interval -> intervals.put(condition.name(), interval)));
    }

    /** Returns whether an event is a reminder whose successor was also due in the downtime. */
    boolean isOutdated(NotificationEvent event) {
        Duration interval = intervals.get(event.condition());
        return event.cause() == NotificationEvent.Cause.REMINDER
                && interval != null
                && !event.time().plus(interval).isAfter(upSince);
    }
}
