package org.tagformula.console.internal.routes;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.drools.Notification;

/** A raised notification as JSON. */
record NotificationView(
        String id,
        String condition,
        Map<String, String> device,
        String severity,
        String message,
        Instant raisedAt,
        boolean acknowledged,
        @Nullable String acknowledgedBy,
        boolean latched,
        boolean stale,
        List<String> missingTags,
        boolean suppressed,
        @Nullable Instant shelvedUntil,
        List<Explanation.Step> explanation) {

    static NotificationView of(Notification raised) {
        return new NotificationView(
                raised.getId(),
                raised.getCondition(),
                raised.getDevice(),
                raised.getSeverity().label(),
                raised.getMessage(),
                raised.getRaisedAt(),
                raised.isAcknowledged(),
                raised.getAcknowledgedBy(),
                raised.isLatched(),
                raised.isStale(),
                raised.getMissingTags(),
                raised.isSuppressed(),
                raised.getShelvedUntil(),
                raised.getExplanation().steps());
    }
}
