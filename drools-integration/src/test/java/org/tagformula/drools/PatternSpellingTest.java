package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;

/** A pattern that is accepted must fire. */
class PatternSpellingTest {
    private static final List<String> WORKING = List.of(
            "Formula(text == \"tagValue('@') > 1\", holds)",
            "Formula(holds, text == \"tagValue('@') > 1\")",
            "Formula(holds == true, this.text == \"tagValue('@') > 1\")",
            "Formula(text == \"tagValue('@') > 1\" && holds)",
            "Formula((text == \"tagValue('@') > 1\"), holds)",
            "Formula(\"tagValue('@') > 1\" == text, holds)",
            "Formula(getText() == \"tagValue('@') > 1\", isHolds())",
            "Formula($t : text == \"tagValue('@') > 1\", holds)",
            "Formula(text == \"tagValue(\\\"@\\\") > 1\", holds)",
            "Formula(text == \"false\" || text == \"tagValue('@') > 1\", holds)",
            "Formula(text == \"false\" || == \"tagValue('@') > 1\", holds)",
            "Formula(text in (\"false\", \"tagValue('@') > 1\"), holds)",
            "Formula(text == \"tagValue('@') * 2\", number > 3)",
            "org.tagformula.drools.Formula(text == \"tagValue('@') > 1\", value == true)",
            "exists Formula(text == \"tagValue('@') > 1\", holds)",
            "not( not Formula(text == \"tagValue('@') > 1\", holds) )",
            "forall(Formula(text == \"tagValue('@') > 1\", $v : value) Formula(text == \"tagValue('@') > 1\", holds))",
            "java.util.List(size > 0) from collect(Formula(text == \"tagValue('@') > 1\", holds))",
            "Formula(text == \"tagValue('@')\" + \" > 1\", holds)",
            "Formula(text == 'tagValue(\"@\") > 1', holds)",
            "Formula(text.equals(\"tagValue('@') > 1\"), holds)",
            "Formula(text matches \".*@.*\", holds)",
            "Formula(text str[startsWith] \"tagValue('@')\", holds)",
            "Formula(!(text != \"tagValue('@') > 1\"), holds)",
            "Formula($t : text, $t == \"tagValue('@') > 1\", holds)",
            "$s : String() Formula(text == $s, holds)",
            "Formula(text == \"tagValue('@') > 1\", holds) from entry-point \"other\"");

    /** The first so many must work; the others may be refused. */
    private static final int MUST_WORK = 9;

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_CLOUD"})
    void inARulebaseBuiltElsewhereEachSpellingFiresOrIsRefusedByRuleName(Rig.Build build) {
        KieBase base = build.stock(IntStream.range(0, WORKING.size())
                .filter(i -> !(build.executable() && WORKING.get(i).contains("== '")))
                .mapToObj(PatternSpellingTest::rule)
                .collect(Collectors.joining()));
        Set<String> refused =
                catchThrowableOfType(FormulaException.class, () -> TagFormula.check(base, Conditions.NONE))
                        .diagnostics()
                        .stream()
                        .filter(Diagnostic::isError)
                        .map(problem -> problem.origin().replaceAll("rule \"(.*)\"", "$1"))
                        .collect(Collectors.toSet());
        assertThat(refused)
                .doesNotContainAnyElementsOf(
                        IntStream.range(0, MUST_WORK).mapToObj(i -> "r" + i).toList());
        refused.forEach(name -> base.removeRule("plant", name));

        try (Rig rig = new Rig().attach(base, Conditions.NONE)) {
            IntStream.range(0, WORKING.size()).forEach(i -> rig.session.accept("t" + i, 0));
            rig.session.fire();
            assertThat(rig.log).isEmpty();
            IntStream.range(0, WORKING.size()).forEach(i -> rig.session.accept("t" + i, 2));
            rig.session.fire();
            assertThat(rig.log)
                    .containsExactlyInAnyOrderElementsOf(base.getKiePackage("plant").getRules().stream()
                            .map(rule -> rule.getName())
                            .toList());
        }
    }

    private static String rule(int index) {
        return "rule r%d when %s then log.add(\"r%1$d\"); end\n"
                .formatted(index, WORKING.get(index).replace("@", "t" + index));
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_CLOUD"})
    void thePluginsOwnBuildMendsStringsThatDroolsCannotTake(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule a when Formula(text == 'tagValue("x") > 1', holds) then log.add("a"); end
                rule b when Formula(text == "tagValue('x')
                                             > 0", holds) then log.add("b"); end"""))) {
            assertThat(rig.at(0, "x", 2).log).containsExactlyInAnyOrder("a", "b");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            formula(tagValue("x") = 1)                                      @ 6:25 @ write ==
            formula(tagValue("x) > 1)                                       @ 6:20 @ not closed
            formula(abs(1) > 1                                              @ 6:3  @ not closed
            Formula(text == "tagValue(\\"x\\") > 5min", holds)              @ 6:38 @ write 5m
            Formula(text == "tagValue('x') + 1", holds)                     @ 6:20 @ never holds
            Formula(text == "tagValue('{a}') > tagValue('{b}')", holds)     @ 6:20 @ no reading could start a device
            Formula(text == "tagValue('{a}')", device["b"] == "1")          @ 6:20 @ has no {b}
            Formula(text == "tagValue('a{')", holds)                        @ 6:30 @ {{ and }}
            Formula(text contains "flow")                                   @ 6:26 @ cannot tell which formula
            $f : Formula(holds) eval($f.getText() == "tagValue('x')")       @ 6:45 @ no pattern starts this formula
            HoldsFor(text == "tagIsNAFor('x', 1m)", pending)                @ 6:21 @ one conditionHoldsFor call
            Notification(severity == "alarm")                               @ 6:29 @ write Severity.ALARM
            Notification(severity in ("alarm", "critical"))                 @ 6:30 @ write Severity.ALARM
            Formula(text == "tagValue('x') > 1", number > 0)                @ 6:20 @ 'number' is always null
            Formula(text == "tagValue('x') * 2", string == "4")             @ 6:20 @ 'string' is always null
            Nonsense()                                                      @ 6:3  @ Nonsense
            """)
    void aBadPatternFailsTheBuildWithFileLineAndColumn(String pattern, String position, String cause) {
        FormulaException rejection = catchThrowableOfType(
                FormulaException.class,
                () -> Rig.Build.CLASSIC_CLOUD.rulebase("rule \"Bad\"\nwhen\n  " + pattern + "\nthen\nend\n"));
        assertThat(rejection.diagnostics())
                .filteredOn(Diagnostic::isError)
                .first()
                .asString()
                .startsWith("rules.drl:" + position + ": error")
                .contains(cause);
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void aFormulaRunsThoughOnlyAQueryNamesItOrOnlyALaterPartUsesItsResult(Rig.Build build) {
        KieBase base = build.stock("""
                function boolean isOn(Formula f) { return f.isHolds(); }
                query high(String id) Formula(text == "tagValue('x') > 1", holds) String(this == id) end
                rule a when high("P1";) then log.add("query"); end
                rule b when $f : Formula(text == "tagValue('x') > 2") String(isOn($f)) then log.add("function"); end
                rule c when accumulate($f : Formula(text == "tagValue('x') ?? 0"); $s : sum($f.getNumber()); $s > 3)
                then log.add("sum"); end
                """);
        try (Rig rig = new Rig().attach(base, Conditions.NONE)) {
            rig.drools.insert("P1");
            assertThat(rig.at(0, "x", 0).log).isEmpty();
            assertThat(rig.at(1, "x", 4).at(2, "x", 0).log).containsExactlyInAnyOrder("query", "function", "sum");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            Formula(error != null)                                   @ no rule names a formula
            Notification(!acknowledged)                              @ there are no conditions
            Formula(text == "tagValue('x') * 2", value == 4)         @ test 'number'
            $f : formula(tagValue("{a}")) String(this == $f.device.get("b")) @ has a placeholder {b}
            """)
    void aPatternThatProbablyNeverMatchesIsWarnedOf(String pattern, String cause) {
        assertThat(Rig.Build.CLASSIC_CLOUD
                        .rulebase("rule a when " + pattern + " then end")
                        .warnings())
                .singleElement()
                .asString()
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Formula( tagValue('a') > tagValue('b') )",
                "Formula(text == conditionHoldsFor(tagValue('a') > 1, 5m), holds)",
                "Unavailable(\n tagIsNAFor('a', 5m))"
            })
    void aBareFormulaInAFactsPatternGetsOneErrorWithTheFix(String pattern) {
        String drl = "rule a when " + pattern + " then end\nrule b when formula(tagValue('c')) then end";
        FormulaException rejection = catchThrowableOfType(
                FormulaException.class,
                () -> Rulebase.builder().add("a.drl", drl).build());
        assertThat(rejection.diagnostics()).singleElement().asString().contains("formula( ... ) in lower case");
    }

    @Test
    void theLowestSalienceStillSeesEveryInstant() {
        try (Rig rig = Rig.ofDrl("rule a salience -2147483648 when formula(tagValue('x') > 1) then log.add(1); end")) {
            List.of(2, 0, 2, 0).forEach(value -> rig.session.accept("x", value));
            assertThat(rig.at(0).log).hasSize(2);
        }
    }

    @Test
    void problemsOfEveryFileComeAtOnceAndLaterLinesKeepTheirNumbers() {
        FormulaException rejection =
                catchThrowableOfType(FormulaException.class, () -> Rig.rulebase("""
                rule a when formula(
                    tagValue("x") >
                    tagvalue("y")
                ) then end
                rule b when Missing() then end""", "conditions: {c: {when: 1 +}}"));
        assertThat(rejection.diagnostics())
                .extracting(Diagnostic::origin, Diagnostic::line)
                .containsExactly(tuple("conditions.yaml", 1), tuple("rules.drl", 6), tuple("rules.drl", 8));
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_CLOUD"})
    void aMisspelledPlaceholderInAJoinOrOnANotificationIsWarnedOf(Rig.Build build) {
        Rulebase rulebase = build.rulebase("""
                rule a when $f : formula(tagValue('{pump}/on')) Pumpset(id == $f.device["pmup"]) then end
                rule b when Notification(device["pmp"] == "P1", severity == Severity.ALARM, device["pump"] != null) then end""");
        assertThat(rulebase.warnings())
                .filteredOn(warning -> warning.message().contains("placeholder"))
                .extracting(Diagnostic::line, Diagnostic::fix)
                .containsExactly(tuple(4, "did you mean \"pump\"?"), tuple(5, "did you mean \"pump\"?"));
    }

    @Test
    void declaredTypesAndNamesCountInRules() {
        String tags = "tags: {flow: {type: number}}\nconditions: {low-flow: {when: 'false'}}";
        assertThatThrownBy(() -> Rig.rulebase("rule a when formula(!tagValue('flow')) then end", tags))
                .hasMessageContainingAll("rules.drl:4:22", "declared a number");
        Rulebase rulebase = Rig.rulebase("""
                rule a when formula(tagValue('flwo') > 1) then end
                rule b when Notification(condition == "low-flwo") then end
                rule c when Formula(text == "tagValue('flow') > 1") then end
                rule d when formula(tagValue('flow')) then end""", tags);
        assertThat(rulebase.warnings())
                .extracting(Diagnostic::fix)
                .containsExactly(
                        "did you mean \"flow\"?", "did you mean \"low-flow\"?", "add ', holds' after the text");
        assertThat(rulebase.tagsRead()).containsExactlyInAnyOrder("flow", "flwo");
    }
}
