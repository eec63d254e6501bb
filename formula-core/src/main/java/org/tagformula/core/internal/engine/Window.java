package org.tagformula.core.internal.engine;

import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** {@code maxChange}: the present value, and the past ones that could still be the window's highest or lowest. */
final class Window extends SampledCall {
    private final Peaks highs = new Peaks();
    /** The lows are the peaks of the negated values. */
    private final Peaks lows = new Peaks();

    private double current = Double.NaN;
    private double lowest = Double.NaN;
    private double highest = Double.NaN;

    Window(Setup setup) {
        super(setup);
    }

    @Override
    boolean advance(double argument, Timeline timeline) {
        long now = timeline.now();
        long leavesAt = Timeline.after(now, intervalMillis);
        double high = highs.advance(current, argument, now, leavesAt);
        double low = -lows.advance(-current, -argument, now, leavesAt);
        current = argument;
        if (overflows(highs.size() + lows.size(), leavesAt)) {
            highs.clear();
            lows.clear();
        }
        schedule(timeline, Math.min(highs.firstTime(), lows.firstTime()));
        if (incomplete) {
            high = Double.NaN;
            low = Double.NaN;
        }
        boolean changed = Double.compare(low, lowest) != 0 || Double.compare(high, highest) != 0;
        lowest = low;
        highest = high;
        return changed;
    }

    @Override
    void saveState(Encoder record, Changes parts) {
        record.number(current).integer(incompleteUntil);
        highs.save(record, parts, recordId + "h");
        lows.save(record, parts, recordId + "l");
    }

    @Override
    void restore(Decoder record, Records parts) {
        current = record.number();
        incompleteUntil = record.integer();
        highs.restore(record, parts, recordId + "h");
        lows.restore(record, parts, recordId + "l");
    }

    @Override
    void deleteParts(Changes parts) {
        highs.delete(parts, recordId + "h");
        lows.delete(parts, recordId + "l");
    }

    @Override
    boolean storeResult(int flags) {
        return storeIfComplete(Math.abs(highest - lowest), null, flags);
    }

    @Override
    public @Nullable Double lowest() {
        return Double.isNaN(lowest) ? null : lowest;
    }

    @Override
    public @Nullable Double highest() {
        return Double.isNaN(highest) ? null : highest;
    }
}
