package org.tagformula.json.internal.payload;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** A payload as text, which is JSON or a bare value. */
record PayloadText(String text) {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Pattern BYTE_ORDER_MARKS = Pattern.compile("^\uFEFF*+");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    static PayloadText of(byte[] payload) {
        int end = payload.length;
        // Firmware in C often sends its string's closing NUL.
        while (end > 0 && payload[end - 1] == 0) {
            end--;
        }
        try {
            CharBuffer decoded = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(payload, 0, end));
            String text = BYTE_ORDER_MARKS.matcher(decoded).replaceFirst("").strip();
            if (text.isEmpty() || text.chars().anyMatch(c -> c < ' ' && !Character.isWhitespace(c))) {
                throw new IllegalArgumentException("it is blank or binary, not text");
            }
            return new PayloadText(text);
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException("it is not UTF-8 text", e);
        }
    }

    boolean isBare() {
        return "{[\"".indexOf(text.charAt(0)) < 0;
    }

    JsonNode asString() {
        return NODES.stringNode(text);
    }

    JsonNode parse() {
        if (!isBare()) {
            return Json.read(text.getBytes(StandardCharsets.UTF_8));
        }
        if (NUMBER.matcher(text).matches()) {
            return NODES.numberNode(Double.parseDouble(text));
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true" -> NODES.booleanNode(true);
            case "false" -> NODES.booleanNode(false);
            case "null", "nan" -> NODES.nullNode();
            default -> asString();
        };
    }
}
