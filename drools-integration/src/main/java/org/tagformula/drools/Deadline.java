package org.tagformula.drools;

import java.time.Instant;
import java.util.function.LongSupplier;

/** The next instant at which time alone changes something. The plugin's timer rule matches it. */
public final class Deadline {
    private final long at;
    private final LongSupplier now;
    private final Runnable onWake;

    Deadline(long at, LongSupplier now, Runnable onWake) {
        this.at = at;
        this.now = now;
        this.onWake = onWake;
    }

    /** Returns the instant. */
    public Instant getAt() {
        return Instant.ofEpochMilli(at);
    }

    /** Returns the milliseconds that are left until the instant is due. */
    public long getDelay() {
        return Math.max(0, at - now.getAsLong());
    }

    /** Tells the plugin that time has passed. It is for the plugin's own rule. */
    public void wake() {
        onWake.run();
    }

    @Override
    public String toString() {
        return "Deadline[" + getAt() + "]";
    }
}
