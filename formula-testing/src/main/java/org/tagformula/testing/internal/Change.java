package org.tagformula.testing.internal;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;

/** A formula's result from an instant on. A formula in error has the value null. */
public record Change(long at, @Nullable Object value) implements Timed<Change> {
    private static final double RELATIVE_TOLERANCE = 1e-12;

    /** Adds a result to a history, unless it equals the last one, as when null gives way to an error. */
    public static void append(List<Change> history, long at, @Nullable Object value) {
        if (history.isEmpty() || !matches(history.get(history.size() - 1).value, value, 0)) {
            history.add(new Change(at, value));
        }
    }

    @Override
    public boolean accepts(Change actual) {
        return matches(value, actual.value, RELATIVE_TOLERANCE);
    }

    private static boolean matches(@Nullable Object a, @Nullable Object b, double tolerance) {
        if (a instanceof Double x && b instanceof Double y) {
            return x.doubleValue() == y.doubleValue()
                    || (Double.isFinite(x - y) && Math.abs(x - y) <= tolerance * Math.max(Math.abs(x), Math.abs(y)));
        }
        return Objects.equals(a, b);
    }

    @Override
    public String describe() {
        return Values.toLiteral(value);
    }
}
