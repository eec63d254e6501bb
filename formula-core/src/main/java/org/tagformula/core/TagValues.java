package org.tagformula.core;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Cell;

/** A table of tag values that {@link BoundFormula}s read. It is for one thread at a time. */
public final class TagValues {
    private final Map<String, Cell> cells = new HashMap<>();

    /** Makes a table in which every tag is null. */
    public TagValues() {}

    /** Sets a tag to a number; NaN is null. */
    public TagValues set(String tag, double value) {
        cell(tag).setNumber(value, 0);
        return this;
    }

    /**
     * Sets a tag to anything that {@link Values#of} accepts.
     *
     * @throws IllegalArgumentException naming the tag, if the object is no value
     */
    public TagValues set(String tag, @Nullable Object value) {
        cell(tag).set(Limits.defaults().checkReading(tag, value));
        return this;
    }

    Cell cell(String tag) {
        return cells.computeIfAbsent(tag, NamedCell::new);
    }

    private static final class NamedCell extends Cell {
        private final String name;

        NamedCell(String name) {
            this.name = name;
        }

        @Override
        public String tagName() {
            return name;
        }
    }
}
