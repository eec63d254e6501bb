package org.tagformula.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;

/** An immutable value for each {@link Limit}. */
public final class Limits {
    private static final Limits DEFAULTS = new Limits(
            Arrays.stream(Limit.values()).mapToLong(limit -> limit.defaultValue).toArray());

    private final long[] values;

    private Limits(long[] values) {
        this.values = values;
    }

    /** Returns the default limits. */
    public static Limits defaults() {
        return DEFAULTS;
    }

    /**
     * Returns these limits with one of them changed.
     *
     * @throws IllegalArgumentException if the value is out of that limit's range
     */
    @SuppressWarnings("EnumOrdinal")
    public Limits with(Limit limit, long value) {
        if (value < 1 || value > limit.ceiling) {
            throw new IllegalArgumentException(limit + " must be from 1 to " + limit.ceiling + ", not " + value);
        }
        long[] changed = values.clone();
        changed[limit.ordinal()] = value;
        return new Limits(changed);
    }

    /** Returns a limit's value. */
    @SuppressWarnings("EnumOrdinal")
    public long get(Limit limit) {
        return values[limit.ordinal()];
    }

    /** Returns a limit's name and value for a message, such as {@code maxNestingDepth = 200}. */
    public String describe(Limit limit) {
        return limit + " = " + get(limit);
    }

    /**
     * Returns the value that a reading carries, as {@link Values#of} does, once it is known to be within these limits.
     *
     * @throws IllegalArgumentException naming the tag, if its name or value is too long or the object is no value
     */
    public @Nullable Object checkReading(String tag, @Nullable Object object) {
        if (tag.length() > get(Limit.TAG_NAME_LENGTH)) {
            throw refusal(tag, "its name has " + tag.length() + " characters, over " + describe(Limit.TAG_NAME_LENGTH));
        }
        Object value;
        try {
            value = Values.of(object);
        } catch (IllegalArgumentException e) {
            throw refusal(tag, String.valueOf(e.getMessage()));
        }
        if (value instanceof String text && text.length() > get(Limit.STRING_LENGTH)) {
            throw refusal(tag, "its value has " + text.length() + " characters, over " + describe(Limit.STRING_LENGTH));
        }
        return value;
    }

    private static IllegalArgumentException refusal(String tag, String cause) {
        return new IllegalArgumentException("tag " + Excerpts.quoted(tag) + ": " + cause);
    }
}
