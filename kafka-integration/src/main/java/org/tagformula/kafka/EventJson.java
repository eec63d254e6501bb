package org.tagformula.kafka;

import java.time.Instant;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** An event as JSON: the keys of the webhook's body, and the explanation's steps. */
final class EventJson {
    private EventJson() {}

    static byte[] write(NotificationEvent event) {
        ObjectNode json = Json.MAPPER
                .createObjectNode()
                .put("id", event.id())
                .put("kind", label(event.kind()))
                .put("time", event.time().toString())
                .put("notificationId", event.notificationId())
                .put("condition", event.condition());
        event.device().forEach(json.putObject("device")::put);
        json.put("severity", event.severity().label())
                .put("message", event.message())
                .put("raisedAt", event.raisedAt().toString())
                .put("reason", label(event.reason()));
        ObjectNode tags = json.putObject("tags");
        event.explanation().tags().forEach((tag, value) -> Json.put(tags, tag, value));
        json.put("explanation", event.explanation().toString());
        ArrayNode steps = json.putArray("steps");
        for (Explanation.Step step : event.explanation().steps()) {
            ObjectNode one = steps.addObject()
                    .put("depth", step.depth())
                    .put("text", step.text())
                    .put("tag", step.tag())
                    .put("since", Objects.toString(step.since(), null))
                    .put("error", step.error());
            Json.put(one, "value", step.value());
        }
        return Json.MAPPER.writeValueAsBytes(json);
    }

    static NotificationEvent read(byte[] bytes) {
        JsonNode json = Json.parse(bytes);
        Map<String, String> device = new TreeMap<>();
        json.path("device").forEachEntry((placeholder, value) -> device.put(placeholder, value.asString()));
        return new NotificationEvent(
                text(json, "id"),
                constant(NotificationEvent.Kind.class, json, "kind"),
                Instant.parse(text(json, "time")),
                text(json, "notificationId"),
                text(json, "condition"),
                Collections.unmodifiableMap(device),
                constant(Severity.class, json, "severity"),
                text(json, "message"),
                Instant.parse(text(json, "raisedAt")),
                json.hasNonNull("reason") ? constant(NotificationEvent.Reason.class, json, "reason") : null,
                new Explanation(
                        json.path("steps").valueStream().map(EventJson::step).toList()));
    }

    private static Explanation.Step step(JsonNode json) {
        return new Explanation.Step(
                json.path("depth").asInt(),
                text(json, "text"),
                json.path("tag").stringValue(null),
                Json.valueOf(json.path("value")),
                json.hasNonNull("since") ? Instant.parse(text(json, "since")) : null,
                json.path("error").stringValue(null));
    }

    private static String text(JsonNode json, String key) {
        if (!json.path(key).isString()) {
            throw new IllegalArgumentException("not an event: it has no text under \"" + key + "\"");
        }
        return json.path(key).stringValue();
    }

    private static <E extends Enum<E>> E constant(Class<E> type, JsonNode json, String key) {
        return Enum.valueOf(type, text(json, key).toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static @Nullable String label(@Nullable Enum<?> constant) {
        return constant == null
                ? null
                : constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
