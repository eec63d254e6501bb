package org.tagformula.core.internal.syntax;

import org.jspecify.annotations.Nullable;

/**
 * One token.
 *
 * @param value a literal's value or an interval's duration; for a name or symbol, its right spelling
 */
record Token(Kind kind, int start, int end, @Nullable Object value) {
    enum Kind {
        LITERAL,
        INTERVAL,
        NAME,
        SYMBOL,
        /** Stands for an operand that is wrong in a way already reported. */
        INVALID,
        END
    }

    /** Returns the symbol, or an empty string for any other token. */
    String symbol() {
        return kind == Kind.SYMBOL ? String.valueOf(value) : "";
    }

    boolean is(String symbol) {
        return symbol().equals(symbol);
    }
}
