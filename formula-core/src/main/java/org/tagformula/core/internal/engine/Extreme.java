package org.tagformula.core.internal.engine;

import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** {@code maxOver}, and {@code minOver}, whose lows are the peaks of the negated values. */
final class Extreme extends SampledCall {
    private final Peaks peaks = new Peaks();
    private final double sign;
    private double current = Double.NaN;
    private double result = Double.NaN;

    private Extreme(Setup setup, double sign) {
        super(setup);
        this.sign = sign;
    }

    static Call ofHighest(Setup setup) {
        return new Extreme(setup, 1);
    }

    static Call ofLowest(Setup setup) {
        return new Extreme(setup, -1);
    }

    @Override
    boolean advance(double argument, Timeline timeline) {
        long leavesAt = Timeline.after(timeline.now(), intervalMillis);
        result = sign * peaks.advance(sign * current, sign * argument, timeline.now(), leavesAt);
        current = argument;
        if (overflows(peaks.size(), leavesAt)) {
            peaks.clear();
        }
        schedule(timeline, peaks.firstTime());
        return false;
    }

    @Override
    boolean storeResult(int flags) {
        return storeIfComplete(result, null, flags);
    }

    @Override
    void saveState(Encoder record, Changes parts) {
        peaks.save(record.number(current).integer(incompleteUntil), parts, recordId + "s");
    }

    @Override
    void restore(Decoder record, Records parts) {
        current = record.number();
        incompleteUntil = record.integer();
        peaks.restore(record, parts, recordId + "s");
    }

    @Override
    void deleteParts(Changes parts) {
        peaks.delete(parts, recordId + "s");
    }
}
