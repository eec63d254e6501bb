package org.tagformula.core.internal.program;

/**
 * What the checker knows of a temporal function: an argument, which is followed through time, and then some literals.
 *
 * @param result its {@link Types}; {@link Types#ANY} stands for those of its argument
 */
public record Signature(String name, Argument argument, Literals literals, int result, StartUp startUp) {
    /** What a function follows. */
    public enum Argument {
        NUMBER(Types.NUMBER, "tagValue(\"flow\"), "),
        BOOLEAN(Types.BOOLEAN, "tagValue(\"flow\") > 10, "),
        ANY(Types.ANY, "tagValue(\"mode\"), "),
        /** A tag's name, where only whether the tag is null matters. */
        TAG(Types.ANY, "\"flow\", "),
        /** Time alone. */
        NONE(Types.ANY, "");

        final int types;
        final String example;

        Argument(int types, String example) {
            this.types = types;
            this.example = example;
        }
    }

    /** How a function behaves until its first interval has passed. */
    public enum StartUp {
        /** It is false or null until then, so it can guard others. */
        WAITS,
        /** It reports what it has seen so far, which can only be too low. */
        LOW,
        /** It reports what it has seen so far, which can be too high. */
        HIGH,
        NO_MATTER
    }

    String example() {
        return name + "(" + argument.example + literals.example + ")";
    }

    @Override
    public String toString() {
        return name;
    }
}
