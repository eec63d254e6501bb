package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;

/** The saved form of events and of their parts. */
public final class EventCodec {
    private EventCodec() {}

    /** Writes an event at the end of a record. */
    public static Encoder write(Encoder record, NotificationEvent event) {
        return writeLastPart(writeFirstPart(record, event), event);
    }

    public static NotificationEvent event(Decoder record) {
        NotificationEvent event = firstPart(record);
        return record.hasMore() ? withLastPart(event, record) : event;
    }

    /** Writes the fields that every release has. A record can only grow at its end, so the others may stand apart. */
    static Encoder writeFirstPart(Encoder record, NotificationEvent event) {
        record.text(event.eventId())
                .instant(event.time())
                .text(event.notificationId())
                .text(event.condition());
        writeDevice(record, event.device());
        record.text(event.severity().name()).text(event.message()).instant(event.raisedAt());
        writeExplanation(record, event.explanation());
        return record.optional(event.reason(), (same, reason) -> same.text(reason.name()));
    }

    static NotificationEvent firstPart(Decoder record) {
        String id = record.text();
        Instant time = record.instant();
        String notificationId = record.text();
        String condition = record.text();
        Map<String, String> device = device(record);
        Severity severity = severity(record);
        String message = record.text();
        Instant raisedAt = record.instant();
        Explanation explanation = explanation(record);
        NotificationEvent.Reason reason = record.optional(same -> NotificationEvent.Reason.valueOf(same.text()));
        NotificationEvent.Kind kind = reason == null ? NotificationEvent.Kind.RAISED : NotificationEvent.Kind.CLEARED;
        return new NotificationEvent(
                id, kind, time, notificationId, condition, device, severity, message, raisedAt, reason, explanation);
    }

    static Encoder writeLastPart(Encoder record, NotificationEvent event) {
        record.optional(event.cause(), (same, cause) -> same.text(cause.name()));
        return writeTags(record, event.latestTags());
    }

    static NotificationEvent withLastPart(NotificationEvent event, Decoder record) {
        return new NotificationEvent(
                event.eventId(),
                event.kind(),
                event.time(),
                event.notificationId(),
                event.condition(),
                event.device(),
                event.severity(),
                event.message(),
                event.raisedAt(),
                event.reason(),
                event.explanation(),
                record.optional(same -> NotificationEvent.Cause.valueOf(same.text())),
                tags(record));
    }

    static Encoder writeTags(Encoder record, Map<String, @Nullable Object> tags) {
        return record.list(
                tags.entrySet(), (same, tag) -> same.text(tag.getKey()).value(tag.getValue()));
    }

    static Map<String, @Nullable Object> tags(Decoder record) {
        Map<String, @Nullable Object> tags = new LinkedHashMap<>();
        for (int left = record.count(); left > 0; left--) {
            tags.put(record.text(), record.value());
        }
        return Collections.unmodifiableMap(tags);
    }

    static void writeSeverity(Encoder record, Severity severity) {
        record.text(severity.name());
    }

    static Severity severity(Decoder record) {
        return Severity.valueOf(record.text());
    }

    static void writeDevice(Encoder record, Map<String, String> device) {
        record.list(
                device.entrySet(), (same, entry) -> same.text(entry.getKey()).text(entry.getValue()));
    }

    static Map<String, String> device(Decoder record) {
        Map<String, String> device = new TreeMap<>();
        record.list(same -> Map.entry(same.text(), same.text()))
                .forEach(entry -> device.put(entry.getKey(), entry.getValue()));
        return Collections.unmodifiableMap(device);
    }

    static void writeExplanation(Encoder record, Explanation explanation) {
        record.list(
                explanation.steps(),
                (same, step) -> same.integer(step.depth())
                        .text(step.text())
                        .optional(step.tag(), Encoder::text)
                        .value(step.value())
                        .optional(step.since(), Encoder::instant)
                        .optional(step.error(), Encoder::text));
    }

    static Explanation explanation(Decoder record) {
        return new Explanation(record.list(same -> new Explanation.Step(
                (int) same.integer(),
                same.text(),
                same.optional(Decoder::text),
                same.value(),
                same.optional(Decoder::instant),
                same.optional(Decoder::text))));
    }
}
