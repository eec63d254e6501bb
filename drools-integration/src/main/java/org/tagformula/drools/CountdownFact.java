package org.tagformula.drools;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.TemporalCall;

/** What {@link HoldsFor} and {@link Unavailable} share. A rule matches those, and not this type. */
public abstract class CountdownFact extends CallFact {
    private @Nullable Instant since;
    private boolean holds;

    CountdownFact(String text, Map<String, String> device, TemporalCall call) {
        super(text, device, call);
    }

    @Override
    List<String> copy(TemporalCall call) {
        List<String> changed = new ArrayList<>();
        boolean wasPending = isPending();
        if (!Objects.equals(since, call.since())) {
            since = call.since();
            changed.addAll(List.of("since", "dueAt"));
        }
        if (holds != Objects.equals(call.value(), true)) {
            holds = !holds;
            changed.add("holds");
        }
        if (wasPending != isPending()) {
            changed.add("pending");
        }
        return changed;
    }

    /** Returns whether the condition is met, but has not yet been met for the whole interval. */
    public boolean isPending() {
        return since != null && !holds;
    }

    /** Returns whether the call's result is true. */
    public boolean isHolds() {
        return holds;
    }

    /** Returns since when the condition has been met, or null if it is not met. */
    public @Nullable Instant getSince() {
        return since;
    }

    /** Returns when the result turns, or turned, true; null if the condition is not met. */
    public @Nullable Instant getDueAt() {
        return since == null ? null : since.plus(getInterval());
    }
}
