package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;

/** Something that changes a monitor, at its instant. */
public sealed interface Input {
    /** The stamp of readings that have none of their own. */
    long NOW = Long.MIN_VALUE;

    /** The stamp of the nulls that a bound fact leaves behind. They start no device. */
    long FACT_GONE = NOW + 1;

    /** The stamp of what new bindings read from a fact that was already there. It brings no retired device back. */
    long FACT_REREAD = NOW + 2;

    /** The instant of readings of a backlog, until the whole of it is known. */
    long UNPLACED = FormulaEngine.NEVER;

    /** Returns how many readings it carries. */
    default int size() {
        return 0;
    }

    /** Returns an instant in milliseconds, however far out it is. */
    static long millis(Instant time) {
        long furthest = Long.MAX_VALUE / 4;
        return Math.abs(time.getEpochSecond()) > furthest / 1000
                ? Long.signum(time.getEpochSecond()) * furthest
                : time.toEpochMilli();
    }

    /**
     * Readings that apply together.
     *
     * @param fromFacts whether they show a fact's state, of which only the last at an instant counts. With a
     *     stamp, they are of a reading fact that was there before the session started
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and a list could not hold the nulls.
    record Readings(long stamp, String[] tags, @Nullable Object[] values, boolean fromFacts) implements Input {
        @Override
        public int size() {
            return tags.length;
        }

        boolean hasAny(Predicate<String> chosen) {
            for (String tag : tags) {
                if (chosen.test(tag)) {
                    return true;
                }
            }
            return false;
        }

        public boolean isStamped() {
            return stamp > FACT_REREAD;
        }
    }

    /** A source's notes, of which a null one is removed. They count at once, as the readings that wait beside them do. */
    record Notes(String source, Map<String, @Nullable String> changes) implements Input {}

    /**
     * Gives the backlog's readings their instants, at once.
     *
     * @param until the end of the downtime
     * @param lateness how far the session runs behind its clock
     * @param fault why it does not wait for the rest of the backlog, if it does not
     */
    record CaughtUp(long until, long lateness, @Nullable String fault) implements Input {}

    record Command(Consumer<Monitor> action) implements Input {}

    /** A rule has changed a notification, so listeners may be owed an event. */
    record Review(Runnable action) implements Input {}

    /** The place of the next reload in the order. A step stops here, so that the rules can be replaced. */
    record Reload() implements Input {}

    /** An input with the instant at which it applies, and its number in the order of calls. */
    record Queued(Input input, long instant, long order) {}
}
