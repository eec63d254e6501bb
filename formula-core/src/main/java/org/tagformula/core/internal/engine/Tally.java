package org.tagformula.core.internal.engine;

import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/**
 * {@code increase}, {@code countStarts}, whose rises are from 0 to 1, and {@code countChanges}: what each move from the
 * last known value adds, with the instant it leaves the window.
 */
final class Tally extends SampledCall {
    private final boolean countsChanges;
    private final Samples amounts = new Samples();
    private final ExactSum sum = new ExactSum();
    private final Cell lastKnown = new Cell();
    /** When the last known value leaves the window: never while it is the present one. */
    private long knownUntil = Long.MIN_VALUE;

    private boolean known;

    private Tally(Setup setup, boolean countsChanges) {
        super(setup);
        this.countsChanges = countsChanges;
    }

    static Call ofRises(Setup setup) {
        return new Tally(setup, false);
    }

    static Call ofChanges(Setup setup) {
        return new Tally(setup, true);
    }

    @Override
    boolean advance(double argument, Timeline timeline) {
        long now = timeline.now();
        long leavesAt = Timeline.after(now, intervalMillis);
        if (Double.isNaN(argument)) {
            knownUntil = Math.min(knownUntil, leavesAt);
        } else {
            knownUntil = FormulaEngine.NEVER;
            take(argument, leavesAt);
        }
        while (amounts.firstTime() <= now) {
            sum.remove(amounts.firstValue());
            amounts.removeFirst();
        }
        if (overflows(amounts.size(), leavesAt)) {
            amounts.clear();
            sum.clear();
        }
        known = knownUntil > now;
        schedule(timeline, known ? Math.min(knownUntil, amounts.firstTime()) : FormulaEngine.NEVER);
        return false;
    }

    private void take(double argument, long leavesAt) {
        double before = lastKnown.number();
        // Adding zero turns minus zero into zero, so that neither is a change from the other.
        boolean changed = lastKnown.set(argument + 0.0, argumentObject(), 0);
        if (countsChanges ? changed && !Double.isNaN(before) : argument > before) {
            double amount = countsChanges ? 1 : argument - before;
            amounts.append(amount, null, leavesAt);
            sum.add(amount);
        }
    }

    @Override
    boolean storeResult(int flags) {
        return storeIfComplete(known ? sum.value() : Double.NaN, null, flags);
    }

    @Override
    void saveState(Encoder record, Changes parts) {
        amounts.save(
                record.value(lastKnown.value()).integer(knownUntil).integer(incompleteUntil), parts, recordId + "s");
    }

    @Override
    void restore(Decoder record, Records parts) {
        lastKnown.set(record.value());
        knownUntil = record.integer();
        incompleteUntil = record.integer();
        amounts.restore(record, parts, recordId + "s");
        for (int i = 0; i < amounts.size(); i++) {
            sum.add(amounts.value(i));
        }
    }

    @Override
    void deleteParts(Changes parts) {
        amounts.delete(parts, recordId + "s");
    }
}
