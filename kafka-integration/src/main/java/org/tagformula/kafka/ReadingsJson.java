package org.tagformula.kafka;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The JSON envelope. */
final class ReadingsJson {
    private ReadingsJson() {}

    static byte[] write(Readings readings) {
        ObjectNode envelope = Json.MAPPER.createObjectNode();
        Instant time = readings.timestamp();
        if (time != null && looksLikeSeconds(time.toEpochMilli())) {
            envelope.put("timestamp", time.toString());
        } else if (time != null) {
            envelope.put("timestamp", time.toEpochMilli());
        }
        ObjectNode data = envelope.putObject("data");
        readings.data().forEach((tag, value) -> Json.put(data, tag, value));
        return Json.MAPPER.writeValueAsBytes(envelope);
    }

    static Readings read(byte[] json) {
        JsonNode envelope = Json.parse(json);
        JsonNode data = envelope.path("data");
        if (!data.isObject()) {
            throw new IllegalArgumentException(
                    "expected an object whose \"data\" maps tags to values, as in {\"data\": {\"flow\": 12.5}}");
        }
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        data.forEachEntry((tag, value) -> {
            if (value.isContainer()) {
                throw new IllegalArgumentException("tag " + Excerpts.quoted(tag)
                        + ": a value is a number, a boolean, a string or null, not " + Excerpts.of(value.toString()));
            }
            values.put(tag, Json.valueOf(value));
        });
        return new Readings(
                envelope.hasNonNull("timestamp") ? time(envelope.path("timestamp")) : null,
                Collections.unmodifiableMap(values));
    }

    private static Instant time(JsonNode stamp) {
        if (Json.valueOf(stamp) instanceof Double millis && Double.isFinite(millis)) {
            if (looksLikeSeconds(millis.longValue())) {
                throw new IllegalArgumentException("the timestamp " + stamp + " looks like seconds; give milliseconds");
            }
            return Instant.ofEpochMilli(millis.longValue());
        }
        try {
            return OffsetDateTime.parse(stamp.stringValue("")).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "a timestamp is milliseconds since 1970, or a time with its zone such as \"2026-03-14T10:00:00Z\", not "
                            + Excerpts.of(stamp.toString()),
                    e);
        }
    }

    /** Ten digits are a few months of 1970 as milliseconds, and this century as seconds. */
    private static boolean looksLikeSeconds(long millis) {
        return millis >= 1_000_000_000L && millis < 10_000_000_000L;
    }
}
