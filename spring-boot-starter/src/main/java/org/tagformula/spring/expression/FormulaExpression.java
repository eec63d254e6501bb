package org.tagformula.spring.expression;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.Expression;
import org.springframework.expression.TypedValue;
import org.springframework.expression.common.ExpressionUtils;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Values;

/** A formula as a read-only Spring expression. */
final class FormulaExpression implements Expression {
    private final CompiledFormula formula;

    FormulaExpression(CompiledFormula formula) {
        this.formula = formula;
    }

    @Override
    public String getExpressionString() {
        return formula.text();
    }

    @Override
    public @Nullable Object getValue(@Nullable Object root) {
        try {
            Map<String, @Nullable Object> tags = new HashMap<>();
            for (String tag : formula.tags()) {
                tags.put(tag, RootTags.read(root, tag));
            }
            return formula.evaluate(tags);
        } catch (AccessException | IllegalArgumentException | org.tagformula.core.EvaluationException e) {
            throw new EvaluationException(formula.text() + ": " + e.getMessage(), e);
        }
    }

    @Override
    public @Nullable Object getValue() {
        return getValue((Object) null);
    }

    @Override
    public @Nullable Object getValue(EvaluationContext context) {
        return getValue(context.getRootObject().getValue());
    }

    @Override
    public @Nullable Object getValue(EvaluationContext context, @Nullable Object root) {
        return getValue(root);
    }

    @Override
    public <T> @Nullable T getValue(@Nullable Class<T> type) {
        return convert(null, getValue(), type);
    }

    @Override
    public <T> @Nullable T getValue(@Nullable Object root, @Nullable Class<T> type) {
        return convert(null, getValue(root), type);
    }

    @Override
    public <T> @Nullable T getValue(EvaluationContext context, @Nullable Class<T> type) {
        return convert(context, getValue(context), type);
    }

    @Override
    public <T> @Nullable T getValue(EvaluationContext context, @Nullable Object root, @Nullable Class<T> type) {
        return convert(context, getValue(root), type);
    }

    @Override
    public @Nullable Class<?> getValueType() {
        return typeOf(getValue());
    }

    @Override
    public @Nullable Class<?> getValueType(@Nullable Object root) {
        return typeOf(getValue(root));
    }

    @Override
    public @Nullable Class<?> getValueType(EvaluationContext context) {
        return typeOf(getValue(context));
    }

    @Override
    public @Nullable Class<?> getValueType(EvaluationContext context, @Nullable Object root) {
        return typeOf(getValue(root));
    }

    @Override
    public @Nullable TypeDescriptor getValueTypeDescriptor() {
        return TypeDescriptor.forObject(getValue());
    }

    @Override
    public @Nullable TypeDescriptor getValueTypeDescriptor(@Nullable Object root) {
        return TypeDescriptor.forObject(getValue(root));
    }

    @Override
    public @Nullable TypeDescriptor getValueTypeDescriptor(EvaluationContext context) {
        return TypeDescriptor.forObject(getValue(context));
    }

    @Override
    public @Nullable TypeDescriptor getValueTypeDescriptor(EvaluationContext context, @Nullable Object root) {
        return TypeDescriptor.forObject(getValue(root));
    }

    @Override
    public boolean isWritable(@Nullable Object root) {
        return false;
    }

    @Override
    public boolean isWritable(EvaluationContext context) {
        return false;
    }

    @Override
    public boolean isWritable(EvaluationContext context, @Nullable Object root) {
        return false;
    }

    @Override
    public void setValue(@Nullable Object root, @Nullable Object value) {
        throw readOnly();
    }

    @Override
    public void setValue(EvaluationContext context, @Nullable Object value) {
        throw readOnly();
    }

    @Override
    public void setValue(EvaluationContext context, @Nullable Object root, @Nullable Object value) {
        throw readOnly();
    }

    private EvaluationException readOnly() {
        return new EvaluationException(formula.text(), "a formula cannot be assigned to");
    }

    private static @Nullable Class<?> typeOf(@Nullable Object value) {
        return value == null ? null : value.getClass();
    }

    /** As in a rule, an unknown result is not true; Spring's filters and conditions would throw on a null. */
    private static <T> @Nullable T convert(
            @Nullable EvaluationContext context, @Nullable Object value, @Nullable Class<T> type) {
        Object result = value;
        if (value == null && (type == Boolean.class || type == boolean.class)) {
            result = false;
        } else if (value != null && type == String.class) {
            result = Values.toText(value);
        }
        return ExpressionUtils.convertTypedValue(
                context == null ? RootTags.CONTEXT : context, new TypedValue(result), type);
    }
}
