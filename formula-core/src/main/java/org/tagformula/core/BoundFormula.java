package org.tagformula.core;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.SharedSlots;

/**
 * A formula tied to a {@link TagValues} table. Each call evaluates it on the table's present values, and throws an
 * {@link EvaluationException} if a tag that it uses holds a value of the wrong type. It is for one thread at a time.
 */
public final class BoundFormula {
    private final SharedSlots slots;
    private final int @Nullable [] moved;
    private final boolean alwaysBoolean;
    private final Frame frame;
    /** The code to run in the table's own slots while its tags keep their types; null if the frame must run. */
    private int @Nullable [] usable;

    private long checkedAt = -1;

    BoundFormula(Frame frame, SharedSlots slots) {
        this.frame = frame;
        this.slots = slots;
        this.moved = slots.move(frame);
        this.alwaysBoolean = frame.program().resultTypes().equals(Set.of(ValueType.BOOLEAN));
    }

    /** Returns the result: a {@link Double}, {@link Boolean}, {@link String} or null. */
    public @Nullable Object evaluate() {
        runFrame();
        return frame.value();
    }

    /** Returns whether the result is true, without allocating. */
    public boolean holds() {
        int[] code = usable();
        if (code != null) {
            return alwaysBoolean && slots.run(code) == 1;
        }
        runFrame();
        return frame.isTrue();
    }

    /** Returns the result if it is a number, and otherwise NaN, without allocating. */
    public double number() {
        int[] code = usable();
        if (code != null) {
            return alwaysBoolean ? Double.NaN : slots.run(code);
        }
        double number = runFrame();
        return frame.isNumber() ? number : Double.NaN;
    }

    private int @Nullable [] usable() {
        if (checkedAt != slots.typeChanges()) {
            checkedAt = slots.typeChanges();
            usable = slots.suit(frame) ? moved : null;
        }
        return usable;
    }

    private double runFrame() {
        double number = frame.run();
        String error = frame.error();
        if (error != null) {
            throw new EvaluationException(error);
        }
        return number;
    }
}
