package org.tagformula.drools;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;

/**
 * A notification was raised, is told of again, or has cleared.
 *
 * @param eventId unique to this event and the same in every run, so that a receiver can drop repeats
 * @param time when it happened; for a raise that a shelf or a rule held back, when that ended
 * @param notificationId the id that an episode's raise and clear share
 * @param device the value of each placeholder
 * @param reason why it cleared; null for a raise
 * @param explanation the value of every tag and sub-expression when the notification was raised
 * @param cause why it is told of again; null for an episode's first raise, and for a clear
 * @param latestTags the values of the condition's tags when it is told of again, or those that it recovered at; otherwise empty
 */
public record NotificationEvent(
        String eventId,
        Kind kind,
        Instant time,
        String notificationId,
        String condition,
        Map<String, String> device,
        Severity severity,
        String message,
        Instant raisedAt,
        @Nullable Reason reason,
        Explanation explanation,
        @Nullable Cause cause,
        Map<String, @Nullable Object> latestTags) {
    /** Makes one with no cause and no latest tags. */
    public NotificationEvent(
            String eventId,
            Kind kind,
            Instant time,
            String notificationId,
            String condition,
            Map<String, String> device,
            Severity severity,
            String message,
            Instant raisedAt,
            @Nullable Reason reason,
            Explanation explanation) {
        this(
                eventId,
                kind,
                time,
                notificationId,
                condition,
                device,
                severity,
                message,
                raisedAt,
                reason,
                explanation,
                null,
                Map.of());
    }

    /** What happened. */
    public enum Kind {
        /** The condition turned true, or there is a {@link Cause} to tell of it again. */
        RAISED,
        /** The episode is over. */
        CLEARED
    }

    /** Why a notification that is still raised is told of again. */
    public enum Cause {
        /** Nobody has acknowledged it. */
        REMINDER,
        /** Its severity has risen. */
        ESCALATION,
        /** Its shelf has ended. */
        SHELF_ENDED
    }

    /** Why an episode is over. */
    public enum Reason {
        /** The readings show that the condition has ended. */
        RECOVERED,
        /** The condition was edited, and in its new form it is not met. */
        CONDITION_CHANGED,
        /** The condition was removed. */
        CONDITION_REMOVED,
        /** The device was retired, or taken off the condition's list. */
        DEVICE_RETIRED
    }

    /** Returns whether this is a raise, be it an episode's first or a further one. */
    public boolean isRaised() {
        return kind == Kind.RAISED;
    }

    /** Returns what happened as a test file says it: {@code raised}, {@code reminded}, {@code escalated} or {@code cleared}. */
    public String what() {
        if (!isRaised()) {
            return "cleared";
        }
        return cause == Cause.REMINDER ? "reminded" : cause == Cause.ESCALATION ? "escalated" : "raised";
    }

    @Override
    public String toString() {
        return time + " " + what() + " " + condition + (device.isEmpty() ? "" : " for " + device) + ": " + message;
    }
}
