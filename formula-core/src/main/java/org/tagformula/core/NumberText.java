package org.tagformula.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** JavaScript's spelling of a number: the fewest digits that read back as the same number. */
final class NumberText {
    private static final double EXACT_INTEGERS = 0x1p53;
    private static final int MOST_INTEGER_DIGITS = 21;
    private static final int MOST_LEADING_ZEROS = 5;

    private NumberText() {}

    static String of(double number) {
        if (!Double.isFinite(number)) {
            return Double.toString(number);
        }
        if (number == Math.rint(number) && Math.abs(number) < EXACT_INTEGERS) {
            return Long.toString((long) number);
        }
        BigDecimal shortest = shortest(Math.abs(number)).stripTrailingZeros();
        int point = shortest.precision() - shortest.scale();
        String sign = number < 0 ? "-" : "";
        if (point >= -MOST_LEADING_ZEROS && point <= MOST_INTEGER_DIGITS) {
            return sign + shortest.toPlainString();
        }
        return sign + shortest.movePointLeft(point - 1).toPlainString() + (point > 0 ? "e+" : "e") + (point - 1);
    }

    private static BigDecimal shortest(double number) {
        // Java's spelling reads back, but before JDK 19 it may be too long. No two decimals of up to 15 digits
        // share a normal double, so one that short is the answer.
        BigDecimal spelled = BigDecimal.valueOf(number).stripTrailingZeros();
        boolean normal = number >= Double.MIN_NORMAL;
        if (normal && spelled.precision() <= 15) {
            return spelled;
        }
        BigDecimal exact = new BigDecimal(number);
        for (int digits = normal ? 15 : 1; ; digits++) {
            // At a power of two the gap above is wider, so rounding up can read back where the nearest does not.
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
                BigDecimal candidate = exact.round(new MathContext(digits, mode));
                if (Double.parseDouble(candidate.toString()) == number) {
                    return candidate;
                }
            }
        }
    }
}
