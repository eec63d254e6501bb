package org.tagformula.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opentest4j.AssertionFailedError;
import org.tagformula.core.FormulaException;

class RuleTestsTest {
    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private RuleTests tests(String test) throws IOException {
        return RuleTests.in(write("t.yaml", "tests:\n  - " + test));
    }

    private static String outcome(RuleTests tests) {
        return tests.read().get(0).run().map(TestFailure::message).orElse("passed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {formula: 0.1 + 0.2, value: 0.3}                                                        | passed
            {formula: '-0', value: 0}                                                               | passed
            {formula: 1 + 1e-11, value: 1}                                                          | 1.00000000001
            {formula: 1 / 0, value: 1e308}                                                          | Infinity
            {formula: '"1"', value: 1}                                                              | "1"
            {formula: 'false', value: null}                                                         | false
            {formula: 1 + 2, rejected: true}                                                        | but it compiles
            {formula: 1 + true, value: 2}                                                           | t.yaml:2:
            {formula: 'tagValue("x") > 1', readings: {0s: {x: on}}, changes: {0s: null}}            | passed
            {formula: 'tagValue("x") > 1', readings: {1s: {x: on}}, changes: {0s: null}}            | passed
            {formula: 'tagValue("x") > 1', readings: {0s: {x: on}}, value: true}                    | "on"
            {formula: 'tagValue("x")', readings: {2s: {x: 2}, 1s: {x: 1}}, value: 2}                | passed
            {formula: 'tagValue("x")', readings: {1s: {x: 1}, 2s: {x: 2}}, until: 1s, value: 1}     | passed
            {formula: 'tagValue("x")', readings: {1s: {x: 1}}, changes: {0s: null, 1s: 1}, value: 2} | ! 1s
            {formula: 'tagValue("{x}")', tags: {'{x}': {maxAge: 1s}}, readings: {0s: {'{x}': 1}}, changes: {0s: 1, 1s: null}} | passed
            {conditions: {a: {when: 'true'}}, events: []}                                           | raised a
            {conditions: {a: {when: 1 +}}, rejected: true}                                          | passed
            {conditions: {a: {when: 1 +}}, events: []}                                              | t.yaml:2:
            {conditions: {a: {when: 'true'}}, events: [{at: 0s, raised: a}, {at: 0s, raised: a}]}   | (nothing)
            {conditions: {a: {when: 'true'}}, events: [{at: 0s, raised: a, severity: alarm}]}       | warning
            {conditions: {a: {when: 'true', message: hi}}, events: [{at: 0s, raised: a, message: ho}]} | "hi"
            {conditions: {a: {when: 'tagValue("{p}")'}}, readings: {0s: {P: true}}, events: [{at: 0s, raised: a}]} | {p: P}
            {conditions: {a: {when: 'true', remindEvery: 1h}}, until: 1h, events: [{at: 0s, raised: a}]} | reminded a
            {conditions: {a: {when: 'true', escalate: [{after: 1h, to: alarm}]}}, until: 1h, events: [{at: 0s, raised: a}]} | escalated a
            {conditions: {a: {when: 'true'}}, actions: [{at: 1m, acknowledge: b}], events: []}      | b was not raised when
            {conditions: {a: {when: 'true'}}, actions: [{at: 1m, shelve: b, until: 1h}], events: []} | b was not running when
            {conditions: {a: {when: 'tagValue("x")'}}, readings: {2m: {x: true}, 6m: {x: false}}, actions: [{at: 1m, restart: 5m}], events: [{at: 2m, raised: a}, {at: 6m, cleared: a}]} | passed
            {start: 2026-03-14T10:00:00Z, formula: 'tagIsNAFor("x", 1m)', changes: {0s: false, 1m: true}} | passed
            {start: '1969-12-31T23:59:30Z', formula: 'tagIsNAFor("x", 1m)', changes: {0s: false, 1m: true}} | passed
            {start: 2026-03-14T10:00:00Z, formula: 'tagIsNAFor("x", 1m)', until: 2m, changes: {0s: false}} | ! 1m
            """)
    void judgesATest(String test, String outcome) throws IOException {
        assertThat(outcome(tests(test))).contains(outcome);
    }

    @ParameterizedTest
    @CsvSource({
        "2026-03-14T10:00:00Z, 2026-03-14T10:05:00Z",
        "'\"2026-03-14T10:00+01:00\"', 2026-03-14T09:05:00Z",
        "1969-07-20T20:17:40.500Z, 1969-07-20T20:22:40.500Z",
        "0001-01-01T00:00:00Z, 0001-01-01T00:05:00Z",
        "9999-12-31T23:00:00Z, 9999-12-31T23:05:00Z"
    })
    void theClockShowsTheStartAndTimesCountFromIt(String start, String raisedAt) throws IOException {
        write("r.drl", "rule Seen when org.tagformula.drools.Notification() then end");
        assertThat(outcome(tests("""
                start: %s
                    rules: r.drl
                    conditions: {a: {when: 'conditionHoldsFor(tagValue("x"), 4m)', message: '#{raisedAt}'}}
                    readings: {1m: {x: true}}
                    events: [{at: 5m, raised: a, message: '%s'}, {at: 5m, fired: Seen}]
                """.formatted(start, raisedAt)))).isEqualTo("passed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {at: 1m}                                            | has 'at' and one of
            {at: 1m, shelve: a}                                 | a shelf needs 'until'
            {at: 1h, shelve: a, until: 30m}                     | before 'at'
            {at: 1m, acknowledge: a, until: 2m}                 | belongs to a shelf
            {at: 1m, restart: 5m}, {at: 2m, acknowledge: a}     | move it to 6m or later
            """)
    void refusesAWrongAction(String actions, String cause) {
        assertThatThrownBy(() -> tests("{conditions: {a: {when: 'true'}}, events: [], actions: [" + actions + "]}")
                        .read())
                .hasMessageContaining("t.yaml:2:")
                .hasMessageContaining(cause);
    }

    @Test
    void anEscalationByARuleCountsOnlyInATestThatListsOne() throws IOException {
        write("r.drl", """
                import org.tagformula.drools.*
                rule Up timer(int: 1m) when $n : Notification(severity == Severity.WARNING)
                then modify($n) { setSeverity(Severity.ALARM) } end""");
        String test =
                "{rules: r.drl, conditions: {a: {when: 'true'}}, events: [{at: 0s, raised: a}, {at: 1m, fired: Up}%s]}";
        assertThat(outcome(tests(test.formatted("")))).isEqualTo("passed");
        assertThat(outcome(tests(test.formatted(", {at: 1m, escalated: a, severity: alarm}"))))
                .isEqualTo("passed");
        assertThat(outcome(tests(test.formatted(", {at: 2m, escalated: a}")))).contains("escalated a, alarm");
    }

    @Test
    void aFailureShowsExpectedBesideActual() throws IOException {
        assertThat(outcome(tests("""
                formula: conditionHoldsFor(tagValue("x") > 10, 1h)
                    readings: {10m: {x: 12}, 90m: {x: 8}}
                    changes: {0s: false, 1h: true, 90m: null}
                """))).isEqualTo("""
                          at   expected   actual
                          0s   false      false
                        ! 1h   true       (nothing)
                        ! 70m  (nothing)  true
                        ! 90m  null       false\
                        """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {formula: '1'}                                           | 2:5: error: the test asserts nothing
            {formula: '1', rejected: false}                          | asserts nothing
            {conditions: {a: {when: 'true'}}}                        | asserts nothing
            {conditions: {a: {when: 'true'}}, events: }              | write []
            {value: 1}                                               | nothing to test
            {formula: '1', valeu: 1}                                 | did you mean \"value\"?
            {formula: '1', value: 1, value: 2}                       | repeated
            {formula: '1', value: 1, rejected: true}                 | cannot be checked
            {formula: '1', rejected: yes}                            | true or false
            {formula: '1', events: []}                               | does not belong
            {formula: '1', changes: {0: 1}}                          | not an interval
            {formula: '1', changes: {1m: 1, 60s: 1}}                 | the same instant
            {formula: '1', value: 1, readings: {0s: {x:1}}}          | has no value
            {formula: max(1, 2), value: 2}                           | in quotes
            formula: !tagValue("x")                                  | YAML
            {rules: absent.drl, events: []}                          | there is no file
            {rules: [], events: []}                                  | names no file
            {conditions: {a: {when: 'true'}}, events: [{raised: a}]} | an event has 'at'
            {start: 2026-05-01T08:00:00, formula: '1', value: 1}     | write 2026-05-01T08:00:00Z
            {start: 2026-05-01 08:00 +02:00, formula: '1', value: 1} | write 2026-05-01T08:00+02:00
            {start: 2026-05-01 08:00 UTC, formula: '1', value: 1}    | write 2026-05-01T08:00Z
            {start: 2026-05-01, formula: '1', value: 1}              | write 2026-05-01T00:00:00Z
            {start: 2026-02-30T08:00:00Z, formula: '1', value: 1}    | 2:13: error: 'start' must be a date and a time
            {start: 5m, formula: '1', value: 1}                      | write 2026-03-14T10:00:00Z
            {start: +999999999-01-01T00:00Z, formula: '1', value: 1} | must be a date and a time
            {start: 2026-05-01T08:00:00.0015Z, formula: '1', value: 1} | write 2026-05-01T08:00:00.001Z
            {start: [], formula: '1', value: 1}                      | must be text
            """)
    void refusesAMalformedTest(String test, String message) throws IOException {
        assertThatThrownBy(tests(test)::read)
                .isInstanceOf(FormulaException.class)
                .hasMessageContainingAll("t.yaml:2:", message);
    }

    @ParameterizedTest
    @CsvSource({"'', no tests", "'tests: []', no tests", "'tests:', no tests", "'test: []', did you mean \"tests\""})
    void aFileWithNoTestsIsAnErrorEvenInAFolder(String text, String message) throws IOException {
        assertThatThrownBy(RuleTests.in(write("t.yaml", text))::read).hasMessageContaining(message);
        assertThatThrownBy(RuleTests.in(folder)::read).hasMessageContaining(message);
    }

    @Test
    void aFolderYieldsItsTestFilesOnceInAnyEncoding() throws IOException {
        Path conditions = write("conditions.yaml", "conditions: {a: {when: 'true'}}");
        write(".draft.yaml", "{");
        assertThatThrownBy(RuleTests.in(folder)::read).hasMessageContaining("no .yaml or .yml file with tests");
        assertThatThrownBy(RuleTests.in(conditions)::read).hasMessageContaining("this is a conditions file");
        Path file = Files.writeString(
                folder.resolve("t.YML"),
                "tests:\r\n- {name: Süd, rules: conditions.yaml, events: [{at: 0s, raised: a}]}\r\n",
                StandardCharsets.UTF_16);
        assertThat(RuleTests.in(file, folder).read()).singleElement().satisfies(test -> {
            assertThat(test).hasToString(file + ":2: Süd");
            assertThat(test.run()).isEmpty();
        });
    }

    @Test
    void rulesFireWithTheirGlobalsAndFactsAndInAnyOrderWithinAnInstant() throws IOException {
        write("r.drl", """
                package plant
                global java.util.List<String> log
                global java.util.function.Consumer pager
                declare Tank  level : double  end
                rule Fill when formula(conditionHoldsFor(tagValue("{pump}/on"), 5m))
                then log.add("filled"); pager.accept("full"); insert(new Tank(9)); end
                """);
        RuleTests tests = tests("""
                rules: r.drl
                    facts: {plant.Tank: {level: level}}
                    conditions: {full: {when: tagValue("level") > 8}}
                    readings: {1m: {P1/on: true, P2/on: true}}
                    events: [{at: 6m, raised: full}, {at: 6m, fired: Fill}, {at: 6m, fired: Fill, for: {pump: P1}}]
                """);
        assertThat(outcome(tests)).isEqualTo("passed");
        List<String> log = new ArrayList<>();
        assertThat(outcome(tests.withPreparation(session -> session.setGlobal("log", log))))
                .isEqualTo("passed");
        assertThat(log).containsExactly("filled", "filled");
    }

    @Test
    void aConsequenceThatThrowsFailsTheTest() throws IOException {
        write("r.drl", "global StringBuilder text\nrule R when then text.append(1); end");
        assertThat(outcome(tests("{rules: r.drl, events: [{at: 0s, fired: R}]}")))
                .contains("rule \"R\" failed", "the global text (java.lang.StringBuilder) is null");
    }

    @Test
    void rulesThatLoopAreStopped() throws IOException {
        write("r.drl", """
                declare Count  n : int  end
                rule Start when then insert(new Count(0)); end
                rule Again when $c : Count(n >= 0) then modify($c) { setN($c.getN() + 1) } end
                """);
        assertThat(outcome(tests("{rules: r.drl, events: []}"))).contains("\"Again\"", "no-loop");
    }

    @Test
    void junitGetsTheFailureWithBothSides() throws IOException {
        DynamicContainer file = (DynamicContainer) JUnitRuleTests.of(tests("{formula: 1 + 2, value: 4}"))
                .findFirst()
                .orElseThrow();
        DynamicTest test = (DynamicTest) file.getChildren().findFirst().orElseThrow();
        assertThatThrownBy(test.getExecutable()::execute).isInstanceOfSatisfying(AssertionFailedError.class, e -> {
            assertThat(e).hasMessageContaining("t.yaml:2: 1 + 2");
            assertThat(e.getExpected().getValue()).isEqualTo("0s: 4\n");
            assertThat(e.getActual().getValue()).isEqualTo("0s: 3\n");
        });
    }
}
