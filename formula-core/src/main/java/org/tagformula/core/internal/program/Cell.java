package org.tagformula.core.internal.program;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;

/**
 * Holds one value for programs to read, without boxing it. The number is NaN exactly when the value is null, and 1 or
 * 0 for a boolean.
 */
public class Cell {
    /** Whoever uses the value is in error. */
    public static final int FAULT = 8;
    /** A hold that had held, and that only missing data has broken since. */
    public static final int INTERRUPTED = 16;
    /** A temporal call whose argument, or a call within it, is in error. */
    public static final int TROUBLED = 32;

    double number = Double.NaN;
    /** The boolean or string; null for a number. */
    @Nullable
    Object object;
    /** The value's bit of {@link Types}, none for null, and the flags above. */
    int flags;

    /** Sets a value that {@link Values#of} gave, and returns whether it differs from the last. */
    public final boolean set(@Nullable Object value) {
        if (value instanceof Double boxed) {
            return setNumber(boxed, 0);
        }
        if (value instanceof Boolean truth) {
            return setBoolean(truth, 0);
        }
        return value == null ? setNumber(Double.NaN, 0) : store(0, value, Types.STRING);
    }

    /** Sets a value in the form that {@link #number} and {@link #object} give. */
    public final boolean set(double newNumber, @Nullable Object newObject, int extraFlags) {
        return newObject == null
                ? setNumber(newNumber, extraFlags)
                : store(newNumber, newObject, Types.ofValue(newObject) | extraFlags);
    }

    public final boolean setNumber(double value, int extraFlags) {
        int newFlags = (Double.isNaN(value) ? 0 : Types.NUMBER) | extraFlags;
        if (flags != newFlags) {
            return store(value, null, newFlags);
        }
        boolean changed = Double.doubleToLongBits(number) != Double.doubleToLongBits(value);
        number = value;
        return changed;
    }

    public final boolean setBoolean(boolean value, int extraFlags) {
        return store(value ? 1 : 0, value, Types.BOOLEAN | extraFlags);
    }

    private boolean store(double newNumber, @Nullable Object newObject, int newFlags) {
        boolean same = flags == newFlags && Double.compare(number, newNumber) == 0 && Objects.equals(object, newObject);
        if (!same) {
            number = newNumber;
            object = newObject;
            flags = newFlags;
        }
        return !same;
    }

    public final @Nullable Object value() {
        return object != null || Double.isNaN(number) ? object : Double.valueOf(number);
    }

    public final double number() {
        return number;
    }

    public final @Nullable Object object() {
        return object;
    }

    /** Returns the value if it is a number with no flag, and otherwise NaN. */
    public final double plainNumber() {
        return flags == Types.NUMBER ? number : Double.NaN;
    }

    /** Returns the bit of {@link Types} for the value, or 0 for null. */
    final int type() {
        return flags & Types.ANY;
    }

    public final boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns the name of the tag that this cell holds, if it holds one. */
    public @Nullable String tagName() {
        return null;
    }

    /** Returns what its value is computed from: a call's argument, or a computed tag's formula. */
    public @Nullable Frame source() {
        return null;
    }

    /** Returns the cause of {@link #FAULT}. */
    public String fault() {
        return "";
    }
}
