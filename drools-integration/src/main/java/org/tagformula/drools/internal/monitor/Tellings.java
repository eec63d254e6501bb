package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.NotificationEvent.Cause;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.Severity;

/** What listeners have been told of one notification, and the events that they are owed. */
final class Tellings {
    /** How often they have been told that it is raised, and whether they are owed the first telling or one for a shelf. */
    int count;

    boolean owed = true;
    Severity highestTold;
    long toldAt;

    private final Notification notification;

    Tellings(Notification notification) {
        this.notification = notification;
        highestTold = notification.getSeverity();
        toldAt = notification.getRaisedAt().toEpochMilli();
    }

    /** Returns when its next reminder is due. Of those that fell before the session was up, only the last is given. */
    long reminderAt(long every, long upSince) {
        if (every == 0 || count == 0 || notification.isAcknowledged() || notification.isSuppressed()) {
            return FormulaEngine.NEVER;
        }
        return toldAt + every * (upSince > toldAt ? Math.max(1, (upSince - toldAt) / every) : 1);
    }

    /** Returns whether listeners have yet to hear of its raise, of a shelf's end or of its present severity. */
    boolean isOwed() {
        return owed || notification.getSeverity().compareTo(highestTold) > 0;
    }

    /** Returns the event that listeners are owed now, if any, and counts it as told. */
    @Nullable
    NotificationEvent tell(long now, boolean reminderIsDue, Supplier<Map<String, @Nullable Object>> tags) {
        Severity severity = notification.getSeverity();
        boolean hasRisen = severity.compareTo(highestTold) > 0;
        if (notification.isSuppressed() || !(isOwed() || reminderIsDue)) {
            return null;
        }
        Cause cause = count == 0 ? null : owed ? Cause.SHELF_ENDED : hasRisen ? Cause.ESCALATION : Cause.REMINDER;
        String name = owed ? "raised" : hasRisen ? "escalated" : "reminded";
        highestTold = cause == null || hasRisen ? severity : highestTold;
        toldAt = now;
        owed = false;
        count++;
        return cause == null
                ? event(name, now, null, notification.getMessage(), null, Map.of())
                : event(name + "-" + count, now, null, notification.getMessage(), cause, tags.get());
    }

    NotificationEvent clear(long now, Episode.Ending end) {
        String message = Objects.requireNonNullElse(end.message(), notification.getMessage());
        return event("cleared", now, end.reason(), message, null, end.tags());
    }

    private NotificationEvent event(
            String name,
            long now,
            @Nullable Reason reason,
            String message,
            @Nullable Cause cause,
            Map<String, @Nullable Object> tags) {
        return new NotificationEvent(
                notification.getId() + "-" + name,
                reason == null ? NotificationEvent.Kind.RAISED : NotificationEvent.Kind.CLEARED,
                Instant.ofEpochMilli(now),
                notification.getId(),
                notification.getCondition(),
                notification.getDevice(),
                notification.getSeverity(),
                message,
                notification.getRaisedAt(),
                reason,
                notification.getExplanation(),
                cause,
                tags);
    }
}
