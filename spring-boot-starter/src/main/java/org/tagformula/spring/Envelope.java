package org.tagformula.spring;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.internal.Json;
import tools.jackson.databind.JsonNode;

/**
 * Readings that apply together, as JSON carries them: <code>{"timestamp": ms, "data": {tag: value}}</code>.
 *
 * @param timestamp when they were read, or null for "on arrival"
 * @param data the value of each tag
 */
public record Envelope(@Nullable Instant timestamp, Map<String, @Nullable Object> data) {
    /**
     * Reads an envelope. Other keys than the two are passed over.
     *
     * @throws IllegalArgumentException with a cause that is fit to show to the sender
     */
    public static Envelope parse(byte[] json) {
        JsonNode root = Json.read(json);
        if (!root.path("data").isObject()) {
            throw new IllegalArgumentException(
                    "expected an object whose \"data\" maps tags to values, as in {\"data\": {\"flow\": 12.5}}");
        }
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        root.path("data").forEachEntry((tag, value) -> data.put(tag, Json.value(tag, value)));
        return new Envelope(Json.timestamp(root), Collections.unmodifiableMap(data));
    }

    /**
     * Gives the readings to a session.
     *
     * @throws IllegalArgumentException if the session refuses one of them, or their time; none is then taken
     */
    public void sendTo(FormulaSession session) {
        if (timestamp == null) {
            session.accept(data);
        } else {
            session.accept(timestamp, data);
        }
    }
}
