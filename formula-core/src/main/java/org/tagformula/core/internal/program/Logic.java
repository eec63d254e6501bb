package org.tagformula.core.internal.program;

/** Three-valued logic on slots, where true is 1, false is 0 and null is NaN. */
final class Logic {
    private Logic() {}

    /** Takes the sign of the difference, and so has no branch on the data. Adding zero clears a minus zero. */
    static double less(double x, double y) {
        double difference = x - y + 0.0;
        // It is NaN for a null, and for equal infinities.
        return Double.isNaN(difference)
                ? JsMath.unlessNull(x, y, 0)
                : (int) (Double.doubleToRawLongBits(difference) >>> 63);
    }

    static double lessOrEqual(double x, double y) {
        return 1 - less(y, x);
    }

    static double equal(double x, double y) {
        return JsMath.unlessNull(x, y, x == y ? 1 : 0);
    }

    static double same(double x, double y) {
        return x == y || (Double.isNaN(x) && Double.isNaN(y)) ? 1 : 0;
    }

    // Both look for null first: that is rare and so well predicted, which the truth of an operand is not.

    static double and(double x, double y) {
        double both = x * y;
        return Double.isNaN(both) && (x == 0 || y == 0) ? 0 : both;
    }

    static double or(double x, double y) {
        double either = x + y - x * y;
        return Double.isNaN(either) && (x == 1 || y == 1) ? 1 : either;
    }

    static double compare(int op, double x, double y) {
        return switch (op) {
            case Op.LESS -> less(x, y);
            case Op.LESS_OR_EQUAL -> lessOrEqual(x, y);
            case Op.EQUAL -> equal(x, y);
            case Op.NOT_EQUAL -> 1 - equal(x, y);
            case Op.SAME -> same(x, y);
            default -> 1 - same(x, y);
        };
    }
}
