package org.tagformula.spring.internal.channels;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.NotificationEvent;

/** What a body template can name: the keys of a webhook's JSON, and a headline. Each is part of the properties' format. */
public record TemplateEvent(
        String eventId,
        @Nullable String kind,
        Instant time,
        String notificationId,
        String condition,
        Map<String, String> device,
        String severity,
        String message,
        Instant raisedAt,
        @Nullable String reason,
        @Nullable String cause,
        Map<String, @Nullable Object> tags,
        Map<String, @Nullable Object> latestTags,
        String explanationText,
        String headline) {
    static TemplateEvent of(NotificationEvent event) {
        return new TemplateEvent(
                event.eventId(),
                label(event.kind()),
                event.time(),
                event.notificationId(),
                event.condition(),
                event.device(),
                event.severity().label(),
                event.message(),
                event.raisedAt(),
                label(event.reason()),
                label(event.cause()),
                event.explanation().tags(),
                event.latestTags(),
                event.explanation().toString(),
                EventText.headline(event));
    }

    private static @Nullable String label(@Nullable Enum<?> constant) {
        return constant == null ? null : Spelling.dashed(constant);
    }
}
