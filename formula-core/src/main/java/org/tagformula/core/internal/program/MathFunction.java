package org.tagformula.core.internal.program;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The catalogue of Math functions. A line here is all that a new one needs. */
@SuppressWarnings("ImmutableEnumChecker") // The operators are pure functions.
enum MathFunction {
    ABS(Math::abs),
    ACOS(StrictMath::acos),
    ACOSH(JsMath::acosh),
    ASIN(StrictMath::asin),
    ASINH(JsMath::asinh),
    ATAN(StrictMath::atan),
    ATANH(JsMath::atanh),
    CBRT(StrictMath::cbrt),
    CEIL(Math::ceil),
    COS(StrictMath::cos),
    EXP(StrictMath::exp),
    EXPM1(StrictMath::expm1),
    FLOOR(Math::floor),
    FROUND(x -> (float) x),
    LOG(StrictMath::log),
    LOG10(StrictMath::log10),
    LOG1P(StrictMath::log1p),
    ROUND(JsMath::round),
    SIGN(Math::signum),
    SIN(StrictMath::sin),
    SINH(StrictMath::sinh),
    SQRT(Math::sqrt),
    TAN(StrictMath::tan),
    TRUNC(JsMath::trunc),
    ATAN2(StrictMath::atan2),
    IMUL(JsMath::imul),
    POW(JsMath::pow),
    HYPOT(Math::abs, JsMath::hypot),
    MAX(x -> x, Math::max),
    MIN(x -> x, Math::min);

    /** The arity of a function that takes one argument or more. */
    static final int VARIADIC = -1;

    private static final MathFunction[] BY_CODE = values();
    private static final Map<String, MathFunction> BY_NAME =
            Arrays.stream(BY_CODE).collect(Collectors.toMap(MathFunction::toString, function -> function));

    final int arity;
    final DoubleUnaryOperator ofOne;
    /** More than two arguments are folded from the left. */
    final DoubleBinaryOperator ofTwo;

    MathFunction(DoubleUnaryOperator ofOne) {
        this(1, ofOne, (x, y) -> Double.NaN);
    }

    MathFunction(DoubleBinaryOperator ofTwo) {
        this(2, x -> Double.NaN, ofTwo);
    }

    MathFunction(DoubleUnaryOperator ofOne, DoubleBinaryOperator ofTwo) {
        this(VARIADIC, ofOne, ofTwo);
    }

    MathFunction(int arity, DoubleUnaryOperator ofOne, DoubleBinaryOperator ofTwo) {
        this.arity = arity;
        this.ofOne = ofOne;
        this.ofTwo = ofTwo;
    }

    static @Nullable MathFunction named(String name) {
        return BY_NAME.get(name);
    }

    static MathFunction ofCode(int code) {
        return BY_CODE[code];
    }

    @SuppressWarnings("EnumOrdinal") // Codes live only as long as the process.
    int code() {
        return ordinal();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
