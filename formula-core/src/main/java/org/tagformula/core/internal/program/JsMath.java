package org.tagformula.core.internal.program;

/** The arithmetic in which JavaScript differs from Java. NaN stands for null and is never swallowed. */
final class JsMath {
    private static final double LN2 = 0.6931471805599453;
    /** Beyond this, {@code x * x + 1} equals {@code x * x}. */
    private static final double LARGE = 0x1p28;

    private JsMath() {}

    /** Wraps to 32 bits, as ToInt32 does. */
    static int int32(double x) {
        return (int) (long) (Math.abs(x) < 0x1p63 ? x : x % 0x1p32);
    }

    /** Returns the result, unless one of the operands that gave it was null. */
    static double unlessNull(double x, double y, double result) {
        return Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : result;
    }

    /** {@code StrictMath.pow} allocates on JDK 17. This one is within one unit in the last place on any machine. */
    static double pow(double x, double y) {
        return unlessNull(x, y, Math.pow(x, y));
    }

    static double hypot(double x, double y) {
        return unlessNull(x, y, StrictMath.hypot(x, y));
    }

    static double imul(double x, double y) {
        int product = int32(x) * int32(y);
        return unlessNull(x, y, product);
    }

    /** Rounds halves up, and keeps the sign of a zero. */
    static double round(double x) {
        double floor = Math.floor(x);
        return Math.copySign(x - floor >= 0.5 ? floor + 1 : floor, x);
    }

    static double trunc(double x) {
        return x < 0 ? Math.ceil(x) : Math.floor(x);
    }

    static double acosh(double x) {
        if (x < 1) {
            return Double.NaN;
        }
        if (x > LARGE) {
            return StrictMath.log(x) + LN2;
        }
        if (x > 2) {
            return StrictMath.log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
        }
        double excess = x - 1;
        return StrictMath.log1p(excess + Math.sqrt(2 * excess + excess * excess));
    }

    static double asinh(double x) {
        double size = Math.abs(x);
        if (size > LARGE) {
            return Math.copySign(StrictMath.log(size) + LN2, x);
        }
        double root = Math.sqrt(x * x + 1);
        return Math.copySign(
                size > 2 ? StrictMath.log(2 * size + 1 / (root + size)) : StrictMath.log1p(size + x * x / (1 + root)),
                x);
    }

    static double atanh(double x) {
        double size = Math.abs(x);
        double ratio = size < 0.5 ? 2 * size + 2 * size * size / (1 - size) : 2 * size / (1 - size);
        return size > 1 ? Double.NaN : Math.copySign(StrictMath.log1p(ratio) / 2, x);
    }
}
