package org.tagformula.drools;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.TemporalCall;

/**
 * The result of one call of a temporal function that has no fact of its own, such as {@code average} or
 * {@code timeIsBetween}. These facts are in working memory when some rule matches the type, as in
 * {@code TemporalResult(functionName == "countStarts", number >= 3)}.
 */
public final class TemporalResult extends CallFact {
    // Not "function", which the classic model refuses as a reserved word.
    private final String functionName;
    private @Nullable Object value;

    TemporalResult(String text, Map<String, String> device, TemporalCall call) {
        super(text, device, call);
        this.functionName = call.function().toString();
    }

    @Override
    List<String> copy(TemporalCall call) {
        List<String> changed = new ArrayList<>();
        Object current = call.value();
        if (isHolds() != Objects.equals(current, true)) {
            changed.add("holds");
        }
        if (!Formula.isSame(value, current)) {
            changed.addAll(List.of("value", "number", "string"));
        }
        value = current;
        return changed;
    }

    /** Returns the function's name, as a formula spells it. */
    public String getFunctionName() {
        return functionName;
    }

    /** Returns whether the result is true. */
    public boolean isHolds() {
        return Objects.equals(value, true);
    }

    /** Returns the result: a {@link Double}, {@link Boolean}, {@link String}, or null if unknown or in error. */
    public @Nullable Object getValue() {
        return value;
    }

    /** Returns the result if it is a number, and otherwise null. */
    public @Nullable Double getNumber() {
        return value instanceof Double number ? number : null;
    }

    /** Returns the result if it is a string, and otherwise null. */
    public @Nullable String getString() {
        return value instanceof String string ? string : null;
    }
}
