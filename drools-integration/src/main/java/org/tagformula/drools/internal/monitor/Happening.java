package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.history.HistoryEntry;

/** An entry of the history, and its saved form. Its number is 0 until it is given its place. */
public record Happening(
        long number,
        Instant time,
        What what,
        @Nullable String condition,
        Map<String, String> device,
        @Nullable String notificationId,
        @Nullable Severity severity,
        @Nullable String message,
        @Nullable String by,
        @Nullable String comment,
        @Nullable Instant until)
        implements HistoryEntry {
    /** When something was done, and if it is known, by whom and why. */
    public record Act(
            long time, @Nullable String by, @Nullable String comment) {
        private static final int LONGEST_NOTE = 4_000;

        /** Takes a person's words. Their act has the clock's time, since the monitor's can be far behind that. */
        public static Act checked(long time, @Nullable String by, @Nullable String comment) {
            return new Act(time, note("by", by), note("comment", comment));
        }

        /** Returns null for a blank text, and refuses one that is too long. */
        public static @Nullable String note(String key, @Nullable String text) {
            if (text != null && text.length() > LONGEST_NOTE) {
                throw new IllegalArgumentException(
                        "\"" + key + "\" has " + text.length() + " characters, and may have " + LONGEST_NOTE);
            }
            return text == null || text.isBlank() ? null : text;
        }

        public static Act at(long time) {
            return new Act(time, null, null);
        }
    }

    public static Happening ofSession(What what, long time) {
        return new Happening(0, Instant.ofEpochMilli(time), what, null, Map.of(), null, null, null, null, null, null);
    }

    public static Happening ofEvent(What what, NotificationEvent event, Act act) {
        return new Happening(
                0,
                Instant.ofEpochMilli(act.time),
                what,
                event.condition(),
                event.device(),
                event.notificationId(),
                event.severity(),
                event.message(),
                act.by,
                act.comment,
                null);
    }

    static Happening ofAlarm(
            What what,
            String condition,
            Map<String, String> device,
            @Nullable Notification raised,
            Act act,
            @Nullable Instant until) {
        return new Happening(
                0,
                Instant.ofEpochMilli(act.time),
                what,
                condition,
                device,
                raised == null ? null : raised.getId(),
                raised == null ? null : raised.getSeverity(),
                raised == null ? null : raised.getMessage(),
                act.by,
                act.comment,
                until);
    }

    public Happening numbered(long place) {
        return new Happening(
                place, time, what, condition, device, notificationId, severity, message, by, comment, until);
    }

    public Encoder write(Encoder record) {
        record.integer(number).instant(time).text(what.name()).optional(condition, Encoder::text);
        EventCodec.writeDevice(record, device);
        return record.optional(notificationId, Encoder::text)
                .optional(severity, EventCodec::writeSeverity)
                .optional(message, Encoder::text)
                .optional(by, Encoder::text)
                .optional(comment, Encoder::text)
                .optional(until, Encoder::instant);
    }

    public static Happening read(Decoder record) {
        return new Happening(
                record.integer(),
                record.instant(),
                What.valueOf(record.text()),
                record.optional(Decoder::text),
                EventCodec.device(record),
                record.optional(Decoder::text),
                record.optional(EventCodec::severity),
                record.optional(Decoder::text),
                record.optional(Decoder::text),
                record.optional(Decoder::text),
                record.optional(Decoder::instant));
    }
}
