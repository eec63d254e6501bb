package org.tagformula.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvalCommandTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -2 ** 2           | x=0          | 4
            -hypot(3, 4)      | x=0          | -5
            --1               | x=0          | 1
            !tagValue("x")    | x=true       | false
            1 / 0             | x=0          | Infinity
            tagValue("x")     | x=8838815    | 8838815
            tagValue("x")     | x=null       | null
            tagValue("a=b")   | a=b="c=1"    | "c=1"
            tagValue("a=1")   | a=1=2        | 2
            tagValue("{a},b") | {a},b=-1e-7  | -1e-7
            """)
    void printsTheValue(String formula, String tag, String value) {
        assertThat(Run.of("eval", formula, "--tag", tag)).isEqualTo(new Run(0, value + "\n", ""));
        assertThat(Run.of("eval", "--tag=" + tag, formula).out()).isEqualTo(value + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 +               | x=0     | 1 | 1:4: error
            tagValue("x") > 1 | x="on"  | 1 | "on"
            tagValue("x")     | x=on    | 2 | double quotes
            tagValue("x")     | x=[1]   | 2 | --tag x=[1]
            tagValue("x")     | x=1,5   | 2 | --tag x=1,5
            tagValue("x")     | x       | 2 | NAME=
            """)
    void saysWhyThereIsNone(String formula, String tag, int exitCode, String message) {
        Run run = Run.of("eval", formula, "--tag", tag);
        assertThat(run.exitCode()).isEqualTo(exitCode);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message);
    }

    @Test
    void aTemporalFormulaGivesItsValueAtTheStart() {
        Run run = Run.of("eval", "conditionHoldsFor(tagValue('flow') > 1, 1h)", "--tag", "flwo=2", "--explain");
        assertThat(run.out()).startsWith("false\n").contains("tag \"flow\" is null");
        assertThat(run.err()).contains("at the formula's start", "did you mean \"flwo\"?");
    }

    @Test
    void aCalendarFunctionLooksAtTheGivenTime() {
        assertThat(Run.of("eval", "dayOfWeek('Asia/Tokyo')", "--at", "2026-03-14 15:00")
                        .out())
                .isEqualTo("7\n");
        assertThat(Run.of("eval", "1", "--at", "noon"))
                .isEqualTo(new Run(2, "", "--at noon: write a time such as 2026-03-14T18:00+01:00\n"));
    }

    @Test
    void helpIsStillAnOption() {
        assertThat(Run.of("eval", "-h").out()).contains("Examples:", "--tag flow=7.5");
    }
}
