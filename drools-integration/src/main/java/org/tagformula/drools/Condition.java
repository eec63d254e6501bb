package org.tagformula.drools;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.internal.plan.conditions.ConditionDefinition;

/**
 * One notification condition, as a conditions file defines it. It is immutable: each setting returns a copy. Only these
 * methods make one.
 *
 * <pre>{@code
 * Condition.of("low-flow", "conditionHoldsFor(tagValue('{pump}/flow') < 10, 5m)").withSeverity(Severity.ALARM)
 * }</pre>
 */
public interface Condition {
    // The plugin overrides the defaults. They let a stand-in written for an earlier release still compile.

    /**
     * A step that raises a notification's severity. It has one of {@code after} and {@code when}.
     *
     * @param after how long after the raise it applies, if nobody has acknowledged the notification by then
     * @param when the formula on which it applies, whatever was acknowledged; the notification is then unacknowledged again
     */
    record Escalation(@Nullable Duration after, @Nullable String when, Severity to) {
        /** Refuses a step with both or neither of {@code after} and {@code when}. */
        public Escalation {
            Objects.requireNonNull(to, "to");
            if ((after == null) == (when == null)) {
                throw new IllegalArgumentException("a step of 'escalate' has one of 'after' and 'when'");
            }
        }

        /** Returns a step for a notification that is still unacknowledged some time after its raise. */
        public static Escalation after(Duration time, Severity to) {
            return new Escalation(time, null, to);
        }

        /** Returns a step for a notification that is raised while a formula is true. */
        public static Escalation when(String formula, Severity to) {
            return new Escalation(null, formula, to);
        }
    }

    /** Defines a condition that is raised when a formula turns true. Formulae are checked when the condition is loaded. */
    static Condition of(String name, String when) {
        return ConditionDefinition.inJava(name, when);
    }

    /** Makes it clear only when this formula is true and {@code when} is not. */
    Condition withClearWhen(String formula);

    /** Sets its severity, which is otherwise {@link Severity#WARNING}. */
    Condition withSeverity(Severity severity);

    /** Sets its message: a Spring Expression Language template over the device, the tags and the notification. */
    Condition withMessage(String template);

    /** Lists the devices to watch from the start, so that one which never reports is noticed. */
    Condition withEach(List<Map<String, String>> devices);

    /** Sets the steps that raise its severity. */
    default Condition withEscalate(List<Escalation> steps) {
        throw notThePlugins();
    }

    /** Has it told of again whenever this long has passed since it was last told, until it is acknowledged. */
    default Condition withRemindEvery(Duration interval) {
        throw notThePlugins();
    }

    /** Sets whether it clears only once it has both recovered and been acknowledged. */
    default Condition withLatch(boolean latch) {
        throw notThePlugins();
    }

    /** Sets the message of its clear: a template like {@link #withMessage}'s, filled in when it recovers. */
    default Condition withClearMessage(String template) {
        throw notThePlugins();
    }

    private static UnsupportedOperationException notThePlugins() {
        return new UnsupportedOperationException("only a condition from Condition.of has this setting");
    }

    /** Returns its name. */
    String name();

    /** Returns the formula that raises it. */
    String when();

    /** Returns the formula that clears it, if it has one. */
    Optional<String> clearWhen();

    /** Returns its severity. */
    Severity severity();

    /** Returns its message template, if it has one. */
    Optional<String> message();

    /** Returns the devices that are watched from the start. */
    List<Map<String, String>> each();

    /** Returns the steps that raise its severity. */
    default List<Escalation> escalate() {
        return List.of();
    }

    /** Returns the time between its reminders, if it has any. */
    default Optional<Duration> remindEvery() {
        return Optional.empty();
    }

    /** Returns whether it waits for an acknowledgement before it clears. */
    default boolean latch() {
        return false;
    }

    /** Returns the template of its clear's message, if it has one. */
    default Optional<String> clearMessage() {
        return Optional.empty();
    }
}
