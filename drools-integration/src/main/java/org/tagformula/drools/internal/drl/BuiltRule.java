package org.tagformula.drools.internal.drl;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the plugin needs to know of a rule or query that Drools has built. */
public record BuiltRule(
        String name, String group, boolean autoFocus, boolean lockOnActive, boolean timed, List<FactPattern> patterns) {
    /** A pattern on one of the plugin's facts. */
    public record FactPattern(
            FactKind kind,
            List<FieldTest> constraints,
            boolean bound,
            @Nullable String entryPoint) {}

    /**
     * One constraint.
     *
     * @param equalTo the string that Drools takes it to test a property for, if it is that simple
     */
    public record FieldTest(String text, @Nullable String equalTo) {}
}
