package org.tagformula.json.internal;

import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The optional key {@code timestamp} of a JSON object. */
public final class Timestamps {
    public static final String KEY = "timestamp";

    private Timestamps() {}

    public static @Nullable Instant of(JsonNode object) {
        if (!object.hasNonNull(KEY)) {
            return null;
        }
        JsonNode stamp = object.path(KEY);
        if (stamp.isNumber() && Double.isFinite(stamp.numberValue().doubleValue())) {
            Instant time = Instant.ofEpochMilli((long) stamp.numberValue().doubleValue());
            if (looksLikeSeconds(time)) {
                throw new IllegalArgumentException(
                        "the timestamp " + time.toEpochMilli() + " looks like seconds; give milliseconds");
            }
            return time;
        }
        try {
            return OffsetDateTime.parse(stamp.stringValue("")).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "a timestamp is milliseconds since 1970, or a time with its zone such as"
                            + " \"2026-03-14T10:00:00Z\", not "
                            + Excerpts.of(new String(Json.write(stamp), StandardCharsets.UTF_8)),
                    e);
        }
    }

    public static void put(ObjectNode object, Instant time) {
        if (looksLikeSeconds(time)) {
            object.put(KEY, time.toString());
        } else {
            object.put(KEY, time.toEpochMilli());
        }
    }

    /** Ten digits are a few months of 1970 as milliseconds, and the years 2001 to 2286 as seconds. */
    private static boolean looksLikeSeconds(Instant time) {
        return time.toEpochMilli() >= 1_000_000_000L && time.toEpochMilli() < 10_000_000_000L;
    }
}
