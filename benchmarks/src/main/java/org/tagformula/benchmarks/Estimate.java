package org.tagformula.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import org.openjdk.jmh.util.Statistics;

/** A mean, and half the width of its 95% confidence interval: NaN if there were too few samples. */
public record Estimate(double mean, double error) {
    static Estimate of(Statistics samples) {
        return new Estimate(samples.getMean(), samples.getMeanErrorAt(0.95));
    }

    Estimate times(double factor) {
        return new Estimate(mean * factor, error * factor);
    }

    /** Divides by an independent estimate, so the relative errors add in quadrature. */
    Estimate over(Estimate divisor) {
        double ratio = mean / divisor.mean;
        return new Estimate(ratio, ratio * Math.hypot(error / mean, divisor.error / divisor.mean));
    }

    String format(boolean withError) {
        return digits(mean, 3) + (withError && !Double.isNaN(error) ? "\t+-" + digits(error, 2) : "");
    }

    private static String digits(double number, int significant) {
        return BigDecimal.valueOf(number)
                .round(new MathContext(significant))
                .stripTrailingZeros()
                .toPlainString();
    }
}
