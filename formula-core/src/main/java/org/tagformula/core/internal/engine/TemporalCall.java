package org.tagformula.core.internal.engine;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;

/** The state of one temporal call in a {@link FormulaEngine}. Equal calls that started together are one object. */
public interface TemporalCall {
    /** Returns the function called. */
    TemporalFunction function();

    /** Returns the call as one of the formulae that make it spells it. */
    String text();

    /** Returns its interval, which is zero for a calendar function. */
    Duration interval();

    /** Returns the tags that it reads, in order of mention. */
    List<String> tags();

    /** Returns its result. */
    @Nullable
    Object value();

    /** For {@code conditionHoldsFor} and {@code tagIsNAFor}, returns since when the condition has been met; null if it is not met. */
    @Nullable
    Instant since();

    /** For {@code maxChange}, returns the lowest value in the window; null if there is none. */
    @Nullable
    Double lowest();

    /** For {@code maxChange}, returns the highest value in the window; null if there is none. */
    @Nullable
    Double highest();

    /** Sets the one observer, or none, to run after each instant in which any of the above changed. */
    void observe(@Nullable Runnable observer);
}
