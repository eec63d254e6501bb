package org.tagformula.drools.internal;

/** What an instant means for one condition on one device. The plugin's rules act on it and delete it. */
public interface Verdict {
    /** Returns whether {@code when} is true. */
    boolean isMet();

    /** Returns whether the condition has ended for a known reason. */
    boolean isRecovered();

    boolean isRaised();

    void raise();

    void clear();

    /** Marks the notification stale if the condition's state is unknown, and fresh if it is known. */
    void updateStaleness();
}
