package org.tagformula.spring.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.tagformula.core.Values;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The starter's own JSON, which the application's Jackson settings do not change. */
public final class Json {
    /** Takes NaN and Infinity, which Python writes. */
    public static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    /** As seconds these are the years 2001 to 2286, and as milliseconds the first months of 1970. */
    private static final double FIRST_LIKE_SECONDS = 1e9;

    private static final double LAST_LIKE_SECONDS = 1e10;

    private Json() {}

    public static JsonNode read(byte[] json) {
        try {
            return MAPPER.readTree(json);
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            String cause = e.getOriginalMessage()
                    .replaceFirst("(?s) \\((start marker|for \\w+ starting|bound as).*|: enable `.*", "");
            throw new IllegalArgumentException(
                    "not valid JSON"
                            + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
                            + ": " + cause,
                    e);
        }
    }

    public static @Nullable Object value(String tag, JsonNode node) {
        if (node.isContainer()) {
            throw new IllegalArgumentException("tag " + Values.toLiteral(StringUtils.truncate(tag))
                    + ": a value is a number, a boolean, a string or null, not an "
                    + (node.isArray() ? "array" : "object"));
        }
        if (node.isNumber()) {
            return node.numberValue().doubleValue();
        }
        return node.isBoolean() ? (Object) node.booleanValue() : node.stringValue(null);
    }

    /** Returns the time under an object's key {@code timestamp}, if there is one. */
    public static @Nullable Instant timestamp(JsonNode object) {
        JsonNode node = object.path("timestamp");
        if (node.isMissingNode() || node.isNull()) {
            return null;
        }
        String shown = StringUtils.truncate(node.toString());
        if (node.isNumber() && Double.isFinite(node.numberValue().doubleValue())) {
            double millis = node.numberValue().doubleValue();
            if (millis >= FIRST_LIKE_SECONDS && millis < LAST_LIKE_SECONDS) {
                throw new IllegalArgumentException("the timestamp " + shown + " looks like seconds; give milliseconds");
            }
            return Instant.ofEpochMilli((long) millis);
        }
        try {
            return OffsetDateTime.parse(node.stringValue("")).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "a timestamp is milliseconds since 1970, or a time with its zone such as"
                            + " \"2026-03-14T10:00:00Z\", not " + shown,
                    e);
        }
    }
}
