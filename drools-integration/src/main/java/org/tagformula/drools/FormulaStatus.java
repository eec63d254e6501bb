package org.tagformula.drools;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;

/** One running formula at one moment. Only the plugin implements this interface. */
public interface FormulaStatus {
    /** A call whose condition has been met {@code since} an instant, and which turns true at {@code dueAt}. */
    record Countdown(String text, Instant since, Instant dueAt) {}

    /** Returns the formula. */
    String text();

    /** Returns the name of the condition whose {@code when}, {@code clearWhen} or escalation it is; null for any other formula. */
    @Nullable
    String condition();

    /** Returns the name of the tag that it computes; null for any other formula. */
    default @Nullable String computedTag() {
        // The plugin overrides this. It has a body so that a stand-in written for an earlier release still compiles.
        return null;
    }

    /** Returns the value of each placeholder. */
    Map<String, String> device();

    /** Returns the result: a {@link Double}, {@link Boolean}, {@link String}, or null if unknown or in error. */
    @Nullable
    Object value();

    /** Returns when the result last changed. */
    Instant since();

    /** Returns why it is in error, or null if it is not. */
    @Nullable
    String error();

    /** Returns the error of a temporal call's argument, or null if there is none. */
    @Nullable
    String warning();

    /** Returns its {@code conditionHoldsFor} and {@code tagIsNAFor} calls that are counting down. */
    List<Countdown> pending();

    /** Returns when the condition's shelf ends, or null if it is not shelved. */
    @Nullable
    Instant shelvedUntil();

    /** Returns the value of every tag and sub-expression. */
    Explanation explanation();
}
