package org.tagformula.drools.internal.plan.conditions;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** A condition that has been checked. */
public record CompiledCondition(
        String name,
        FormulaTemplate when,
        @Nullable FormulaTemplate clearWhen,
        Severity severity,
        @Nullable SpelText message,
        List<Map<String, String>> each,
        List<FormulaStep> formulaSteps,
        Lifecycle lifecycle,
        @Nullable SpelText clearMessage) {
    /** An escalation by {@code when}. */
    public record FormulaStep(FormulaTemplate when, Severity to) {}

    /** An escalation by {@code after}, in milliseconds. */
    public record TimedStep(long after, Severity to) {}

    /**
     * What becomes of a notification, apart from its formulae and messages.
     *
     * @param remindEvery in milliseconds, or 0 for no reminders
     */
    public record Lifecycle(List<TimedStep> timedSteps, long remindEvery, boolean latch) {
        public static final Lifecycle PLAIN = new Lifecycle(List.of(), 0, false);
    }

    /** Returns its {@code when}, then any {@code clearWhen}, and then those of its steps. */
    public List<FormulaTemplate> formulae() {
        if (formulaSteps.isEmpty()) {
            return clearWhen == null ? List.of(when) : List.of(when, clearWhen);
        }
        return Stream.concat(
                        Stream.concat(Stream.of(when), Stream.ofNullable(clearWhen)),
                        formulaSteps.stream().map(FormulaStep::when))
                .toList();
    }
}
