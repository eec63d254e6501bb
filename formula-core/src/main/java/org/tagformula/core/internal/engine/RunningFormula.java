package org.tagformula.core.internal.engine;

import java.util.List;
import java.util.Set;
import org.tagformula.core.LiveFormula;

/** A live formula, with what notifications and temporal facts need to know of it. */
public interface RunningFormula extends LiveFormula {
    /** Hears of a formula's changes, once the whole instant has settled. */
    @FunctionalInterface
    interface Listener {
        /** Called with the first result, and whenever the value changes or an error begins or ends. */
        void resultChanged(RunningFormula formula);

        /** Called when the result stays, but {@link #isKnownFalse}, the error's text or the warning changes. */
        default void statusChanged(RunningFormula formula) {}
    }

    /**
     * Returns whether the result is false for a known reason: it would still be false if each hold that had held, and
     * that only missing data has broken since, were null.
     */
    boolean isKnownFalse();

    /** Returns the null tags that leave the result unknown. The listener is told when next they may have changed. */
    Set<String> followMissingTags();

    /** Returns its temporal calls, inner ones first. */
    List<TemporalCall> calls();
}
