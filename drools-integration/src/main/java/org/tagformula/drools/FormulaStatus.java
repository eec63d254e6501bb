package org.tagformula.drools;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.LiveFormula;
import org.tagformula.core.TemporalCall;

/**
 * One running formula at one moment.
 *
 * @param condition the name of the condition whose {@code when} or {@code clearWhen} it is; null for a rule's formula
 * @param device the value of each placeholder
 * @param since when the result last changed
 * @param error why it is in error, if it is
 * @param warning the error of a temporal call's argument, if there is one
 * @param pending its {@code conditionHoldsFor} and {@code tagIsNAFor} calls that are counting down
 * @param shelvedUntil when the condition's shelf ends, if it is shelved
 */
public record FormulaStatus(
        String text,
        @Nullable String condition,
        Map<String, String> device,
        @Nullable Object value,
        Instant since,
        @Nullable String error,
        @Nullable String warning,
        List<Countdown> pending,
        @Nullable Instant shelvedUntil,
        Explanation explanation) {

    /** A call whose condition has been met {@code since} an instant, and which turns true at {@code dueAt}. */
    public record Countdown(String text, Instant since, Instant dueAt) {}

    static FormulaStatus of(
            LiveFormula live, @Nullable String condition, Map<String, String> device, @Nullable Instant shelvedUntil) {
        List<Countdown> pending = new ArrayList<>();
        for (TemporalCall call : live.calls()) {
            Instant since = call.since();
            if (since != null && Objects.equals(call.value(), false)) {
                pending.add(new Countdown(call.text(), since, since.plus(call.interval())));
            }
        }
        return new FormulaStatus(
                live.formula().text(),
                condition,
                device,
                live.value(),
                Instant.ofEpochMilli(live.since()),
                live.error(),
                live.warning(),
                List.copyOf(pending),
                shelvedUntil,
                live.explain());
    }
}
