package org.tagformula.kafka;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.json.EventJson;

/** Keeps records small enough to send. One that is not would stop its task, and again after each restart. */
final class RecordSize {
    /** Under the default limits of a producer and a broker, with room for a key and headers. */
    static final int MOST_BYTES = 900_000;

    private RecordSize() {}

    /** Returns the event, or one with its long texts shortened and as many of its first steps and latest tags as fit. */
    static NotificationEvent fit(NotificationEvent event) {
        if (fits(event)) {
            return event;
        }
        String message = fits(shortened(event, event.message(), 1)) ? event.message() : Excerpts.of(event.message());
        int kept =
                Math.max(event.explanation().steps().size(), event.latestTags().size());
        while (kept > 1 && !fits(shortened(event, message, kept))) {
            kept /= 2;
        }
        return shortened(event, message, kept);
    }

    private static boolean fits(NotificationEvent event) {
        return EventJson.write(event).length <= MOST_BYTES;
    }

    private static @Nullable Object shortened(@Nullable Object value) {
        return value instanceof String text ? Excerpts.of(text) : value;
    }

    private static NotificationEvent shortened(NotificationEvent event, String message, int kept) {
        List<Explanation.Step> steps = event.explanation().steps().stream()
                .limit(kept)
                .map(step -> new Explanation.Step(
                        step.depth(), step.text(), step.tag(), shortened(step.value()), step.since(), step.error()))
                .toList();
        Map<String, @Nullable Object> latestTags = new LinkedHashMap<>();
        event.latestTags().entrySet().stream()
                .limit(kept)
                .forEach(tag -> latestTags.put(tag.getKey(), shortened(tag.getValue())));
        return new NotificationEvent(
                event.eventId(),
                event.kind(),
                event.time(),
                event.notificationId(),
                event.condition(),
                event.device(),
                event.severity(),
                message,
                event.raisedAt(),
                event.reason(),
                new Explanation(steps),
                event.cause(),
                Collections.unmodifiableMap(latestTags));
    }
}
