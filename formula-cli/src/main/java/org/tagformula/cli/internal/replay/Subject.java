package org.tagformula.cli.internal.replay;

import java.util.Locale;

/** A condition, a DRL rule or a lone formula: what has a row in the closing table. */
public record Subject(Type type, String name) {
    public enum Type {
        CONDITION,
        RULE,
        FORMULA;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
