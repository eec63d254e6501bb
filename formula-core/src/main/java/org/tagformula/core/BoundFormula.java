package org.tagformula.core;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Frame;

/**
 * A formula tied to a {@link TagValues} table. Each call evaluates it on the table's present values, and throws an
 * {@link EvaluationException} if a tag that it uses holds a value of the wrong type. It is for one thread at a time.
 */
public final class BoundFormula {
    private final Frame frame;
    private final boolean alwaysBoolean;

    BoundFormula(Frame frame) {
        this.frame = frame;
        this.alwaysBoolean = frame.program().resultTypes().equals(Set.of(ValueType.BOOLEAN));
    }

    /** Returns the result: a {@link Double}, {@link Boolean}, {@link String} or null. */
    public @Nullable Object evaluate() {
        run();
        return frame.value();
    }

    /** Returns whether the result is true, without allocating. */
    public boolean holds() {
        return run() == 1 && (alwaysBoolean || frame.isTrue());
    }

    /** Returns the result if it is a number, and otherwise NaN, without allocating. */
    public double number() {
        double number = run();
        return frame.isNumber() ? number : Double.NaN;
    }

    private double run() {
        double number = frame.run();
        String error = frame.error();
        if (error != null) {
            throw new EvaluationException(error);
        }
        return number;
    }
}
