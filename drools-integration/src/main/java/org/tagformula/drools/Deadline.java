package org.tagformula.drools;

import java.time.Instant;

/** The next instant at which time alone changes something. Only the plugin makes one, if a rule matches this type. */
public interface Deadline {
    /** Returns the instant. */
    Instant getAt();

    /** Returns the milliseconds that are left until the instant is due. */
    long getDelay();
}
