package org.tagformula.drools.internal.kie;

import java.time.Instant;
import java.util.function.LongSupplier;
import org.tagformula.drools.Deadline;

/** A deadline, and whom its rule wakes. */
public final class ArmedDeadline implements Deadline {
    private final long at;
    private final LongSupplier now;
    private final Runnable onWake;

    public ArmedDeadline(long at, LongSupplier now, Runnable onWake) {
        this.at = at;
        this.now = now;
        this.onWake = onWake;
    }

    @Override
    public Instant getAt() {
        return Instant.ofEpochMilli(at);
    }

    @Override
    public long getDelay() {
        return Math.max(0, at - now.getAsLong());
    }

    public void wake() {
        onWake.run();
    }

    @Override
    public String toString() {
        return "Deadline[" + getAt() + "]";
    }
}
