package org.tagformula.core.internal.program;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ValueType;

/** Sets of types as bit masks. Null belongs to every set, so the literal {@code null} has the set {@link #ANY}. */
public final class Types {
    public static final int NUMBER = 1;
    public static final int BOOLEAN = 2;
    public static final int STRING = 4;
    public static final int ORDERED = NUMBER | STRING;
    public static final int ANY = NUMBER | BOOLEAN | STRING;

    private Types() {}

    public static int of(@Nullable ValueType type) {
        return type == null
                ? ANY
                : switch (type) {
                    case NUMBER -> NUMBER;
                    case BOOLEAN -> BOOLEAN;
                    case STRING -> STRING;
                };
    }

    static int ofValue(@Nullable Object value) {
        return value == null ? ANY : value instanceof Double ? NUMBER : value instanceof Boolean ? BOOLEAN : STRING;
    }

    public static Set<ValueType> members(int types) {
        Set<ValueType> members = EnumSet.allOf(ValueType.class);
        members.removeIf(type -> (of(type) & types) == 0);
        return members;
    }

    /** Returns whether values of these types live in a number slot alone, with no object beside it. */
    static boolean isPlain(int types) {
        return types == NUMBER || types == BOOLEAN;
    }

    /** Returns "a number", "a number or a string" and so on. */
    static String describe(int types) {
        return members(types).stream().map(type -> "a " + type).collect(Collectors.joining(" or "));
    }
}
