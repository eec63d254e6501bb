package org.tagformula.cli.internal;

import java.io.StringWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.Values;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** A JSON object under construction, whose keys keep their order. */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();

    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    public Json put(String key, @Nullable Object value) {
        members.put(key, value);
        return this;
    }

    public Json putUnlessNull(String key, @Nullable Object value) {
        return value == null ? this : put(key, value);
    }

    public static List<Json> steps(Explanation explanation) {
        return explanation.steps().stream()
                .map(step -> new Json()
                        .put("depth", step.depth())
                        .put("text", step.text())
                        .putUnlessNull("tag", step.tag())
                        .put("value", step.value())
                        .putUnlessNull("since", step.since())
                        .putUnlessNull("error", step.error()))
                .toList();
    }

    public static String spell(Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
            write(value, out);
        }
        return text.toString();
    }

    private static void write(@Nullable Object value, JsonGenerator out) {
        if (value instanceof Json object) {
            write(object.members, out);
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            map.forEach((key, member) -> write(member, out.writeName(String.valueOf(key))));
            out.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            out.writeStartArray();
            items.forEach(item -> write(item, out));
            out.writeEndArray();
        } else if (value instanceof Number) {
            // JSON has no word for infinity, but parsers read this number as it.
            out.writeNumber(Values.toText(value).replace("Infinity", "1e999"));
        } else if (value instanceof Boolean truth) {
            out.writeBoolean(truth);
        } else if (value == null) {
            out.writeNull();
        } else {
            out.writeString(value.toString());
        }
    }
}
