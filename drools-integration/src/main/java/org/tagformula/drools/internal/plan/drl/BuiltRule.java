package org.tagformula.drools.internal.plan.drl;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the plugin needs to know of a rule or query that Drools has built.
 *
 * @param unit the class of its rule unit, if it has one
 * @param eventsMatched those of the types that are events
 * @param onCollections the constraints on the plugin's facts that a {@code from} or an OOPath takes from a collection
 */
public record BuiltRule(
        String name,
        @Nullable String unit,
        String group,
        boolean autoFocus,
        boolean lockOnActive,
        boolean timed,
        Set<String> typesMatched,
        Set<String> eventsMatched,
        List<FactPattern> patterns,
        List<String> constraints,
        List<String> onCollections) {
    private static final Pattern DEVICE_KEY = Pattern.compile("\\bdevice\\s*(?:\\[|\\.get\\()\\s*[\"']([^\"']*)");

    /** Returns the keys with which any of its patterns, on any fact, indexes a device. */
    List<String> deviceKeys() {
        return constraints.stream()
                .flatMap(text -> DEVICE_KEY.matcher(text).results())
                .map(use -> use.group(1))
                .distinct()
                .toList();
    }

    /**
     * A pattern on one of the plugin's facts.
     *
     * @param watched the properties that it binds, or names with {@code @watch}
     * @param handedOn whether a later condition, or a query's caller, is given what it matches
     */
    public record FactPattern(
            FactKind kind,
            List<FieldTest> constraints,
            Set<String> watched,
            boolean bound,
            boolean handedOn,
            @Nullable String entryPoint) {
        Stream<ConstraintText> texts() {
            return constraints.stream().map(test -> new ConstraintText(test.text()));
        }

        boolean mentions(String property) {
            return texts().anyMatch(constraint -> constraint.mentions(property));
        }

        /** Returns whether it binds the fact and tests only which one it is, so that Drools watches nothing that changes. */
        boolean onlyNames() {
            return bound && !testsState();
        }

        boolean testsState() {
            return Stream.of("holds", "value", "number", "string", "since", "error", "warning", "pending", "dueAt")
                    .anyMatch(this::mentions);
        }
    }

    /**
     * One constraint.
     *
     * @param equalTo the string that Drools takes it to test a property for, if it is that simple
     */
    public record FieldTest(String text, @Nullable String equalTo) {
        /** Stands in for a constraint whose text the executable model has not kept, as in a query. */
        public static FieldTest on(List<String> properties, @Nullable String equalTo) {
            return new FieldTest(
                    String.join(" && ", properties) + (equalTo == null ? "" : " == " + DrlStrings.literalOf(equalTo)),
                    equalTo);
        }
    }
}
