package org.tagformula.core;

import org.jspecify.annotations.Nullable;

/** Converts Java objects to the language's values, and spells those values as JavaScript does. */
public final class Values {
    private Values() {}

    /**
     * Returns the value that a Java object stands for: a {@link Double} for any number, a {@link Boolean}, a
     * {@link String} for any text, character or enum constant, or null for null and NaN.
     *
     * @throws IllegalArgumentException if the object is none of these
     */
    public static @Nullable Object of(@Nullable Object object) {
        if (object instanceof Double number) {
            return number.isNaN() ? null : number;
        }
        if (object == null || object instanceof Boolean || object instanceof String) {
            return object;
        }
        if (object instanceof Number number) {
            return of(number.doubleValue());
        }
        if (object instanceof CharSequence || object instanceof Character) {
            return object.toString();
        }
        if (object instanceof Enum<?> constant) {
            return constant.name();
        }
        throw new IllegalArgumentException("a value must be a number, a boolean, a string or null, not a "
                + object.getClass().getName());
    }

    /** Spells a value as joining it to a string would: {@code 8838815}, {@code 1e+21}, {@code true}, {@code on}. */
    public static String toText(@Nullable Object value) {
        return value instanceof Number number ? NumberText.of(number.doubleValue()) : String.valueOf(value);
    }

    /** Spells a value like {@link #toText}, but puts a string in quotes with JSON's escapes. */
    public static String toLiteral(@Nullable Object value) {
        return value instanceof CharSequence text ? quote(text) : toText(value);
    }

    private static String quote(CharSequence text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(c -> {
            int escape = "\"\\\n\r\t\b\f".indexOf(c);
            if (escape >= 0) {
                quoted.append('\\').append("\"\\nrtbf".charAt(escape));
            } else if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
                quoted.append("\\u%04x".formatted(c));
            } else {
                quoted.appendCodePoint(c);
            }
        });
        return quoted.append('"').toString();
    }
}
