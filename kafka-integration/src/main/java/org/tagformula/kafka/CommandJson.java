package org.tagformula.kafka;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.json.internal.Json;
import org.tagformula.json.internal.Timestamps;
import org.tagformula.kafka.Command.Verb;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command as the input topic has it. */
final class CommandJson {
    private static final int MOST_BYTES = 65_536;
    private static final Map<Verb, List<String>> KEYS = Map.of(
            Verb.ACKNOWLEDGE,
            List.of("command", "condition", "device", "notificationId", "by", "comment", Timestamps.KEY),
            Verb.SHELVE,
            List.of("command", "condition", "device", "until", "by", "comment", Timestamps.KEY),
            Verb.RETIRE,
            List.of("command", "device", "by", "comment", Timestamps.KEY));

    /** A command, and when it is to apply if not on arrival. */
    record Stamped(Command command, @Nullable Instant timestamp) {}

    private CommandJson() {}

    static byte[] write(Command command, @Nullable Instant timestamp) {
        ObjectNode json = Json.newObject()
                .put("command", command.verb().label())
                .put("condition", command.verb() == Verb.RETIRE ? null : command.condition());
        command.device().forEach(json.putObject("device")::put);
        return Json.write(json.put("notificationId", command.notificationId())
                .put("until", Objects.toString(command.until(), null))
                .put("by", command.by())
                .put("comment", command.comment())
                .put(Timestamps.KEY, Objects.toString(timestamp, null))
                .removeNulls());
    }

    /** Throws an {@link IllegalArgumentException} with a cause that is fit to show to the sender. */
    static Stamped read(byte[] bytes) {
        if (bytes.length > MOST_BYTES) {
            throw new IllegalArgumentException("it has " + bytes.length + " bytes, and may have " + MOST_BYTES);
        }
        JsonNode json = Json.read(bytes);
        Verb verb = verb(json);
        List<String> known = Objects.requireNonNull(KEYS.get(verb));
        for (String key : json.propertyNames()) {
            // Passing over a misspelt notificationId would answer whichever alarm is raised.
            if (!known.contains(key)) {
                throw new IllegalArgumentException(
                        verb.label() + " has no key " + Excerpts.quoted(key) + "; its keys are " + known);
            }
        }
        Command command = new Command(
                verb,
                verb == Verb.RETIRE ? "" : text(json, "condition"),
                device(json),
                json.has("notificationId") ? text(json, "notificationId") : null,
                verb == Verb.SHELVE ? until(json) : null,
                json.hasNonNull("by") ? text(json, "by") : null,
                json.hasNonNull("comment") ? text(json, "comment") : null);
        return new Stamped(command, Timestamps.of(json));
    }

    private static Verb verb(JsonNode json) {
        return Arrays.stream(Verb.values())
                .filter(verb -> verb.label().equals(json.path("command").stringValue(null)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "expected an object whose \"command\" is \"acknowledge\", \"shelve\" or \"retire\""));
    }

    private static Map<String, String> device(JsonNode json) {
        JsonNode values = json.path("device");
        if (json.has("device") && !values.isObject()) {
            throw new IllegalArgumentException(
                    "\"device\" must map placeholders to their values, as in {\"site\": \"North\"}");
        }
        Map<String, String> device = new HashMap<>();
        values.propertyNames().forEach(placeholder -> device.put(placeholder, text(values, placeholder)));
        return device;
    }

    private static Instant until(JsonNode json) {
        if (!json.hasNonNull("until")) {
            throw new IllegalArgumentException("a shelf needs \"until\", the time at which it ends");
        }
        try {
            return Objects.requireNonNull(Timestamps.of(Json.newObject().set(Timestamps.KEY, json.path("until"))));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("\"until\": " + e.getMessage(), e);
        }
    }

    private static String text(JsonNode json, String key) {
        if (!json.path(key).isString()) {
            throw new IllegalArgumentException("expected a string under " + Excerpts.quoted(key));
        }
        return json.path(key).stringValue();
    }
}
