package org.tagformula.core.internal.engine;

import java.util.Objects;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** {@code valueAgo}: each value with the instant from which it is the result, back to the one that is the result now. */
final class Delay extends SampledCall {
    private final Samples values = Samples.ofAnyType();
    private boolean firstIsDue;

    Delay(Setup setup) {
        super(setup);
    }

    @Override
    boolean advance(double argument, Timeline timeline) {
        long now = timeline.now();
        long dueAt = Timeline.after(now, intervalMillis);
        Object object = argumentObject();
        int last = values.size() - 1;
        if (last < 0
                || Double.compare(values.value(last), argument) != 0
                || !Objects.equals(values.object(last), object)) {
            values.append(argument, object, dueAt);
        }
        while (values.size() > 1 && values.time(1) <= now) {
            values.removeFirst();
        }
        if (overflows(values.size() - 1, dueAt)) {
            values.clear();
            values.append(argument, object, dueAt);
        }
        firstIsDue = values.firstTime() <= now;
        int next = firstIsDue ? 1 : 0;
        schedule(timeline, next < values.size() ? values.time(next) : FormulaEngine.NEVER);
        return false;
    }

    @Override
    boolean storeResult(int flags) {
        return firstIsDue
                ? storeIfComplete(values.firstValue(), values.object(0), flags)
                : storeIfComplete(Double.NaN, null, flags);
    }

    @Override
    void saveState(Encoder record, Changes parts) {
        values.save(record.integer(incompleteUntil), parts, recordId + "s");
    }

    @Override
    void restore(Decoder record, Records parts) {
        incompleteUntil = record.integer();
        values.restore(record, parts, recordId + "s");
    }

    @Override
    void deleteParts(Changes parts) {
        values.delete(parts, recordId + "s");
    }
}
