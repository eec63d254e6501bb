package org.tagformula.drools.internal.kie;

import java.util.Map;

/** Takes the readings of facts without waiting, since Drools holds a lock that firing needs. */
public interface FactIntake {
    /**
     * Queues a fact's readings, or reports why it cannot.
     *
     * @param lastCounts whether later ones of the same instant replace them unseen
     */
    void acceptFact(Object fact, long stamp, Map<String, ?> readings, boolean lastCounts);

    /** Returns the session's time. */
    long now();
}
