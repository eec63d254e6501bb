package org.tagformula.drools.internal.kie;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.plan.conditions.FactBinding;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** Evaluates bindings on a fact, and reports those that fail. */
record FactReader(Limits limits, Consumer<String> faults) {
    /** Returns a fact's tags. One whose expression fails is null: its old value would pass for a fresh one. */
    Map<String, @Nullable Object> tags(Object fact, List<FactBinding> bindings) {
        Map<String, @Nullable Object> readings = new LinkedHashMap<>();
        for (FactBinding binding : bindings) {
            String tag = null;
            try {
                tag = binding.tagOf(fact);
                readings.put(tag, LimitChecks.reading(limits, tag, null));
                readings.put(
                        tag, LimitChecks.reading(limits, tag, binding.value().evaluate(fact)));
            } catch (RuntimeException e) {
                report(binding, "cannot feed " + (tag == null ? "its tag" : "tag \"" + tag + "\""), e);
            }
        }
        return readings;
    }

    /** Returns the stamp that a binding gives a reading, or else another. A bad stamp does not cost the reading. */
    long stamp(Object fact, FactBinding binding, long otherwise) {
        try {
            Instant time = binding.timeOf(fact);
            return time == null ? otherwise : Input.millis(time);
        } catch (RuntimeException e) {
            report(binding, "is read without its 'time', which gives no date and time", e);
            return otherwise;
        }
    }

    private void report(FactBinding binding, String what, RuntimeException cause) {
        faults.accept(
                "a " + binding.type().getSimpleName() + " " + what + ": " + SpelText.withoutCode(cause.getMessage()));
    }
}
