package org.tagformula.spring.internal.channels;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.expression.Expression;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.ParserContext;
import org.springframework.expression.common.CompositeStringExpression;
import org.springframework.expression.common.LiteralExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Values;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.plan.spel.SpelText;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.json.internal.Json;
import org.tagformula.spring.internal.BoundedLog;
import tools.jackson.databind.node.ObjectNode;

/** A webhook's own body. Each <code>#{expression}</code> is escaped for the content type, so that its text stays text. */
final class BodyTemplate {
    private final String property;
    private final List<Function<TemplateEvent, String>> parts = new ArrayList<>();
    private final BoundedLog failures = new BoundedLog(LoggerFactory.getLogger(BodyTemplate.class));

    BodyTemplate(ChannelSettings settings) {
        property = settings.property("body");
        String contentType = settings.contentType().toLowerCase(Locale.ROOT);
        // The template with a null for each expression.
        StringBuilder outline = new StringBuilder();
        for (Expression part : split(settings)) {
            String text = part.getExpressionString();
            if (part instanceof LiteralExpression) {
                parts.add(event -> text);
                outline.append(text);
            } else {
                SpelText expression = parse(text);
                Function<@Nullable Object, String> spelling = spelling(contentType, endsInString(outline));
                parts.add(event -> spelling.apply(evaluate(expression, text, event)));
                outline.append("null");
            }
        }
        if (contentType.contains("json")) {
            requireJson(settings, outline.toString());
        }
    }

    private static List<Expression> split(ChannelSettings settings) {
        try {
            Expression whole = new SpelExpressionParser()
                    .parseExpression(
                            settings.required("body", settings.given().body()), ParserContext.TEMPLATE_EXPRESSION);
            return whole instanceof CompositeStringExpression all ? List.of(all.getExpressions()) : List.of(whole);
        } catch (ExpressionException e) {
            // Spring goes on to quote the rest of the template, which may hold a key.
            String cause =
                    SpelText.withoutCode(e.getSimpleMessage()).replaceFirst("(?s)(?<=character \\d{1,9}):.*", "");
            throw settings.fault("body", "has a broken #{expression}: " + cause, "Correct it.");
        }
    }

    private SpelText parse(String text) {
        List<Diagnostic> problems = new ArrayList<>();
        SpelText expression = SpelText.expression(Located.in(property, text), TemplateEvent.class, problems);
        if (expression == null) {
            throw new FormulaException(problems);
        }
        return expression;
    }

    private static void requireJson(ChannelSettings settings, String outline) {
        try {
            Json.read(outline.getBytes(StandardCharsets.UTF_8));
        } catch (IllegalArgumentException e) {
            throw settings.fault(
                    "body",
                    "is " + String.valueOf(e.getMessage()).replaceFirst("(?s)(, column|:).*", ""),
                    "Correct it, or give another type in " + settings.property("headers.Content-Type") + ".");
        }
    }

    private static boolean endsInString(CharSequence json) {
        return json.toString()
                                .replaceAll("\\\\.", "")
                                .chars()
                                .filter(c -> c == '"')
                                .count()
                        % 2
                == 1;
    }

    private static Function<@Nullable Object, String> spelling(String contentType, boolean inString) {
        if (contentType.contains("json")) {
            return inString ? value -> withoutQuotes(json(text(value))) : BodyTemplate::json;
        }
        if (contentType.contains("x-www-form-urlencoded")) {
            return value -> URLEncoder.encode(text(value), StandardCharsets.UTF_8);
        }
        if (contentType.contains("xml") || contentType.contains("html")) {
            return value -> text(value)
                    .replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF&&[^\\t\\n]]", " ")
                    .replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;")
                    .replace("\"", "&quot;")
                    .replace("'", "&#39;");
        }
        return BodyTemplate::text;
    }

    private static String text(@Nullable Object value) {
        return value == null ? "" : Values.toText(value);
    }

    private static String json(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> json(text(entry.getKey())) + ":" + json(entry.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        ObjectNode holder = Json.newObject();
        Json.putValue(
                holder, "", value == null || value instanceof Number || value instanceof Boolean ? value : text(value));
        return new String(Json.write(holder.path("")), StandardCharsets.UTF_8);
    }

    private static String withoutQuotes(String json) {
        return json.substring(1, json.length() - 1);
    }

    /** An alarm with a gap in it is better than none. */
    private @Nullable Object evaluate(SpelText expression, String text, TemplateEvent event) {
        try {
            return expression.evaluate(event);
        } catch (RuntimeException e) {
            failures.warn(
                    "#{" + text + "} of " + property + " is left empty: " + SpelText.withoutCode(e.getMessage()), null);
            return null;
        }
    }

    byte[] fill(NotificationEvent event) {
        TemplateEvent fields = TemplateEvent.of(event);
        return parts.stream()
                .map(part -> part.apply(fields))
                .collect(Collectors.joining())
                .getBytes(StandardCharsets.UTF_8);
    }
}
