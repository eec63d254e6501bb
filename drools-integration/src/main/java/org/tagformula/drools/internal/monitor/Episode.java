package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.NotificationEvent.Cause;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;

/** A raised notification: how far it has escalated, what listeners have been told of it, and when its timers are due. */
final class Episode {
    /** How it ended, or for a latched one will once it is acknowledged. With no message, the notification's stands. */
    record Ending(Reason reason, @Nullable String message, Map<String, @Nullable Object> tags) {}

    final Notification notification;

    /** Set while it has recovered and is latched. */
    @Nullable
    Ending ending;

    /** The highest severity that the history has of it; null until that has its raise. A rule may have lowered its own. */
    @Nullable
    Severity highest;

    /** Since when it has been unacknowledged, or {@code NEVER}. A step that came due before then has been answered. */
    long unansweredSince;

    /** How often listeners have been told that it is raised, and whether they are owed the first telling or one for a shelf. */
    int tellings;

    boolean owed = true;

    private Severity highestTold;
    private long toldAt;

    Episode(Notification notification) {
        this.notification = notification;
        unansweredSince = raisedAt();
        toldAt = raisedAt();
        highestTold = notification.getSeverity();
    }

    long raisedAt() {
        return notification.getRaisedAt().toEpochMilli();
    }

    boolean isBelow(Severity severity) {
        return severity.compareTo(notification.getSeverity()) > 0
                && (highest == null || severity.compareTo(highest) > 0);
    }

    long dueAt(CompiledCondition.TimedStep step) {
        long due = raisedAt() + step.after();
        return isBelow(step.to()) && !notification.isAcknowledged() && due >= unansweredSince
                ? due
                : FormulaEngine.NEVER;
    }

    /** Returns when its next reminder is due. Of those that fell before the session was up, only the last is given. */
    long reminderAt(long every, long upSince) {
        if (every == 0 || tellings == 0 || notification.isAcknowledged() || notification.isSuppressed()) {
            return FormulaEngine.NEVER;
        }
        return toldAt + every * (upSince > toldAt ? Math.max(1, (upSince - toldAt) / every) : 1);
    }

    /** Returns whether listeners have yet to hear of its raise, of a shelf's end or of its present severity. */
    boolean isOwedTelling() {
        return owed || notification.getSeverity().compareTo(highestTold) > 0;
    }

    /** Returns the event that listeners are owed now, if any, and counts it as told. */
    @Nullable
    NotificationEvent tell(long now, boolean reminderIsDue, Supplier<Map<String, @Nullable Object>> tags) {
        Severity severity = notification.getSeverity();
        boolean hasRisen = severity.compareTo(highestTold) > 0;
        if (notification.isSuppressed() || !(isOwedTelling() || reminderIsDue)) {
            return null;
        }
        Cause cause = tellings == 0 ? null : owed ? Cause.SHELF_ENDED : hasRisen ? Cause.ESCALATION : Cause.REMINDER;
        String name = owed ? "raised" : hasRisen ? "escalated" : "reminded";
        highestTold = cause == null || hasRisen ? severity : highestTold;
        toldAt = now;
        owed = false;
        tellings++;
        return cause == null
                ? event(name, now, null, notification.getMessage(), null, Map.of())
                : event(name + "-" + tellings, now, null, notification.getMessage(), cause, tags.get());
    }

    NotificationEvent clear(long now, Ending end) {
        String message = Objects.requireNonNullElse(end.message, notification.getMessage());
        return event("cleared", now, end.reason, message, null, end.tags);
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

    void saveNotification(Encoder record) {
        record.text(notification.getId()).instant(notification.getRaisedAt());
        record.text(notification.getSeverity().name()).text(notification.getMessage());
        EventCodec.writeExplanation(record, notification.getExplanation());
        record.flag(notification.isAcknowledged())
                .flag(notification.isSuppressed())
                .flag(notification.isStale());
    }

    void saveProgress(Encoder record) {
        record.optional(highest, EventCodec::writeSeverity).text(highestTold.name());
        record.integer(toldAt).integer(unansweredSince).optional(notification.getAcknowledgedBy(), Encoder::text);
        record.optional(
                ending,
                (same, end) -> EventCodec.writeTags(
                        same.text(end.reason.name()).optional(end.message, Encoder::text), end.tags));
    }

    /** A record of the first release ends before the progress, which then follows from the notification. */
    void restoreProgress(Decoder record, FactAccess access) {
        if (!record.hasMore()) {
            highest = notification.getSeverity();
            unansweredSince = notification.isAcknowledged() ? FormulaEngine.NEVER : raisedAt();
            return;
        }
        highest = record.optional(EventCodec::severity);
        highestTold = EventCodec.severity(record);
        toldAt = record.integer();
        unansweredSince = record.integer();
        String by = record.optional(Decoder::text);
        ending = record.optional(
                same -> new Ending(Reason.valueOf(same.text()), same.optional(Decoder::text), EventCodec.tags(same)));
        access.markProgress().mark(notification, notification.getSeverity(), by, ending != null);
    }
}
