package org.tagformula.drools;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.Values;
import org.tagformula.core.internal.engine.RunningFormula;

/**
 * The result of one formula, for one device if it has placeholders. Naming the text in a pattern starts the formula:
 *
 * <pre>{@code
 * $f : Formula(text == "conditionHoldsFor(tagValue('flow') > 10, 1h)", holds)
 * }</pre>
 *
 * <p>Such a rule fires once each time the result turns true. The plugin changes this object between firings, so copy
 * what is to be kept.
 */
public final class Formula {
    private final String text;
    private final Map<String, String> device;
    private RunningFormula live;
    private @Nullable Object value;
    private long since;
    private @Nullable String error;
    private @Nullable String warning;

    private boolean restored;

    Formula(RunningFormula live, Map<String, String> device, boolean restored) {
        this.restored = restored;
        this.text = live.formula().text();
        this.device = device;
        this.live = live;
        this.value = live.value();
        this.since = live.since();
        this.error = live.error();
        this.warning = live.warning();
    }

    /** Takes the present result, and returns the properties that changed, so that only rules on those fire again. */
    List<String> refresh(RunningFormula current) {
        List<String> changed = new ArrayList<>();
        live = current;
        if (current.holds() != isHolds()) {
            changed.add("holds");
        }
        if (!isSame(value, current.value()) || (error == null) != (current.error() == null)) {
            changed.addAll(List.of("value", "number", "string", "since"));
            since = current.since();
            if (restored) {
                restored = false;
                changed.add("restored");
            }
        }
        if (!Objects.equals(error, current.error())) {
            changed.add("error");
        }
        if (!Objects.equals(warning, current.warning())) {
            changed.add("warning");
        }
        value = current.value();
        error = current.error();
        warning = current.warning();
        return changed;
    }

    void markRestored() {
        restored = true;
    }

    static boolean isSame(@Nullable Object a, @Nullable Object b) {
        return (a instanceof Double x && b instanceof Double y)
                ? x.doubleValue() == y.doubleValue()
                : Objects.equals(a, b);
    }

    /** Returns the formula as the pattern spells it. */
    public String getText() {
        return text;
    }

    /** Returns whether the result is true. */
    public boolean isHolds() {
        return value instanceof Boolean truth && truth;
    }

    /** Returns the result: a {@link Double}, {@link Boolean}, {@link String}, or null if unknown or in error. */
    public @Nullable Object getValue() {
        return value;
    }

    /** Returns the result if it is a number, and otherwise null. */
    public @Nullable Double getNumber() {
        return value instanceof Double number ? number : null;
    }

    /** Returns the result if it is a string, and otherwise null. */
    public @Nullable String getString() {
        return value instanceof String string ? string : null;
    }

    /** Returns the instant at which the result last changed. After a jump of the clock, that is before the clock's time. */
    public Instant getSince() {
        return Instant.ofEpochMilli(since);
    }

    /** Returns why the formula is in error, or null if it is not. */
    public @Nullable String getError() {
        return error;
    }

    /** Returns the error of a temporal call's argument, which the call sees as null, or null if there is none. */
    public @Nullable String getWarning() {
        return warning;
    }

    /** Returns whether the result is as it was before a restart, or before the application deleted this fact, so that a rule has probably fired on it already. */
    public boolean isRestored() {
        return restored;
    }

    /** Returns the value of each placeholder. */
    public Map<String, String> getDevice() {
        return device;
    }

    /** Returns the present value of every tag and sub-expression. Call it from a consequence or a listener. */
    public Explanation explain() {
        return live.explain();
    }

    @Override
    public String toString() {
        return "Formula[" + text + (device.isEmpty() ? "" : " for " + device) + " = "
                + (error != null ? error : Values.toLiteral(value)) + "]";
    }
}
