package org.tagformula.core.internal.engine;

import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.LimitChecks;

/** A call that keeps past values. One that would keep too many throws them away, and is in error while it lacks them. */
abstract class SampledCall extends Call {
    private final Limits limits;
    /** When the last value that was thrown away would have left the window. */
    long incompleteUntil = Long.MIN_VALUE;

    boolean incomplete;

    SampledCall(Setup setup) {
        super(setup);
        this.limits = setup.limits();
    }

    /** Returns whether the samples are too many, in which case the caller throws them away. */
    final boolean overflows(int samples, long leavesAt) {
        boolean over = samples > limits.get(Limit.MAX_WINDOW_SAMPLES);
        if (over) {
            incompleteUntil = leavesAt;
        }
        return over;
    }

    /** Ends an advance, given when its result next changes with time alone. */
    final void schedule(Timeline timeline, long due) {
        incomplete = incompleteUntil > timeline.now();
        timeline.schedule(this, incomplete ? incompleteUntil : due);
        timeline.saveLater(this);
    }

    final boolean storeIfComplete(double result, @Nullable Object object, int flags) {
        return incomplete ? setNumber(Double.NaN, flags | FAULT) : set(result, object, flags);
    }

    @Override
    public final String fault() {
        return Excerpts.of(text()) + " needs more samples than "
                + LimitChecks.describe(limits, Limit.MAX_WINDOW_SAMPLES);
    }
}
