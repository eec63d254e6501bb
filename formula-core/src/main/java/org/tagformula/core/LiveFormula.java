package org.tagformula.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A formula running in a {@link FormulaEngine}. Until its first instant has settled, its result is null. */
public interface LiveFormula {
    /** Hears of a formula's changes, once the whole instant has settled. */
    @FunctionalInterface
    interface Listener {
        /** Called with the first result, and whenever the value changes or an error begins or ends. */
        void resultChanged(LiveFormula formula);

        /** Called when the result stays, but {@link #isKnownFalse}, the error's text or the warning changes. */
        default void statusChanged(LiveFormula formula) {}
    }

    /** Returns what is running. */
    CompiledFormula formula();

    /** Returns the result: a {@link Double}, {@link Boolean}, {@link String}, or null if unknown or in error. */
    @Nullable
    Object value();

    /** Returns whether the result is true. */
    boolean holds();

    /**
     * Returns whether the result is false for a known reason: it would still be false if each hold that had held, and
     * that only missing data has broken since, were null.
     */
    boolean isKnownFalse();

    /** Returns the instant, in the engine's milliseconds, at which the result last changed. */
    long since();

    /** Returns why the formula is in error, or null if it is not. */
    @Nullable
    String error();

    /** Returns the error of a temporal call's argument, which the call sees as null, or null if there is none. */
    @Nullable
    String warning();

    /** Returns the present value of every tag and sub-expression. */
    Explanation explain();

    /** Returns its temporal calls, inner ones first. */
    List<TemporalCall> calls();

    /** Stops it and frees what only it used. Removing it again does nothing. */
    void remove();
}
