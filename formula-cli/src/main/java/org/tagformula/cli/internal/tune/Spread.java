package org.tagformula.cli.internal.tune;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the values of an expression are spread: their extremes, and a seeded sample of the rest. */
final class Spread {
    private static final int SAMPLED = 20_000;
    private static final List<String> ROUND_STEPS = List.of("1", "2", "2.5", "3", "4", "5", "6", "8");

    private final double[] sample = new double[SAMPLED];
    private final Random random = new Random(0);
    private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    private boolean whole = true;

    void add(@Nullable Object value) {
        if (value instanceof Double number && Double.isFinite(number)) {
            long place = all.getCount() < SAMPLED ? all.getCount() : random.nextLong(all.getCount() + 1);
            if (place < SAMPLED) {
                sample[(int) place] = number;
            }
            all.accept(number);
            whole &= number == Math.rint(number);
        }
    }

    boolean isEmpty() {
        return all.getCount() == 0;
    }

    private double quantile(double share) {
        int size = (int) Math.min(SAMPLED, all.getCount());
        Arrays.sort(sample, 0, size);
        return sample[(int) Math.round(share * (size - 1))];
    }

    /** Returns the width that holds nearly all values. */
    private double usualWidth() {
        double width = quantile(0.99) - quantile(0.01);
        return width > 0 ? width : all.getMax() - all.getMin();
    }

    /** Returns round thresholds, from the extreme on the alarm's side to where nine values in ten would meet it. */
    List<Double> thresholds(boolean metBelow, int most) {
        if (isEmpty()) {
            return List.of();
        }
        // A marker such as -9999 must not stretch the steps until they miss the real values.
        double low = Math.max(all.getMin(), quantile(0.01) - 3 * usualWidth());
        double high = Math.min(all.getMax(), quantile(0.99) + 3 * usualWidth());
        double from = metBelow || quantile(0.1) == high ? low : quantile(0.1);
        double to = !metBelow || quantile(0.9) == low ? high : quantile(0.9);
        return roundValues(from, to, most, whole);
    }

    static List<Double> roundValues(double from, double to, int most, boolean whole) {
        if (from == to) {
            return List.of(from);
        }
        BigDecimal step = roundUp((to - from) / Math.max(1, most - 1), whole);
        BigDecimal first =
                BigDecimal.valueOf(from).divide(step, 0, RoundingMode.CEILING).multiply(step);
        return Stream.iterate(first, value -> value.doubleValue() <= to, step::add)
                .limit(most)
                .map(BigDecimal::doubleValue)
                .toList();
    }

    /** Returns a round width of at least a share of the usual one, or 0 if the value never changes. */
    double width(double share) {
        return isEmpty() || usualWidth() == 0
                ? 0
                : roundUp(share * usualWidth(), whole).doubleValue();
    }

    private static BigDecimal roundUp(double exact, boolean whole) {
        double least = Math.max(Math.min(exact, Double.MAX_VALUE / 10), whole ? 1 : Double.MIN_NORMAL);
        for (int power = (int) Math.floor(Math.log10(least)); ; power++) {
            for (String digits : ROUND_STEPS) {
                BigDecimal step = new BigDecimal(digits).scaleByPowerOfTen(power);
                if (step.doubleValue() >= least && !(whole && step.doubleValue() % 1 != 0)) {
                    return step;
                }
            }
        }
    }
}
