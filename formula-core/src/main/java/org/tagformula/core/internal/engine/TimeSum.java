package org.tagformula.core.internal.engine;

import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/**
 * {@code average}, {@code integral}, and {@code timeTrue}, whose values are 0 and 1. It keeps one sum of value times
 * milliseconds for each step of its window, however many readings came.
 */
final class TimeSum extends Call {
    private final boolean isMean;
    private final long step;
    /** Each whole step's sum, and as its time the milliseconds for which the argument was known. */
    private final Samples steps = new Samples();

    private final ExactSum windowSum = new ExactSum();
    private long windowKnown;
    private double result = Double.NaN;

    private double current = Double.NaN;
    private long changedAt = Long.MIN_VALUE;

    // The step that is under way: how far it has been summed, the sum and its rounding error, and the time known.
    private long summedTo;
    private double openSum;
    private double openError;
    private long openKnown;

    // The last value that was summed, until when, and until when any other was. A constant must average to itself.
    private double lastValue = Double.NaN;
    private long lastUntil = Long.MIN_VALUE;
    private long othersUntil = Long.MIN_VALUE;

    private TimeSum(Setup setup, boolean isMean) {
        super(setup);
        this.isMean = isMean;
        this.step = setup.setting(1, Long.class);
        this.summedTo = key.start();
    }

    static Call ofMean(Setup setup) {
        return new TimeSum(setup, true);
    }

    static Call ofTotal(Setup setup) {
        return new TimeSum(setup, false);
    }

    @Override
    boolean advance(double argument, Timeline timeline) {
        long now = timeline.now();
        long end = now - Math.floorMod(now, step);
        if (end > summedTo) {
            // Steps are passed over only while all of the window's are alike, so one stands for them all.
            summedTo = Math.max(summedTo, end - step);
            closeStep(end);
            timeline.saveLater(this);
        }
        if (Double.compare(argument, current) != 0) {
            sumTo(now);
            current = argument;
            changedAt = now;
            timeline.saveLater(this);
        }
        timeline.schedule(this, changedAt <= end - intervalMillis ? FormulaEngine.NEVER : Timeline.after(end, step));
        return false;
    }

    private void sumTo(long time) {
        if (time > summedTo && !Double.isNaN(current)) {
            double term = current * (double) (time - summedTo);
            double sum = openSum + term;
            openError += ExactSum.roundingError(openSum, term, sum);
            openSum = sum;
            openKnown += time - summedTo;
            othersUntil = current == lastValue ? othersUntil : lastUntil;
            lastValue = current;
            lastUntil = time;
        }
        summedTo = time;
    }

    private void closeStep(long end) {
        sumTo(end);
        if (steps.size() == intervalMillis / step) {
            windowSum.remove(steps.firstValue());
            windowKnown -= steps.firstTime();
            steps.removeFirst();
        }
        steps.append(Double.isFinite(openError) ? openSum + openError : openSum, null, openKnown);
        addToWindow(steps.size() - 1);
        openSum = 0;
        openError = 0;
        openKnown = 0;
        result = resultFrom(end - intervalMillis);
    }

    private void addToWindow(int offset) {
        windowSum.add(steps.value(offset));
        windowKnown += steps.time(offset);
    }

    private double resultFrom(long beginning) {
        if (windowKnown == 0 || (isMean && beginning < key.start())) {
            return Double.NaN;
        }
        if (!isMean) {
            return windowSum.value() / 1_000;
        }
        return othersUntil <= beginning ? lastValue : windowSum.value() / (double) windowKnown;
    }

    @Override
    boolean storeResult(int flags) {
        return setNumber(result, flags);
    }

    @Override
    void saveState(Encoder record, Changes parts) {
        record.number(result).number(current).integer(changedAt);
        record.integer(summedTo).number(openSum).number(openError).integer(openKnown);
        record.number(lastValue).integer(lastUntil).integer(othersUntil);
        steps.save(record, parts, recordId + "s");
    }

    @Override
    void restore(Decoder record, Records parts) {
        result = record.number();
        current = record.number();
        changedAt = record.integer();
        summedTo = record.integer();
        openSum = record.number();
        openError = record.number();
        openKnown = record.integer();
        lastValue = record.number();
        lastUntil = record.integer();
        othersUntil = record.integer();
        steps.restore(record, parts, recordId + "s");
        for (int i = 0; i < steps.size(); i++) {
            addToWindow(i);
        }
    }

    @Override
    void deleteParts(Changes parts) {
        steps.delete(parts, recordId + "s");
    }
}
