package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is said of a wrong call of a history or calendar function. In these formulae, # is the tag "x". */
@ExtendWith(FreshCache.class)
class HistoryDiagnosticsTest {
    private static String spelled(String text) {
        return text.replace("#", "tagValue('x')");
    }

    private static List<Diagnostic> check(String text) {
        return FormulaCompiler.standard().check(spelled(text), TagDeclarations.NONE, null);
    }

    private static Diagnostic problemOf(String text) {
        List<Diagnostic> problems = check(text);
        assertThat(problems).hasSize(1);
        return problems.get(0);
    }

    private static String with(Diagnostic problem, String replacement) {
        return problem.source().substring(0, problem.start())
                + replacement
                + problem.source().substring(problem.end());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            avg(#, 1h)                                 @ did you mean       @ average
            Average(#, 1h)                             @ write              @ average
            max(#, 1h)                                 @ did you mean       @ maxOver
            min_over_time(#, 1h)                       @ did you mean       @ minOver
            prev(#, 1h)                                @ did you mean       @ valueAgo
            countStart(#, 1h)                          @ did you mean       @ countStarts
            weekday('UTC')                             @ did you mean       @ dayOfWeek
            maxOver(#, 32d)                            @ write              @ 31d
            average(#, 60)                             @ as in              @ 60s
            average(#, 1h, 60)                         @ as in              @ 60s
            average(#, 1h, 7m)                         @ for steps of       @ 1m
            average(#, 1h, 0s)                         @ for steps of       @ 1m
            integral(#, 1d, 1s)                        @ for this one is    @ 8640ms
            increase(#, 1h, 1m)                        @ as in              @ increase(tagValue("flow"), 10m)
            timeTrue(#)                                @ as in              @ timeTrue(tagValue("flow") > 10, 1h)
            valueAgo(#)                                @ as in              @ valueAgo(tagValue("mode"), 10m)
            dayOfWeek()                                @ as in              @ dayOfWeek("Europe/Berlin")
            timeIsBetween('08:00', '17:00')            @ as in              @ timeIsBetween("08:00", "17:00", "Europe/Berlin")
            timeIsBetween('8:00', '17:00', 'UTC')      @ write              @ "08:00"
            timeIsBetween('08:00', '5.30 pm', 'UTC')   @ write              @ "17:30"
            timeIsBetween('12am', '06:00', 'UTC')      @ write              @ "00:00"
            timeIsBetween('22:00', '24:00', 'UTC')     @ write              @ "00:00"
            timeIsBetween('noon', '17:00', 'UTC')      @ as in              @ "08:00"
            timeIsBetween(8, '17:00', 'UTC')           @ as in              @ "08:00"
            dayOfWeek('Europe/Berln')                  @ did you mean       @ "Europe/Berlin"
            dayOfWeek('new york')                      @ did you mean       @ "America/New_York"
            dayOfWeek('UTC+1')                         @ did you mean       @ "+01:00"
            dayOfWeek('utc')                           @ did you mean       @ "UTC"
            dayOfWeek('CST')                           @ as in              @ "America/Chicago"
            dayOfWeek(#)                               @ as in              @ "Europe/Berlin"
            """)
    void whatAFixSuggestsMendsTheSpotThatItsErrorPointsTo(String text, String words, String replacement) {
        Diagnostic error = problemOf(text);
        assertThat(error.isError()).isTrue();
        assertThat(error.fix()).contains(words + " " + replacement);
        assertThat(check(with(error, replacement))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            average(# > 1, 1h)                      @ timeTrue takes a boolean
            increase(# > 1, 1h)                     @ countStarts takes a boolean
            countStarts(# * 2, 1h)                  @ compare it
            average(#, 0s)                          @ more than 0
            valueAgo('o' + 1, 1h) * 2                  @ number
            valueAgo(# > 1, 1h) === 1               @ boolean
            timeIsBetween('08:00', '08:00', 'UTC')  @ the span is empty
            minOver(#, 1h, 1m)                      @ only average, integral and timeTrue take a step
            """)
    void aCallThatCannotWorkIsRejected(String text, String cause) {
        assertThat(problemOf(text)).matches(Diagnostic::isError).asString().contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "maxOver(#, 1h) < 5",
                "(maxOver(#, 1h)) < (5)",
                "(5 > maxOver(#, 1h))",
                "minOver(#, 1h) < 5",
                "minOver(#, 1h) > 1",
                "1 <= minOver(# ?? 0, 90m)",
                "countStarts(# > 5 && # < 9, 10m) == 0",
                "countChanges(# > 1 ? 'on' : 'off', 1d) < 1",
                "increase((# * 2), 7d) <= 0",
                "integral(-#, 31d, 1h) < 5",
                "false || timeTrue(!(# > 1), 1500ms) < 1"
            })
    void theGuardThatAStartUpWarningSuggestsSilencesItAndWaits(String text) {
        Diagnostic warning = problemOf(text);
        assertThat(warning.isError()).isFalse();
        String guarded = with(warning, warning.fix().replace("guard it: ", ""));
        assertThat(check(guarded)).as(guarded).isEmpty();

        FormulaEngine engine = FormulaEngine.startingAt(0);
        LiveFormula formula = engine.add(CompiledFormula.compile(guarded), changed -> {});
        engine.accept(0, Map.of("x", 2));
        engine.advanceTo(1_000);
        assertThat(formula.holds()).isFalse();
        engine.advanceTo(31 * 86_400_000L);
        assertThat(formula.holds()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "average(#, 1h) < 5",
                "valueAgo(#, 1h) < 5",
                "dayOfWeek('UTC') < 6",
                "maxOver(#, 1h) > 5",
                "countStarts(#, 10m) >= 3",
                "valueAgo(#, 7d) !== null && increase(#, 7d) < 1"
            })
    void aTestThatCannotBeTrueTooEarlyDrawsNoWarning(String text) {
        assertThat(check(text)).isEmpty();
    }
}
