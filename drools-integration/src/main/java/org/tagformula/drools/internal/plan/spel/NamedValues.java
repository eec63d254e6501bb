package org.tagformula.drools.internal.plan.spel;

import java.util.LinkedHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypedValue;

/** A map whose keys an expression may also read as properties: {@code a.b} is {@code a['b']}, but fails if there is none. */
public final class NamedValues extends LinkedHashMap<String, @Nullable Object> {
    private static final long serialVersionUID = 1;

    static final class Accessor implements PropertyAccessor {
        @Override
        public Class<?>[] getSpecificTargetClasses() {
            return new Class<?>[] {NamedValues.class};
        }

        @Override
        public boolean canRead(EvaluationContext context, @Nullable Object target, String name) {
            return target instanceof NamedValues;
        }

        @Override
        public TypedValue read(EvaluationContext context, @Nullable Object target, String name) {
            NamedValues values = (NamedValues) Objects.requireNonNull(target);
            if (!values.containsKey(name)) {
                throw new IllegalArgumentException("there is no member '" + name + "'");
            }
            return new TypedValue(values.get(name));
        }

        @Override
        public boolean canWrite(EvaluationContext context, @Nullable Object target, String name) {
            return false;
        }

        @Override
        public void write(EvaluationContext context, @Nullable Object target, String name, @Nullable Object value) {
            throw new UnsupportedOperationException();
        }
    }
}
