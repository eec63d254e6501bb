package org.tagformula.drools.internal.plan.drl;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.TemporalFunction;

/** The plugin's facts that users' rules can match. */
public enum FactKind {
    FORMULA("Formula"),
    HOLDS_FOR("HoldsFor"),
    UNAVAILABLE("Unavailable"),
    CHANGE_WINDOW("ChangeWindow"),
    TEMPORAL_RESULT("TemporalResult"),
    NOTIFICATION("Notification"),
    COUNTDOWN("CountdownFact"),
    CALL("CallFact");

    private static final String PACKAGE = "org.tagformula.drools.";

    private final String simpleName;

    FactKind(String simpleName) {
        this.simpleName = simpleName;
    }

    static @Nullable FactKind named(String simpleName) {
        return Arrays.stream(values())
                .filter(kind -> kind.simpleName.equals(simpleName))
                .findFirst()
                .orElse(null);
    }

    public static @Nullable FactKind ofClass(String className) {
        return className.startsWith(PACKAGE) ? named(className.substring(PACKAGE.length())) : null;
    }

    /** Returns the fact that shows a function's calls. */
    static FactKind of(TemporalFunction function) {
        return switch (function) {
            case CONDITION_HOLDS_FOR -> HOLDS_FOR;
            case TAG_IS_NA_FOR -> UNAVAILABLE;
            case MAX_CHANGE -> CHANGE_WINDOW;
            default -> TEMPORAL_RESULT;
        };
    }

    /** Returns a regular expression for the name of any fact that a pattern may be on. */
    public static String anyName() {
        return Arrays.stream(values())
                .filter(kind -> !kind.isSupertype())
                .map(FactKind::toString)
                .collect(Collectors.joining("|", "(?:", ")"));
    }

    /** Returns the functions whose calls this fact shows. */
    List<TemporalFunction> functions() {
        return Arrays.stream(TemporalFunction.values())
                .filter(function -> of(function) == this)
                .toList();
    }

    public boolean showsCalls() {
        return this != FORMULA && hasText();
    }

    /** Returns whether a pattern on it can name a formula. */
    boolean hasText() {
        return this != NOTIFICATION && !isSupertype();
    }

    boolean isSupertype() {
        return this == COUNTDOWN || this == CALL;
    }

    String className() {
        return PACKAGE + simpleName;
    }

    @Override
    public String toString() {
        return simpleName;
    }
}
