package org.tagformula.json.internal;

import java.io.ByteArrayOutputStream;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Excerpts;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Tags' values in JSON. An application's own Jackson settings change nothing here.
 *
 * <p>It uses no mapper, and so nobody may call a node's {@code toString}: a mapper needs a recent jackson-annotations,
 * which Jackson 3 shares with Jackson 2, and an application on Jackson 2 pins that to its own version.
 */
public final class Json {
    /** Takes NaN and Infinity, which Python writes. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** The part of Jackson's messages that is meant for a programmer, and not for the sender. */
    private static final Pattern JARGON =
            Pattern.compile("(?s) \\((start marker|for \\w+ starting).*|: enable `.*| \\(`JsonToken.*?\\)");

    private Json() {}

    public static JsonNode read(byte[] json) {
        try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), json)) {
            JsonNode root = parser.nextToken() == null ? NODES.missingNode() : read(parser);
            if (parser.nextToken() != null) {
                throw new StreamReadException(parser, "more follows the first value", parser.currentTokenLocation());
            }
            return root;
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw new IllegalArgumentException(
                    "not valid JSON" + where + ": "
                            + JARGON.matcher(e.getOriginalMessage()).replaceAll(""),
                    e);
        }
    }

    /** The parser bounds the depth. */
    private static JsonNode read(JsonParser parser) {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = newObject();
                for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                    parser.nextToken();
                    object.set(name, read(parser));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(read(parser));
                }
                yield array;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            case VALUE_STRING -> NODES.stringNode(parser.getString());
            default -> NODES.nullNode();
        };
    }

    public static ObjectNode newObject() {
        return NODES.objectNode();
    }

    public static byte[] write(JsonNode json) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), bytes)) {
            write(json, out);
        }
        return bytes.toByteArray();
    }

    private static void write(JsonNode node, JsonGenerator out) {
        switch (node.getNodeType()) {
            case OBJECT -> {
                out.writeStartObject();
                node.forEachEntry((name, member) -> write(member, out.writeName(name)));
                out.writeEndObject();
            }
            case ARRAY -> {
                out.writeStartArray();
                node.forEach(element -> write(element, out));
                out.writeEndArray();
            }
            // JSON has no word for infinity, but a number this large is read as one.
            case NUMBER -> out.writeNumber(node.numberValue().toString().replace("Infinity", "1e999"));
            case BOOLEAN -> out.writeBoolean(node.booleanValue());
            case STRING -> out.writeString(node.stringValue());
            default -> out.writeNull();
        }
    }

    public static @Nullable Object value(String tag, JsonNode node) {
        return switch (node.getNodeType()) {
            case NUMBER -> node.numberValue().doubleValue();
            case BOOLEAN -> node.booleanValue();
            case STRING -> node.stringValue();
            case ARRAY, OBJECT ->
                throw new IllegalArgumentException(
                        "tag " + Excerpts.quoted(tag) + ": a value is a number, a boolean, a string or null, not an "
                                + (node.isArray() ? "array" : "object"));
            default -> null;
        };
    }

    public static void putValue(ObjectNode object, String tag, @Nullable Object reading) {
        Object value;
        try {
            value = Values.of(reading);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("tag " + Excerpts.quoted(tag) + ": " + e.getMessage(), e);
        }
        if (value instanceof Double number) {
            object.put(tag, number);
        } else if (value instanceof Boolean truth) {
            object.put(tag, truth);
        } else {
            object.put(tag, (String) value);
        }
    }
}
