package org.tagformula.drools.internal.plan.spel;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.Expression;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.ParserContext;
import org.springframework.expression.common.CompositeStringExpression;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.plan.text.Located;

/** A parsed expression, or a template of literal text and <code>#{expressions}</code>. */
public final class SpelText {
    private static final int MOST_OPERATORS = 200;
    private static final SpelExpressionParser PARSER = new SpelExpressionParser();

    private record Key(String text, boolean template) {}

    private static final Cache<Key, SpelText> CACHE = Caffeine.newBuilder()
            .maximumSize(20_000)
            .executor(Runnable::run)
            .recordStats()
            .build();

    private final List<Expression> parts;

    private SpelText(Key key) {
        Expression whole =
                PARSER.parseExpression(key.text(), key.template() ? ParserContext.TEMPLATE_EXPRESSION : null);
        this.parts = whole instanceof CompositeStringExpression composite
                ? List.of(composite.getExpressions())
                : List.of(whole);
    }

    public static Cache<?, ?> cache() {
        return CACHE;
    }

    /** Returns a template over a root of some class, or null after adding the errors that reject it. */
    public static @Nullable SpelText template(Located text, Class<?> root, List<Diagnostic> problems) {
        return parse(new Key(text.value(), true), text, root, problems);
    }

    /** Returns an expression over a root of some class, or null after adding the errors that reject it. */
    public static @Nullable SpelText expression(Located text, Class<?> root, List<Diagnostic> problems) {
        return parse(new Key(text.value(), false), text, root, problems);
    }

    private static @Nullable SpelText parse(Key key, Located text, Class<?> root, List<Diagnostic> problems) {
        // Spring parses and evaluates by recursion.
        if (key.text()
                .chars()
                .filter(c -> "([{!-+*/?:&|".indexOf(c) >= 0)
                .skip(MOST_OPERATORS)
                .findAny()
                .isPresent()) {
            problems.add(
                    text.error("the expression has more than " + MOST_OPERATORS + " operators and brackets", null));
            return null;
        }
        try {
            SpelText parsed = CACHE.get(key, SpelText::new);
            int before = problems.size();
            parsed.expressions()
                    .forEach(part ->
                            new SpelCheck(text.part(part.getExpressionString()), root, problems).visit(part.getAST()));
            return problems.size() == before ? parsed : null;
        } catch (ExpressionException e) {
            Located part = text.part(Objects.requireNonNullElse(e.getExpressionString(), text.value()));
            int at = Math.max(0, Math.min(e.getPosition(), part.value().length()));
            problems.add(part.part(at, at)
                    .error("this is not a valid expression: " + withoutCode(e.getSimpleMessage()), null));
        } catch (IllegalArgumentException | IllegalStateException e) {
            problems.add(text.error("this is not a valid expression: " + e.getMessage(), null));
        }
        return null;
    }

    List<SpelExpression> expressions() {
        return parts.stream()
                .filter(SpelExpression.class::isInstance)
                .map(SpelExpression.class::cast)
                .toList();
    }

    public boolean isConstant() {
        return expressions().stream().allMatch(part -> part.getAST() instanceof Literal);
    }

    /** Evaluates an expression. */
    public @Nullable Object evaluate(Object root) {
        return parts.get(0).getValue(ReadOnlyContext.INSTANCE, root);
    }

    /** Fills in a template. {@code standIn} gives the text for a part that is null, or that failed and why. */
    public String fill(Object root, BiFunction<String, @Nullable String, String> standIn) {
        StringBuilder text = new StringBuilder();
        for (Expression part : parts) {
            Object value = null;
            String failure = null;
            try {
                value = part.getValue(ReadOnlyContext.INSTANCE, root);
            } catch (RuntimeException e) {
                failure = withoutCode(e.getMessage());
            }
            text.append(
                    value != null ? ReadOnlyContext.spell(value) : standIn.apply(part.getExpressionString(), failure));
        }
        return text.toString();
    }

    public static String withoutCode(@Nullable String message) {
        return String.valueOf(message).replaceAll("EL\\d+E: ", "");
    }
}
