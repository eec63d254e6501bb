package org.tagformula.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tagformula.benchmarks.eval.EvalContender;
import org.tagformula.benchmarks.eval.EvalWorkload;
import org.tagformula.benchmarks.eval.Evaluator;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Answers;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.benchmarks.stream.StreamContender;

class AgreementTest {
    private static final EvalWorkload FORMULAE = new EvalWorkload(60);
    private static final Recording RECORDING = new Recording(20, 1_500);
    /** Longer than the recording, so that it starts over. */
    private static final int SECONDS = 2_200;

    @ParameterizedTest
    @EnumSource
    void evaluatorsAgree(EvalContender contender) {
        assertThatCode(() -> FORMULAE.requireAgreement(contender.prepare(FORMULAE)))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.MATCH_NONE,
            names = {"LOOP", "ESPER.*"})
    void monitorsAgree(StreamContender contender) throws Exception {
        Answers answers = Answers.of(contender, RECORDING, SECONDS);
        answers.requireSameAs(Answers.of(StreamContender.LOOP, RECORDING, SECONDS));
        for (Alarm alarm : Alarm.values()) {
            assertThat(answers.count(alarm, false)).as("episodes of %s", alarm).isPositive();
        }
    }

    @Test
    void aWrongAnswerIsNoticed() throws Exception {
        Evaluator alwaysTrue = new Evaluator() {
            @Override
            public void select(int snapshot) {}

            @Override
            public double evaluate(int formula) {
                return 1;
            }
        };
        assertThatThrownBy(() -> FORMULAE.requireAgreement(alwaysTrue)).hasMessageContaining("the answers differ");

        Answers all = Answers.of(StreamContender.LOOP, RECORDING, SECONDS);
        Answers some = Answers.of(StreamContender.LOOP, RECORDING, SECONDS / 2);
        assertThatThrownBy(() -> some.requireSameAs(all)).hasMessageContaining("missing");
        assertThatThrownBy(() -> all.requireSameAs(some)).hasMessageContaining("unexpected");
    }
}
