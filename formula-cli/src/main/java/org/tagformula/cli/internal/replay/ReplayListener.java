package org.tagformula.cli.internal.replay;

/** Hears a replay as it goes. */
public interface ReplayListener {
    /** Returns whether it asks for explanations after the session has moved on. */
    default boolean keepsExplanations() {
        return false;
    }

    default void begin() {}

    default void happened(Happening happening) {}

    /** Hears of an episode when it is over, or at the end. */
    default void episode(Episode episode) {}

    default void end(Tally tally) {}
}
