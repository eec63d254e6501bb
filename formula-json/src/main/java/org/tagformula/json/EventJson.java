package org.tagformula.json;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A notification event as JSON: the body of a webhook's call, and the value of a Kafka record. */
public final class EventJson {
    private EventJson() {}

    /** Returns all of an event, in UTF-8. */
    public static byte[] write(NotificationEvent event) {
        ObjectNode json = Json.newObject()
                .put("eventId", event.eventId())
                .put("kind", label(event.kind()))
                .put("time", event.time().toString())
                .put("notificationId", event.notificationId())
                .put("condition", event.condition());
        event.device().forEach(json.putObject("device")::put);
        json.put("severity", label(event.severity()))
                .put("message", event.message())
                .put("raisedAt", event.raisedAt().toString())
                .put("reason", label(event.reason()))
                .put("cause", label(event.cause()));
        write(event.explanation().tags(), json.putObject("tags"));
        write(event.latestTags(), json.putObject("latestTags"));
        ArrayNode steps = json.putArray("explanation");
        event.explanation().steps().forEach(step -> write(step, steps.addObject()));
        return Json.write(json.put("explanationText", event.explanation().toString()));
    }

    private static void write(Map<String, @Nullable Object> tags, ObjectNode json) {
        tags.forEach((tag, value) -> Json.putValue(json, wellFormed(tag), value));
    }

    /** Parsers refuse a key with half of a surrogate pair, and the whole event with it. */
    private static String wellFormed(String key) {
        return new String(key.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
    }

    private static void write(Explanation.Step step, ObjectNode json) {
        json.put("depth", step.depth())
                .put("text", step.text())
                .put("tag", step.tag())
                .put("since", Objects.toString(step.since(), null))
                .put("error", step.error())
                .removeNulls();
        Json.putValue(json, "value", step.value());
    }

    /**
     * Reads an event. Keys that it does not know are passed over.
     *
     * @throws IllegalArgumentException with the cause, if this is no event
     */
    public static NotificationEvent read(byte[] json) {
        JsonNode event = Json.read(json);
        Map<String, String> device = new TreeMap<>();
        JsonNode placeholders = event.path("device");
        placeholders.propertyNames().forEach(name -> device.put(name, text(placeholders, name)));
        Map<String, @Nullable Object> latestTags = new LinkedHashMap<>();
        event.path("latestTags").forEachEntry((tag, value) -> latestTags.put(tag, Json.value(tag, value)));
        return new NotificationEvent(
                text(event, "eventId"),
                constant(NotificationEvent.Kind.values(), event, "kind"),
                time(event, "time"),
                text(event, "notificationId"),
                text(event, "condition"),
                Collections.unmodifiableMap(device),
                constant(Severity.values(), event, "severity"),
                text(event, "message"),
                time(event, "raisedAt"),
                event.hasNonNull("reason") ? constant(NotificationEvent.Reason.values(), event, "reason") : null,
                new Explanation(event.path("explanation")
                        .valueStream()
                        .map(EventJson::step)
                        .toList()),
                event.hasNonNull("cause") ? constant(NotificationEvent.Cause.values(), event, "cause") : null,
                Collections.unmodifiableMap(latestTags));
    }

    private static Explanation.Step step(JsonNode json) {
        return new Explanation.Step(
                json.path("depth").asInt(0),
                text(json, "text"),
                json.path("tag").stringValue(null),
                Json.value("value", json.path("value")),
                json.hasNonNull("since") ? time(json, "since") : null,
                json.path("error").stringValue(null));
    }

    private static String text(JsonNode json, String key) {
        if (!json.path(key).isString()) {
            throw notAnEvent("text", key);
        }
        return json.path(key).stringValue();
    }

    private static Instant time(JsonNode json, String key) {
        try {
            return Instant.parse(text(json, key));
        } catch (DateTimeParseException e) {
            throw notAnEvent("time", key);
        }
    }

    private static <E extends Enum<E>> E constant(E[] constants, JsonNode json, String key) {
        String label = text(json, key);
        return Arrays.stream(constants)
                .filter(constant -> label.equals(label(constant)))
                .findFirst()
                .orElseThrow(() -> notAnEvent("known word", key));
    }

    private static IllegalArgumentException notAnEvent(String expected, String key) {
        return new IllegalArgumentException("not an event: it has no " + expected + " under " + Excerpts.quoted(key));
    }

    private static @Nullable String label(@Nullable Enum<?> constant) {
        return constant == null ? null : Spelling.dashed(constant);
    }
}
