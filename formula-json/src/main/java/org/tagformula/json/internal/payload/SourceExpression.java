package org.tagformula.json.internal.payload;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.internal.plan.spel.NamedValues;
import org.tagformula.drools.internal.plan.spel.SpelText;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** One of a source's expressions. It sees JSON as maps, lists and plain values, so that it can reach nothing else. */
public record SourceExpression(String setting, SpelText spel) {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** What an expression may name. */
    public record Scope(
            String topic,
            List<String> levels,
            @Nullable Object payload,
            @Nullable Object item) {
        static Scope of(String topic, JsonNode json) {
            Object payload = plain(json);
            return new Scope(topic, TopicFilter.levelsOf(topic), payload, payload);
        }

        Scope with(JsonNode element) {
            return new Scope(topic, levels, payload, plain(element));
        }
    }

    public static SourceExpression parse(String setting, String text) {
        List<Diagnostic> problems = new ArrayList<>();
        SpelText spel = SpelText.expression(Located.in(setting, text), Scope.class, problems);
        if (spel == null) {
            Diagnostic first = problems.get(0);
            throw new IllegalArgumentException(
                    first.message().replace("a conditions file", "a source").replaceFirst("^Scope ", "a message ")
                            + " (column " + first.column() + " of " + Excerpts.quoted(text) + ")"
                            + (first.fix() == null ? "" : "; " + first.fix()));
        }
        return new SourceExpression(setting, spel);
    }

    JsonNode evaluate(Scope scope) {
        try {
            return json(spel.evaluate(scope));
        } catch (RuntimeException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new IllegalArgumentException(
                    "the source's " + setting + " failed: " + Excerpts.of(SpelText.withoutCode(cause.getMessage())), e);
        }
    }

    private static @Nullable Object plain(JsonNode node) {
        if (node.isObject()) {
            NamedValues members = new NamedValues();
            node.forEachEntry((name, member) -> members.put(name, plain(member)));
            return members;
        }
        if (node.isArray()) {
            List<@Nullable Object> elements = new ArrayList<>();
            node.forEach(element -> elements.add(plain(element)));
            return elements;
        }
        return Json.value("", node);
    }

    private static JsonNode json(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            ObjectNode object = NODES.objectNode();
            map.forEach((name, member) -> object.set(String.valueOf(name), json(member)));
            return object;
        }
        if (value instanceof Collection<?> list) {
            ArrayNode array = NODES.arrayNode();
            list.forEach(element -> array.add(json(element)));
            return array;
        }
        if (value instanceof Number number) {
            return NODES.numberNode(number.doubleValue());
        }
        if (value instanceof Boolean truth) {
            return NODES.booleanNode(truth);
        }
        return value == null ? NODES.nullNode() : NODES.stringNode(value.toString());
    }
}
