package org.tagformula.spring.internal.channels;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.node.ObjectNode;

/**
 * Speaks PagerDuty's Events API v2. A further trigger with the same dedup key only adds a line to the alert's log, and
 * pages nobody. So the key holds the severity: an escalation triggers a new alert, and then resolves the old one.
 */
final class PagerDuty implements Sender {
    static final String URL = "https://events.pagerduty.com/v2/enqueue";

    private static final int KEY_LENGTH = 32;
    private static final int LONGEST_FIELD = 255;

    private final HttpEndpoint endpoint;
    private final String routingKey;
    private final Severity minSeverity;

    /** By notification, the severities that may have an open alert. */
    private final Map<String, Set<Severity>> open = new HashMap<>();

    PagerDuty(ChannelSettings settings, HttpEndpoint endpoint) {
        this.endpoint = endpoint;
        minSeverity = settings.filter().minSeverity();
        routingKey = settings.required("routing-key", settings.given().routingKey());
        if (routingKey.length() != KEY_LENGTH) {
            throw settings.fault(
                    "routing-key",
                    "does not have " + KEY_LENGTH + " characters",
                    "Give the integration key of an Events API v2 integration.");
        }
    }

    @Override
    public void restore(List<NotificationEvent> raised) {
        open.clear();
        raised.forEach(event -> open.put(event.notificationId(), possiblyOpen(event)));
    }

    /**
     * An escalation may have been refused before a restart. To resolve a key that has no alert only uses up some of
     * PagerDuty's rate limit, so those that the filter bars are left out.
     */
    private Set<Severity> possiblyOpen(NotificationEvent last) {
        return last.isRaised() && last.cause() == null
                ? EnumSet.of(last.severity())
                : EnumSet.range(Collections.min(List.of(minSeverity, last.severity())), Severity.CRITICAL);
    }

    @Override
    public void send(List<NotificationEvent> events) throws Failure, InterruptedException {
        for (NotificationEvent event : events) {
            Set<Severity> severities = open.computeIfAbsent(event.notificationId(), unknown -> possiblyOpen(event));
            if (event.isRaised()) {
                severities.add(event.severity());
                post(event, trigger(event), event.severity());
            }
            for (Severity old : List.copyOf(severities)) {
                if (!event.isRaised() || old != event.severity()) {
                    post(event, Json.newObject().put("event_action", "resolve"), old);
                    severities.remove(old);
                }
            }
            if (severities.isEmpty()) {
                open.remove(event.notificationId());
            }
        }
    }

    private static ObjectNode trigger(NotificationEvent event) {
        ObjectNode json = Json.newObject().put("event_action", "trigger");
        String device = EventText.line(EventText.device(event), LONGEST_FIELD);
        String condition = EventText.line(event.condition(), LONGEST_FIELD);
        json.putObject("payload")
                .put("summary", EventText.headline(event))
                .put("source", device.isEmpty() ? condition : device)
                .put("class", condition)
                .put(
                        "severity",
                        event.severity() == Severity.ALARM
                                ? "error"
                                : event.severity().label())
                .put("timestamp", EventText.time(event.time()))
                .putObject("custom_details")
                .put("details", String.join("\n", EventText.details(event)));
        return json;
    }

    private void post(NotificationEvent event, ObjectNode json, Severity severity)
            throws Failure, InterruptedException {
        json.put("routing_key", routingKey).put("dedup_key", event.notificationId() + "-" + severity.label());
        endpoint.post(Json.write(json), event.eventId() + "-" + severity.label());
    }
}
