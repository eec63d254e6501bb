package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;

/** What people who bring a rulebase of their own write first. It works, or the message shows the way. */
public class StumblesTest {
    private static List<Diagnostic> problemsOf(String name, String text) {
        try {
            return Rulebase.builder()
                    .add(name, text)
                    .onWarning(warning -> {})
                    .build()
                    .warnings();
        } catch (FormulaException e) {
            return e.diagnostics();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "formula( tagValue(\"flow\") > $n )",
                "formula( tagValue('flow') > $s.length )",
                "formula( tagValue('flow') > ${n} )",
                "formula( tagValue($s) > 1 )",
                "formula( tagValue('$s/flow') > 1 )",
                "formula( tagValue('flow') > limit )",
                "formula( tagValue('flow') > log.size() )",
                "Formula(text == \"tagValue('flow') > $n\", holds)",
                "Formula(text == \"tagValue('$s/flow') > 1\", holds)",
                "Formula(text == \"tagValue('flow') > \" + $n, holds)",
                "Formula(text == (\"tagValue('flow') > \" + limit), holds)"
            })
    void aRulesVariableInAFormulaPointsToFacts(String pattern) {
        assertThat(problemsOf(
                        "a.drl",
                        Rig.HEADER + "rule a when $n : Integer() $s : String() limit : Double()\n" + pattern
                                + " then end"))
                .singleElement()
                .asString()
                .contains("a.drl:5:", "'facts:'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dialect \"mvel\"",
                "; dialect \"java\";",
                "salience 5",
                "no-loop true",
                "lock-on-active false",
                "auto-focus false",
                "agenda-group \"MAIN\"",
                "activation-group \"one\"",
                "ruleflow-group \"MAIN\"",
                "date-effective \"01-Jan-1960\"",
                "date-expires \"01-Jan-2999\"",
                "enabled true",
                "duration 0",
                "timer (int: 0s)",
                "calendars \"always\"",
                "import java.util.Map",
                "global String query",
                "function int twice(int end) { return 2 * end; }",
                "declare Span start : long rule : String end",
                "query strings() String() end dialect \"java\"",
                "// end\n/* rule x when */"
            })
    void aFormulaIsFoundAfterWhateverStandsBetweenTwoRules(String between) {
        String drl =
                "rule a when String() then end\n" + between + "\nrule b when formula( tagValue('x') > 1 ) then end";
        assertThat(Rig.Build.CLASSIC_STREAM.rulebase(drl).tagsRead()).containsExactly("x");
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void aPatternThatNothingTestsIsWarnedOf(Rig.Build build) {
        String drl = """
                rule bound when $f : Formula(TEST) then end
                rule number when $f : Formula(text == "tagValue('x') * 2") then end
                rule property when Formula(text == "tagValue('x')", $v : value) then end
                rule device when $f : Formula(text == "tagValue('{p}/x') > 1", device["p"] == "P1") then end
                rule hold when $h : HoldsFor(text == "conditionHoldsFor(tagValue('x') > 1, 5m)") then end
                rule silence when Unavailable(text == "tagIsNAFor('x', 5m)") then end
                rule unrelated when $f : Formula(TEST) $s : String() eval($s.isEmpty()) then end

                rule held when $f : Formula(TEST, holds) then end
                rule every when $f : Formula(TEST, since != null) then end
                rule perDevice when $f : Formula(text == "tagValue('{p}/x') * 2") then end
                rule joined when $f : Formula(TEST) String(this == $f.string) then end
                rule joinedValue when Formula(TEST, $v : string) String(this == $v) then end
                rule evaluated when $f : Formula(TEST) eval($f.isHolds()) then end
                rule taken when $f : Formula(TEST) Double(this > 1) from $f.getNumber() then end
                rule branch when $f : Formula(TEST) if (holds) do[high] then then[high] end
                rule summed when accumulate($f : Formula(text == "tagValue('x') ?? 0"); $s : sum($f.getNumber())) then end
                query result $f : Formula(TEST) end
                """.replace("TEST", "text == \"tagValue('x') > 1\"");
        assertThat(TagFormula.check(build.stock(drl), Conditions.NONE))
                .allMatch(warning -> warning.message().startsWith("this pattern matches wh"))
                .map(warning -> warning.origin().split("\"", -1)[1])
                .containsExactlyInAnyOrder("bound", "number", "property", "device", "hold", "silence", "unrelated");
    }

    @Test
    void theWayToAskForEveryResultFiresAtEach() {
        try (Rig rig = Rig.ofDrl(
                "rule a when $f : Formula(text == \"tagValue('x')\", since != null) then log.add($f.getValue()); end")) {
            assertThat(rig.at(1, "x", 1).at(1, "x", 2).at(2, "x", null).log).containsExactly(null, 1.0, 2.0, null);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "package p; unit Plant; rule a when formula( tagValue('x') > 1 ) then end",
                "package p unit Plant rule a when /formulas[text == \"tagValue('x') > 1\", holds] then end",
                "unit Plant; import org.tagformula.drools.* rule a when Formula(text == \"tagValue('x')\", holds) then end"
            })
    void aFormulaInARuleUnitIsRefusedWithTheRecipe(String drl) {
        assertThat(problemsOf("a.drl", drl))
                .isNotEmpty()
                .allMatch(problem -> problem.isError() && problem.toString().contains("docs/rule-units.md"));
        assertThatThrownBy(() -> TagFormula.rewrite("a.drl", drl)).hasMessageContaining("docs/rule-units.md");
    }

    @Test
    void whatIsMerelyNamedUnitIsNoRuleUnit() {
        assertThat(
                        problemsOf(
                                "a.drl",
                                "package unit global String unit declare Gauge unit : String end rule a when formula(tagValue('x')) then end"))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void anOopathOverFormulaePointsToTheRecipe(Rig.Build build) {
        String path = "/results[text == \"tagValue('x') > 1\", holds]";
        assertThatThrownBy(() -> build.rulebase("rule a when " + path + " then end"))
                .hasMessageContaining("docs/rule-units.md");
        KieBase base = build.stock("rule a when " + Panel.class.getCanonicalName() + "(" + path + ") then end");
        assertThat(TagFormula.check(base, Conditions.NONE))
                .singleElement()
                .asString()
                .contains("docs/rule-units.md");
    }

    public static final class Panel {
        public List<Formula> getResults() {
            return List.of();
        }
    }

    @Test
    void aVariableNamedEndDoesNotEndAConsequence() {
        String drl = "rule a when then int end = 1; int last = end; String query = formula(last); end";
        assertThat(TagFormula.rewrite("a.drl", drl)).isEqualTo(drl);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void rewritingChangesNothingButTheFormulae(String lineEnd) {
        String drl = "rule a // formula(\nwhen \t\n  %s\nthen\nend\u001a";
        assertThat(TagFormula.rewrite(
                        "a.drl",
                        "\uFEFF"
                                + drl.formatted("formula( tagValue('x') // high\n > 1 )")
                                        .replace("\n", lineEnd)))
                .isEqualTo(drl.formatted("org.tagformula.drools.Formula(text == \"tagValue('x') > 1\", holds)\n")
                        .replace("\n", lineEnd));
        assertThat(catchThrowableOfType(
                        FormulaException.class,
                        () -> TagFormula.rewrite(
                                "a.drl", drl.formatted("formula( 1 = 1 )").replace("\n", lineEnd))))
                .hasMessageStartingWith("a.drl:3:14: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            application.yml            | server: {port: 80}~logging: {level: {root: info}}  | Spring's settings
            rules/application-dev.yaml | formula:~  conditions: {a: {when: 'true'}}         | Spring's settings
            bootstrap.yml              | info.version: @project.version@~---~a: b           | Spring's settings
            config.yml                 | spring.application.name: plant                     | Spring's settings
            compose.yaml               | services: {db: {image: postgres}}~volumes: {}      | is not a conditions file
            openapi.yaml               | openapi: 3.0.0~tags: [{name: pumps}]               | is not a conditions file
            deployment.yaml            | kind: Deployment~name: {{ .Name }}~x: !Ref y       | is not a conditions file
            playbook.yml               | - hosts: all~  tasks: []                           | is not a conditions file
            """)
    void anotherProgramsYamlGetsOneErrorWithTheWayOut(String name, String text, String cause) {
        assertThat(problemsOf(name, text.replace('~', '\n')))
                .singleElement()
                .asString()
                .startsWith(name + ":1:")
                .contains(cause, "move this one out");
    }

    @Test
    void aConditionsFileIsOursWhateverItsNameOrMistake() {
        assertThat(problemsOf("application.yml", "conditions: {a: {when: \"tagValue('x')\"}}"))
                .isEmpty();
        assertThat(problemsOf("application.yml", "condtions: {}"))
                .extracting(Diagnostic::fix)
                .containsExactly("did you mean \"conditions\"?");
    }
}
