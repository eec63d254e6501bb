package org.tagformula.core;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What is declared of a tag.
 *
 * @param type the type of its readings, or null to check each reading when it is used
 * @param maxAge how long after its last reading it becomes null, or null to keep a value for ever
 */
public record TagSpec(@Nullable ValueType type, @Nullable Duration maxAge) {
    /** A tag of which nothing is declared. */
    public static final TagSpec UNDECLARED = new TagSpec(null, null);

    /** Refuses a {@code maxAge} that is not positive. */
    public TagSpec {
        if (maxAge != null && maxAge.compareTo(Duration.ofMillis(1)) < 0) {
            throw new IllegalArgumentException("maxAge must be at least 1ms");
        }
    }

    /** Declares a type alone. */
    public static TagSpec of(ValueType type) {
        return new TagSpec(type, null);
    }

    /** Returns this declaration with a {@code maxAge}. */
    public TagSpec withMaxAge(Duration age) {
        return new TagSpec(type, age);
    }
}
