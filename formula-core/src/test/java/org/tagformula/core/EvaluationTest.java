package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(FreshCache.class)
class EvaluationTest {
    private static Object evaluate(String text, Map<String, ?> values) {
        return CompiledFormula.compile(text).evaluate(values);
    }

    @Test
    void anyJavaNumberIsANumber() {
        for (Number twelve : List.<Number>of(
                (byte) 12,
                (short) 12,
                12,
                12L,
                12f,
                12d,
                new BigDecimal("12.0"),
                BigInteger.valueOf(12),
                new AtomicLong(12))) {
            assertThat(evaluate("tagValue('x') / 8", Map.of("x", twelve))).isEqualTo(1.5);
        }
        assertThat(evaluate("tagValue('x') === null", Map.of("x", Float.NaN))).isEqualTo(true);
    }

    @Test
    void enumsAndOtherTextAreStrings() {
        assertThat(evaluate("tagValue('a') + tagValue('b')", Map.of("a", TimeUnit.DAYS, "b", '!')))
                .isEqualTo("DAYS!");
    }

    @Test
    void anObjectThatIsNoValueIsRefusedByTag() {
        assertThatThrownBy(() -> evaluate("tagValue('x')", Map.of("x", Instant.EPOCH)))
                .hasMessageContainingAll("tag \"x\"", "java.time.Instant");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            N + N               @ 4
            N + S               @ "2on"
            S + B               @ "ontrue"
            B + 'x'             @ "truex"
            'x' + (N > 1)       @ "xtrue"
            S + 1 + 1           @ "on11"
            N + 1 == N + 1      @ true
            N < N               @ false
            N <= N              @ true
            S >= S + 'a'        @ false
            S != S              @ false
            B == B              @ true
            B !== B             @ false
            S === U             @ false
            U === U             @ true
            S == U              @ null
            S + U               @ null
            U ?? S              @ "on"
            B ?? S              @ true
            B ? S : N           @ "on"
            !B ? S : N          @ 2
            U ? S : N           @ null
            S !== null          @ true
            B ? 1 : S * 2       @ 1
            U ? 1 : S * 2       @ null
            N ?? S * 2          @ 2
            B || S > 1          @ true
            S > 1 || B          @ true
            S > 1 && !B         @ false
            !B && S > 1         @ false
            """)
    void undeclaredTagsTakeTheTypeThatTheyHold(String text, String expected) {
        assertThat(Values.toLiteral(evaluateMixed(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            S > 10              @ tag "s" holds the string "on", but a number is needed
            N && true           @ tag "n" holds the number 2, but a boolean is needed
            N == 'on'           @ tag "n" holds the number 2, but a string is needed
            B < N               @ tag "b" holds the boolean true, but a number or a string is needed
            B + 1               @ tag "b" holds the boolean true, but a number or a string is needed
            N + true            @ tag "n" holds the number 2, but a string is needed
            S + 1 > 3           @ tag "s" holds the string "on", but a number is needed
            (S > 1) ?? false    @ tag "s" holds
            (S > 1) === null    @ tag "s" holds
            S > 1 && B          @ tag "s" holds
            U || S > 1          @ tag "s" holds
            U ?? S * 2          @ tag "s" holds
            B ? S * 2 : 1       @ tag "s" holds
            N ? 1 : 2           @ tag "n" holds
            N < S               @ tag "n" holds the number 2 and tag "s" holds the string "on", but
            B === S             @ needs two values of one type
            B + N               @ needs two numbers or a string
            N + N == 'x'        @ needs a string
            """)
    void aMismatchNamesTheTagWhatItHoldsAndWhatWasNeeded(String text, String message) {
        assertThatThrownBy(() -> evaluateMixed(text))
                .isInstanceOf(EvaluationException.class)
                .hasMessageContaining(message);
    }

    /** N, S, B and U read a number, a string, a boolean and an unavailable tag. */
    private static Object evaluateMixed(String text) {
        String formula = Pattern.compile("[NSBU]")
                .matcher(text)
                .replaceAll(tag -> "tagValue('" + tag.group().toLowerCase(Locale.ROOT) + "')");
        return evaluate(formula, Map.of("n", 2, "s", "on", "b", true));
    }

    @Test
    void aBoundFormulaFollowsItsTable() {
        TagValues values = new TagValues();
        BoundFormula formula = CompiledFormula.compile("tagValue('x')").bind(values);
        values.set("x", 1);
        assertThat(List.of(formula.holds(), formula.number())).containsExactly(false, 1.0);
        values.set("x", true);
        assertThat(List.of(formula.holds(), formula.number())).containsExactly(true, Double.NaN);
    }

    @Test
    void manyFormulaeShareOneGrowingTable() {
        TagValues values = new TagValues();
        List<BoundFormula> sums = IntStream.range(0, 200)
                .mapToObj(i -> CompiledFormula.compile("tagValue('t" + i + "') * 2" + " + 1".repeat(i) + " + " + i)
                        .bind(values))
                .toList();
        for (int round = 1; round <= 2; round++) {
            for (int i = 0; i < sums.size(); i++) {
                values.set("t" + i, round * i);
            }
            for (int i = 0; i < sums.size(); i++) {
                assertThat(sums.get(i).number()).isEqualTo(2.0 * round * i + 2 * i);
            }
        }
    }

    @Test
    void aTemporalFormulaIsNotEvaluatedWithoutAHistory() {
        assertThatThrownBy(() -> evaluate("tagIsNAFor('x', 1m)", Map.of()))
                .hasMessageContaining("tagIsNAFor needs a history");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X > 10 && X % 3 != 1 || !(X < X ?? false)",
                "X + X > X ? X | 1 : ~X",
                "X ** 1.7 + pow(X, X) + hypot(X, 2, 3) + atan2(X, 2) + imul(X, 2) + max(X, 1) + min(X, 1)",
                "abs(X) + acos(1 / X) + acosh(X) + asin(1 / X) + asinh(X) + atan(X) + atanh(1 / X) + cbrt(X) + ceil(X)",
                "exp(X) + expm1(X) + floor(X) + fround(X) + log(X) + log10(X) + log1p(X) + round(X) + sign(X) + sinh(X)",
                "sqrt(X) + trunc(X)"
            })
    void evaluationAllocatesNothing(String text) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        BoundFormula formula =
                CompiledFormula.compile(text.replace("X", "tagValue('x')")).bind(new TagValues().set("x", 12.5));
        formula.number();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 10_000; i++) {
            formula.number();
        }
        assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 10_000).isZero();
    }

    @Test
    void numbersAreSpelledInTheFewestDigitsThatReadBack() {
        Random random = new Random(2);
        for (int i = 0; i < 3_000; i++) {
            double number = i < 2_000 ? Math.scalb(1.0, i - 1_074) : Double.longBitsToDouble(random.nextLong() >>> 2);
            BigDecimal spelled = new BigDecimal(Values.toText(number)).stripTrailingZeros();
            assertThat(Double.parseDouble(spelled.toString())).isEqualTo(number);
            for (RoundingMode mode :
                    spelled.precision() > 1 ? List.of(RoundingMode.UP, RoundingMode.DOWN) : List.<RoundingMode>of()) {
                BigDecimal shorter = new BigDecimal(number).round(new MathContext(spelled.precision() - 1, mode));
                assertThat(Double.parseDouble(shorter.toString())).isNotEqualTo(number);
            }
        }
    }

    @Test
    void aLiteralReadsBackAsTheSameString() {
        String text = "a\"b\\c\n\u0001\ud83d\ude00\ud83d'";
        assertThat(evaluate(Values.toLiteral(text), Map.of())).isEqualTo(text);
    }
}
