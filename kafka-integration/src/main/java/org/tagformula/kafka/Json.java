package org.tagformula.kafka;

import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.util.RawValue;

/** Tags' values in JSON. */
final class Json {
    static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private Json() {}

    static JsonNode parse(byte[] json) {
        try {
            return MAPPER.readTree(json);
        } catch (JacksonException e) {
            TokenStreamLocation place = e.getLocation();
            String where = place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr();
            throw new IllegalArgumentException("not valid JSON" + where + ": " + e.getOriginalMessage(), e);
        }
    }

    static @Nullable Object valueOf(JsonNode scalar) {
        return switch (scalar.getNodeType()) {
            case NUMBER -> scalar.numberValue().doubleValue();
            case BOOLEAN -> scalar.booleanValue();
            case STRING -> scalar.stringValue();
            default -> null;
        };
    }

    static void put(ObjectNode object, String name, @Nullable Object reading) {
        Object value = Values.of(reading);
        if (value instanceof Double number && number.isInfinite()) {
            // JSON has no word for infinity, but a number this large is read as one.
            object.putRawValue(name, new RawValue(number > 0 ? "1e999" : "-1e999"));
        } else {
            object.putPOJO(name, value);
        }
    }
}
