package org.tagformula.drools;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;

/**
 * A reading as a fact, for a rule or the application to insert. The plugin applies it and deletes it once other rules
 * have had their turn. Readings inserted between two firings at one instant apply together.
 * {@link FormulaSession#accept(String, Object)} does the same without the cost of a fact.
 */
public final class TagReading {
    private final String tag;
    private final @Nullable Object value;
    private final @Nullable Instant time;

    /** Makes a reading that is stamped when it is inserted. */
    public TagReading(String tag, @Nullable Object value) {
        this(tag, value, null);
    }

    /**
     * Makes a reading with its own stamp.
     *
     * @throws IllegalArgumentException if the value is not a number, boolean, string or null
     */
    public TagReading(String tag, @Nullable Object value, @Nullable Instant time) {
        this.tag = Objects.requireNonNull(tag, "tag");
        this.value = Values.of(value);
        this.time = time;
    }

    /** Returns the tag's name. */
    public String getTag() {
        return tag;
    }

    /** Returns the value: a {@link Double}, {@link Boolean}, {@link String} or null. */
    public @Nullable Object getValue() {
        return value;
    }

    /** Returns the stamp, if it has its own. */
    public @Nullable Instant getTime() {
        return time;
    }

    @Override
    public String toString() {
        return "TagReading[" + tag + " = " + Values.toLiteral(value) + "]";
    }
}
