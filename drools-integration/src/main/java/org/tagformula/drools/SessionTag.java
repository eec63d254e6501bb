package org.tagformula.drools;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tag that has had a reading, or a computed tag that runs, at one moment.
 *
 * @param tag its name
 * @param value a {@link Double}, {@link Boolean}, {@link String}, or null if it is not available
 * @param time the stamp of its latest reading, or when its computed value last changed
 * @param computed whether a formula gives its value
 * @param readers those whose formulae name it, outright or by a pattern
 */
public record SessionTag(String tag, @Nullable Object value, Instant time, boolean computed, List<Reader> readers) {
    /**
     * A condition, a rule or a computed tag.
     *
     * @param kind which of those it is
     * @param name its name
     */
    public record Reader(Kind kind, String name) {
        /** What can read a tag. */
        public enum Kind {
            /** A condition. */
            CONDITION,
            /** A Drools rule. */
            RULE,
            /** A computed tag. */
            COMPUTED_TAG
        }
    }
}
