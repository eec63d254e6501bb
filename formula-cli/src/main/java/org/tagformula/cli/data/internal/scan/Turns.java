package org.tagformula.cli.data.internal.scan;

import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How the labels in one column follow each other. Devices take turns, or each has a block of rows for the same period,
 * and a value is nearer to its own device's last than to the row above. A state lasts, and then another does.
 */
final class Turns {
    /** By then the pattern is plain, and the memory for it stays bounded. */
    private static final int ENOUGH_CHANGES = 2000;

    /** A run is known by each series' first value among this many of its rows. */
    private static final int FIRST_ROWS = 10;

    /** With fewer, a period or a lack of difference may be chance. */
    private static final int FEWEST_RETURNS = 6;

    private final String column;

    /** The latest run of each source: of the rows that are one device's if this column names none. */
    private final Map<Object, Run> runs = new HashMap<>();

    private final Map<Visit, Run> visits = new HashMap<>();
    private final Map<Series, Distances> distances = new HashMap<>();
    private long steps;
    private long evenSteps;
    private long backward;
    private int changes;
    private int returns;
    private int rotations;
    private int onTime;
    private int offTime;
    private int singles;
    private int overlaps;

    private record Visit(Object source, String label) {}

    /** Consecutive rows of one source with one label. */
    private static final class Run {
        final String label;
        final String labelBefore;
        final LongSummaryStatistics timesBefore;
        final LongSummaryStatistics times = new LongSummaryStatistics();
        final Map<Series, Double> firstValues = new HashMap<>();
        long lastTime;

        /** How long before its last row this label's previous one was. */
        long gap;

        /** How long before its last row the source's previous one was, under any label. */
        long step;

        Run(String label, @Nullable Run before) {
            this.label = label;
            step = before == null ? 0 : before.step;
            labelBefore = before == null ? "" : before.label;
            timesBefore = before == null ? new LongSummaryStatistics() : before.times;
        }

        void moveTo(long time) {
            lastTime = time;
            times.accept(time);
        }

        /** Touching is no overlap: a log of changes may write the old state and the new at one instant. */
        boolean overlapsTheOneBefore() {
            return (times.getMin() < timesBefore.getMax() && timesBefore.getMin() < times.getMax())
                    || (times.getMin() == timesBefore.getMin() && times.getMax() == timesBefore.getMax());
        }
    }

    /** How far in all a series' values lay from those of the row above, and from their own label's last. */
    private static final class Distances {
        double above;
        double own;
    }

    Turns(String column) {
        this.column = column;
    }

    /** Takes a row's label, and the series that have a value in it. */
    void add(Object source, String label, long time, List<Series> values) {
        if (changes >= ENOUGH_CHANGES) {
            return;
        }
        Run run = runs.get(source);
        if (run == null || !run.label.equals(label)) {
            run = start(source, label, time, run, values);
        } else if (time != run.lastTime) {
            // A radio repeats each message, so only another instant is a step.
            step(run, time);
            run.gap = Math.abs(time - run.lastTime);
            run.moveTo(time);
        }
        for (int i = 0; i < values.size() && run.times.getCount() <= FIRST_ROWS; i++) {
            Series series = values.get(i);
            if (!series.name.equals(column)) {
                run.firstValues.putIfAbsent(series, series.latest);
            }
        }
    }

    private void step(Run from, long time) {
        long step = Math.abs(time - from.lastTime);
        evenSteps += from.step == 0 || 10 * Math.abs(step - from.step) < step ? 1 : 0;
        from.step = step;
        steps++;
        backward += time < from.lastTime ? 1 : 0;
    }

    private Run start(Object source, String label, long time, @Nullable Run ended, List<Series> values) {
        if (ended != null) {
            step(ended, time);
            changes++;
            singles += ended.times.getCount() == 1 ? 1 : 0;
            overlaps += ended.overlapsTheOneBefore() ? 1 : 0;
        }
        Run run = new Run(label, ended);
        run.moveTo(time);
        runs.put(source, run);
        Run earlier = visits.put(new Visit(source, label), run);
        if (earlier != null) {
            returns++;
            run.gap = Math.abs(time - earlier.lastTime);
            // At its first return, a label can only be held to the period of the one before.
            long period = earlier.gap > 0 || ended == null ? earlier.gap : ended.gap;
            if (10 * Math.abs(run.gap - period) < period) {
                onTime++;
            } else if (period > 0) {
                offTime++;
            }
            rotations += earlier.labelBefore.isEmpty() || earlier.labelBefore.equals(run.labelBefore) ? 1 : 0;
            values.forEach(series -> compare(series, earlier.firstValues.getOrDefault(series, Double.NaN)));
        }
        return run;
    }

    private void compare(Series series, double own) {
        if (!Double.isNaN(own + series.latest + series.previous)) {
            Distances sums = distances.computeIfAbsent(series, each -> new Distances());
            sums.above += Math.abs(series.latest - series.previous);
            sums.own += Math.abs(series.latest - own);
        }
    }

    /** Returns the number of labels, counted once for each source. */
    int labels() {
        return visits.size();
    }

    /** Whether some tag has readings under two labels, so that there is anything to tell apart. */
    boolean shareATag() {
        Map<Series, String> labels = new HashMap<>();
        return visits.values().stream()
                .anyMatch(run -> run.firstValues.keySet().stream()
                        .anyMatch(series -> !labels.computeIfAbsent(series, each -> run.label)
                                .equals(run.label)));
    }

    /** Whether labels are used again, unlike the numbers of messages. */
    boolean recur() {
        return 2 * (steps + runs.size()) >= 3L * visits.size();
    }

    boolean comeBack() {
        return returns > 0;
    }

    /** Whether labels come back, and often for one row only. */
    boolean interleave() {
        return comeBack() && (5 * singles >= 2 * changes || 2L * changes > steps);
    }

    /** Whether most rows change the label, and at regular times, unlike a log of two states. */
    boolean alternate() {
        return (returns > 1 && onTime >= offTime && 4L * changes >= 3 * steps && isInOrder()) || keepTheirPeriods();
    }

    /** Whether labels come round in a fixed order or period, as when a logger polls its inputs. */
    boolean rotate() {
        return (alternate() && 10 * rotations >= 9 * returns) || keepTheirPeriods();
    }

    /** A device reports on time whatever the others do, while a state's rows have a gap wherever another lasted. */
    private boolean keepTheirPeriods() {
        return returns >= FEWEST_RETURNS && 4 * onTime >= 3 * returns;
    }

    /** Whether one label's rows are for the same instant or period as those of the label before. */
    boolean overlap() {
        return 2 * allOverlaps() >= changes && isInOrder();
    }

    private long allOverlaps() {
        return overlaps
                + runs.values().stream().filter(Run::overlapsTheOneBefore).count();
    }

    /** In shuffled rows a state would seem to take turns too. */
    private boolean isInOrder() {
        return 10 * (Math.min(backward, steps - backward) - allOverlaps()) <= steps;
    }

    /** Whether the labels account for most of the movement of half the values. */
    boolean explainValues() {
        return returns > 1 && isInOrder() && share(sums -> sums.above > 3 * sums.own) >= 0.5;
    }

    /** Whether they account for that of any value. The others may be counters or noise. */
    boolean explainAValue() {
        return returns > 1 && isInOrder() && share(sums -> sums.above > 3 * sums.own) > 0;
    }

    /** Whether rows come at one pace, as from one logger, under labels that have no order and no bearing on the values. */
    boolean shareOneClock() {
        return comeBack()
                && steps >= FEWEST_RETURNS
                && 10 * evenSteps >= 9 * steps
                && !rotate()
                && !overlap()
                && share(sums -> sums.above > 1.5 * sums.own) == 0;
    }

    /** Whether half the values run on across the labels, as when several gateways pass on one sensor's messages. */
    boolean leaveValuesSmooth() {
        return returns >= FEWEST_RETURNS
                && !overlap()
                && !explainAValue()
                && share(sums -> sums.above < 0.9 * sums.own) >= 0.5;
    }

    private double share(Predicate<Distances> test) {
        return distances.values().stream()
                .filter(sums -> sums.above > 0)
                .mapToInt(sums -> test.test(sums) ? 1 : 0)
                .average()
                .orElse(0);
    }
}
