package org.tagformula.drools.internal.plan.spel;

import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.ReflectiveMethodResolver;
import org.springframework.expression.spel.support.ReflectivePropertyAccessor;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.tagformula.core.Values;

/** Where a conditions file's expressions run: getters, and methods that cannot change anything. */
final class ReadOnlyContext {
    /** The methods allowed on strings, numbers, enums, times and collections. */
    static final Set<String> HARMLESS_METHODS = Set.of(
            "toUpperCase",
            "toLowerCase",
            "trim",
            "strip",
            "substring",
            "length",
            "isEmpty",
            "isBlank",
            "startsWith",
            "endsWith",
            "contains",
            "containsKey",
            "indexOf",
            "equals",
            "equalsIgnoreCase",
            "toString",
            "name",
            "size",
            "intValue",
            "longValue",
            "doubleValue",
            "toEpochMilli");

    private static final List<Class<?>> VALUE_TYPES = List.of(
            String.class, Number.class, Boolean.class, Enum.class, TemporalAccessor.class, Collection.class, Map.class);

    private static final Getters GETTERS = new Getters();

    static final EvaluationContext INSTANCE = SimpleEvaluationContext.forPropertyAccessors(
                    GETTERS, new NamedValues.Accessor())
            .withAssignmentDisabled()
            .withMethodResolvers(new Methods())
            .withConversionService(numbersForPeople())
            .build();

    private ReadOnlyContext() {}

    static boolean isReadable(Class<?> type, String property) {
        return GETTERS.findGetterForProperty(property, type, false) != null
                || Arrays.stream(type.getFields())
                        .anyMatch(field -> field.getName().equals(property));
    }

    /** Spells a value for people: 8838815, not 8.838815E6. */
    static String spell(Object value) {
        if (value instanceof BigDecimal decimal && Math.abs(decimal.scale()) < 400) {
            return decimal.toPlainString();
        }
        return value instanceof Double ? Values.toText(value) : value.toString();
    }

    private static DefaultConversionService numbersForPeople() {
        DefaultConversionService conversions = new DefaultConversionService();
        conversions.addConverter(Number.class, String.class, ReadOnlyContext::spell);
        return conversions;
    }

    private static final class Getters extends ReflectivePropertyAccessor {
        Getters() {
            super(false);
        }

        @Override
        protected @Nullable Method findGetterForProperty(String name, Class<?> type, boolean mustBeStatic) {
            Method getter = super.findGetterForProperty(name, type, mustBeStatic);
            if (getter == null
                    || type == Class.class
                    || getter.getReturnType() == Class.class
                    || ClassLoader.class.isAssignableFrom(getter.getReturnType())) {
                return null;
            }
            // Spring takes any method with no arguments for a property, so 'queue.poll' would change the queue.
            boolean namedAsGetter = !getter.getName().equals(name) || name.matches("is\\p{Lu}.*");
            boolean component = type.isRecord()
                    && Arrays.stream(type.getRecordComponents())
                            .anyMatch(each -> each.getName().equals(name));
            return namedAsGetter || component || isHarmless(type, name) ? getter : null;
        }
    }

    private static final class Methods extends ReflectiveMethodResolver {
        @Override
        protected boolean isCandidateForInvocation(Method method, Class<?> type) {
            return method.getDeclaringClass() == MessageScope.class || isHarmless(type, method.getName());
        }
    }

    private static boolean isHarmless(Class<?> type, String method) {
        return HARMLESS_METHODS.contains(method)
                && VALUE_TYPES.stream().anyMatch(value -> value.isAssignableFrom(type));
    }
}
