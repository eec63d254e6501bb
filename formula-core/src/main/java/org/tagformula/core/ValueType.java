package org.tagformula.core;

import java.util.Locale;

/** The types of the language. Null is not among them: it fits wherever any of them does. */
public enum ValueType {
    /** A 64-bit float, given to Java as a {@link Double}. */
    NUMBER,
    /** True or false, given to Java as a {@link Boolean}. */
    BOOLEAN,
    /** Text, given to Java as a {@link String}. */
    STRING;

    /** Returns the name as files and messages spell it, in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
