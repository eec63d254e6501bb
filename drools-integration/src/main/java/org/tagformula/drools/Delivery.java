package org.tagformula.drools;

import org.jspecify.annotations.Nullable;

/** Something handed to a session, to be applied at its instant. */
sealed interface Delivery {
    /** The stamp of a reading that has none of its own. */
    long NOW = Long.MIN_VALUE;

    /** Returns how many readings it carries. */
    int size();

    record Reading(long stamp, String tag, @Nullable Object value) implements Delivery {
        @Override
        public int size() {
            return 1;
        }
    }

    /**
     * Readings that apply together.
     *
     * @param fromFacts whether they show a fact's state, of which only the last at an instant counts
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and a list could not hold the nulls.
    record Readings(long stamp, String[] tags, @Nullable Object[] values, boolean fromFacts) implements Delivery {
        @Override
        public int size() {
            return tags.length;
        }
    }

    record Command(Runnable action) implements Delivery {
        @Override
        public int size() {
            return 0;
        }
    }
}
