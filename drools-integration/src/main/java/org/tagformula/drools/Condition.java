package org.tagformula.drools;

import java.util.List;
import java.util.Map;
import java.util.Optional;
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
}
