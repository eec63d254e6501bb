package org.tagformula.drools.internal.kie;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reaches the members of Drools' objects by name: private fields, and public getters whose type differs between versions
 * of Drools, so that a compiled call would link on only some.
 */
final class Members {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                    .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                    .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
                    .toList();
        }
    };

    private Members() {}

    static List<Field> fieldsOf(Class<?> type) {
        return FIELDS.get(type);
    }

    static Stream<Object> valuesIn(Object holder) {
        return fieldsOf(holder.getClass()).stream().flatMap(field -> Stream.ofNullable(read(holder, field)));
    }

    /** Returns a field's value, or null if this version of Drools has no such field. */
    static @Nullable Object read(Object holder, String name) {
        for (Field field : fieldsOf(holder.getClass())) {
            if (field.getName().equals(name)) {
                return read(holder, field);
            }
        }
        return null;
    }

    static Object call(Object holder, String getter) {
        try {
            return holder.getClass().getMethod(getter).invoke(holder);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static @Nullable Object read(Object holder, Field field) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Replaces a field's value, if this version of Drools has the field and it is set. */
    static void change(Object holder, String name, UnaryOperator<Object> how) {
        for (Field field : fieldsOf(holder.getClass())) {
            Object value = field.getName().equals(name) ? read(holder, field) : null;
            try {
                if (value != null) {
                    field.set(holder, how.apply(value));
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
