package org.tagformula.core.internal.program;

import java.util.List;

/** A value that a program is given: a tag, or the result of a temporal call. There is one for each mention. */
public sealed interface Input {
    /** A tag, by its name in the formula, with the span that reads it. */
    record Tag(String name, int start, int end) implements Input {}

    /**
     * A temporal call.
     *
     * @param settings what its {@link Literals} came to
     * @param shape the call in a canonical spelling, with {@code $} for each tag
     * @param tags the names that the shape leaves out, in order
     */
    record Call(
            Signature function,
            long intervalMillis,
            List<Object> settings,
            Program argument,
            String text,
            String shape,
            List<String> tags)
            implements Input {}
}
