package org.tagformula.drools.internal.drl;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the plugin needs to know of a rule or query that Drools has built. */
public record BuiltRule(
        String name,
        String group,
        boolean autoFocus,
        boolean lockOnActive,
        boolean timed,
        List<FactPattern> patterns,
        List<String> constraints) {
    private static final Pattern DEVICE_KEY = Pattern.compile("\\bdevice\\s*\\[\\s*[\"']([^\"']*)");

    /** Returns the keys with which any of its patterns, on any fact, indexes a device. */
    List<String> deviceKeys() {
        return constraints.stream()
                .flatMap(text -> DEVICE_KEY.matcher(text).results())
                .map(use -> use.group(1))
                .distinct()
                .toList();
    }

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
