package org.tagformula.drools.history;

import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.Severity;

/** One thing that happened. Only the plugin implements this interface. */
public interface HistoryEntry {
    /** What happened. A later release may add constants. */
    enum What {
        /** A notification was raised, whether or not a shelf or a rule kept that from being told. */
        RAISED,
        /** Its severity rose. */
        ESCALATED,
        /** It cleared. The comment is the reason. */
        CLEARED,
        /** It was acknowledged. */
        ACKNOWLEDGED,
        /** A condition was shelved for a device. */
        SHELVED,
        /** Its shelf ended, or was ended. */
        UNSHELVED,
        /** A channel's receiver refused an event for good. The channel is who did it, and the comment is the receiver's reason. */
        REFUSED,
        /** Edited rules or conditions took over. */
        RELOADED,
        /** The session started. */
        STARTED,
        /** The session closed. A crash leaves no such entry. */
        STOPPED;

        /** Returns the name as JSON spells it, in lower case. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns a number that is higher than those of the entries that took effect before it. */
    long number();

    /** Returns when it happened. */
    Instant time();

    /** Returns what happened. */
    What what();

    /** Returns the condition's name, or null if it happened to the whole session. */
    @Nullable
    String condition();

    /** Returns the value of each placeholder. */
    Map<String, String> device();

    /** Returns the id of the notification, or null if none was raised. */
    @Nullable
    String notificationId();

    /** Returns the severity that the notification had then. */
    @Nullable
    Severity severity();

    /** Returns the message that it had then. */
    @Nullable
    String message();

    /** Returns who did it, if that was given. */
    @Nullable
    String by();

    /** Returns the comment, if there is one. */
    @Nullable
    String comment();

    /** Returns when a shelf was to end; null for any other entry. */
    @Nullable
    Instant until();
}
