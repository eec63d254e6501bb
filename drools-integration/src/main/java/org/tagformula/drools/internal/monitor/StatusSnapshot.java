package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.engine.TemporalCall;
import org.tagformula.drools.FormulaStatus;

/** A copy of a running formula's state, which any thread may read. */
record StatusSnapshot(
        String text,
        @Nullable String condition,
        @Nullable String computedTag,
        Map<String, String> device,
        @Nullable Object value,
        Instant since,
        @Nullable String error,
        @Nullable String warning,
        List<Countdown> pending,
        @Nullable Instant shelvedUntil,
        Explanation explanation)
        implements FormulaStatus {
    static FormulaStatus of(
            RunningFormula live,
            @Nullable String condition,
            @Nullable String computedTag,
            Map<String, String> device,
            @Nullable Instant shelvedUntil) {
        return new StatusSnapshot(
                live.formula().text(),
                condition,
                computedTag,
                device,
                live.value(),
                Instant.ofEpochMilli(live.since()),
                live.error(),
                live.warning(),
                pendingOf(live),
                shelvedUntil,
                live.explain());
    }

    static List<Countdown> pendingOf(RunningFormula live) {
        List<Countdown> pending = new ArrayList<>();
        for (TemporalCall call : live.calls()) {
            Instant since = call.since();
            if (since != null && Objects.equals(call.value(), false)) {
                pending.add(new Countdown(call.text(), since, since.plus(call.interval())));
            }
        }
        return List.copyOf(pending);
    }
}
