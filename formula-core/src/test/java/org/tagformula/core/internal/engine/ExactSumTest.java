package org.tagformula.core.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactSumTest {
    private final ExactSum sum = new ExactSum();

    /** Terms of few bits often sum to a tie between two doubles. */
    @ParameterizedTest
    @CsvSource({"53, 3", "53, 200", "2, 60", "1, 120"})
    void aSlidingSumIsTheDoubleNearestToTheTrueOne(int bits, int exponents) {
        Random random = new Random(exponents);
        Deque<Double> terms = new ArrayDeque<>();
        BigDecimal exact = BigDecimal.ZERO;
        for (int i = 0; i < 5_000; i++) {
            double term =
                    Math.scalb((double) (random.nextLong() >> (63 - bits)), random.nextInt(-exponents, exponents));
            terms.add(term);
            sum.add(term);
            exact = exact.add(new BigDecimal(term));
            while (terms.size() > random.nextInt(200)) {
                sum.remove(terms.peek());
                exact = exact.subtract(new BigDecimal(terms.remove()));
            }
            assertThat(sum.value()).as("term %d", i).isEqualTo(Double.parseDouble(exact.toString()));
        }
        terms.forEach(sum::remove);
        assertThat(sum.value()).isZero();
    }

    @Test
    void theSmallestPartBreaksATie() {
        DoubleStream.of(1, 0x1p-53).forEach(sum::add);
        assertThat(sum.value()).isEqualTo(1);
        sum.add(0x1p-200);
        assertThat(sum.value()).isEqualTo(Math.nextUp(1.0));
    }

    @Test
    void anInfinityOrAnOverflowLastsOnlyAsLongAsItsTerms() {
        DoubleStream.of(0.1, Double.POSITIVE_INFINITY).forEach(sum::add);
        assertThat(sum.value()).isEqualTo(Double.POSITIVE_INFINITY);
        sum.add(Double.NEGATIVE_INFINITY);
        assertThat(sum.value()).isNaN();
        sum.remove(Double.POSITIVE_INFINITY);
        assertThat(sum.value()).isEqualTo(Double.NEGATIVE_INFINITY);
        sum.remove(Double.NEGATIVE_INFINITY);
        sum.add(Double.NaN);
        assertThat(sum.value()).isNaN();
        sum.remove(Double.NaN);
        DoubleStream.of(Double.MAX_VALUE, Double.MAX_VALUE).forEach(sum::add);
        assertThat(sum.value()).isEqualTo(Double.POSITIVE_INFINITY);
        DoubleStream.of(Double.MAX_VALUE, Double.MAX_VALUE).forEach(sum::remove);
        assertThat(sum.value()).isEqualTo(0.1);
    }
}
