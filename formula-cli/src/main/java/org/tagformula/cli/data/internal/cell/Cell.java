package org.tagformula.cli.data.internal.cell;

import org.jspecify.annotations.Nullable;
import org.tagformula.json.internal.text.Numeral;

/**
 * One value as a file has it.
 *
 * @param kind what the file's own syntax says of it
 */
public record Cell(String text, Kind kind) {
    public enum Kind {
        /** Text that may spell anything. */
        UNTYPED,
        /** A number with a decimal point and no grouping. */
        NUMBER,
        /** A string, even if it spells a number. */
        STRING
    }

    public static final Cell EMPTY = untyped("");
    public static final Cell NULL = untyped("null");

    public static Cell untyped(String text) {
        return new Cell(Text.trim(text), Kind.UNTYPED);
    }

    public @Nullable Numeral numeral() {
        return switch (kind) {
            case UNTYPED -> Numeral.parse(text);
            case NUMBER -> new Numeral(text, Numeral.Form.WHOLE, "");
            case STRING -> null;
        };
    }
}
