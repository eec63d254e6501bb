package org.tagformula.drools.internal.plan.drl;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.TemporalFunction;

/** The plugin's facts that users' rules can match. */
public enum FactKind {
    FORMULA("Formula", null),
    HOLDS_FOR("HoldsFor", TemporalFunction.CONDITION_HOLDS_FOR),
    UNAVAILABLE("Unavailable", TemporalFunction.TAG_IS_NA_FOR),
    CHANGE_WINDOW("ChangeWindow", TemporalFunction.MAX_CHANGE),
    NOTIFICATION("Notification", null),
    COUNTDOWN("CountdownFact", null),
    CALL("CallFact", null);

    private static final String PACKAGE = "org.tagformula.drools.";

    private final String simpleName;

    private final @Nullable TemporalFunction function;

    FactKind(String simpleName, @Nullable TemporalFunction function) {
        this.simpleName = simpleName;
        this.function = function;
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

    /** Returns the function whose calls this fact shows, if it shows one. */
    public @Nullable TemporalFunction function() {
        return function;
    }

    public boolean showsCalls() {
        return function != null;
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
