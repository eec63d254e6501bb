package org.tagformula.drools.internal.session;

import java.time.InstantSource;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.time.SessionClock;
import org.kie.api.time.SessionPseudoClock;

/** The session's time, which never runs backward. Its {@link InputQueue} guards it. */
final class SessionTime {
    /** While a clock that was set back is behind, time runs on at 99% of its speed, so that the two meet again. */
    private static final long NANOS_PER_SLOW_MILLI = 1_010_101;

    private final LongSupplier clock;
    private final boolean pseudo;
    private long latest;
    /** The clock's furthest time, and the monotonic time at which it showed that. */
    private long furthest;

    private long furthestNanos;

    SessionTime(SessionClock sessionClock, @Nullable InstantSource source) {
        this.clock = source != null ? source::millis : sessionClock::getCurrentTime;
        this.pseudo = sessionClock instanceof SessionPseudoClock;
        this.latest = clock.getAsLong();
        this.furthest = latest;
        this.furthestNanos = System.nanoTime();
    }

    /** Keeps time from running back before a restart, if the clock has been set back since. */
    void notBefore(long time) {
        if (time > latest) {
            latest = time;
            furthest = time;
            furthestNanos = System.nanoTime();
        }
    }

    boolean isPseudo() {
        return pseudo;
    }

    long byClock() {
        return pseudo ? clock.getAsLong() : now();
    }

    long now() {
        long time = clock.getAsLong();
        if (pseudo) {
            latest = Math.max(latest, time);
        } else if (time > furthest && time >= latest) {
            furthest = time;
            furthestNanos = System.nanoTime();
            latest = time;
        } else if (time < latest) {
            latest = Math.max(latest, furthest + (System.nanoTime() - furthestNanos) / NANOS_PER_SLOW_MILLI);
        }
        return latest;
    }
}
