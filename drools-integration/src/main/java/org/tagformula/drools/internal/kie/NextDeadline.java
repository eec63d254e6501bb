package org.tagformula.drools.internal.kie;

import java.time.Instant;
import java.util.function.LongSupplier;
import org.tagformula.drools.Deadline;

/** The fact for rules that match the next deadline. */
final class NextDeadline implements Deadline {
    final long at;
    private final LongSupplier now;

    NextDeadline(long at, LongSupplier now) {
        this.at = at;
        this.now = now;
    }

    @Override
    public Instant getAt() {
        return Instant.ofEpochMilli(at);
    }

    @Override
    public long getDelay() {
        return Math.max(0, at - now.getAsLong());
    }

    @Override
    public String toString() {
        return "Deadline[" + getAt() + "]";
    }
}
