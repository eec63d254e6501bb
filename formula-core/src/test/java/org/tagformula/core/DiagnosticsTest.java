package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.RunningFormula;

@ExtendWith(FreshCache.class)
class DiagnosticsTest {
    private static final TagDeclarations TAGS = TagDeclarations.from(
            Map.of("flow", TagSpec.of(ValueType.NUMBER), "pumping", TagSpec.of(ValueType.BOOLEAN)));

    private static List<Diagnostic> check(String text) {
        return FormulaCompiler.standard().check(text, TAGS, null);
    }

    @Test
    void showsLineColumnCaretCauseAndFix() {
        assertThatThrownBy(() -> CompiledFormula.compile("true &&\r\n\ttagValue('x') = 1"))
                .hasMessage("""
                        2:16: error: '=' is not an operator
                           tagValue('x') = 1
                                         ^
                          fix: write ==""");
    }

    @Test
    void aRejectionsMessageSurvivesSerialization() throws Exception {
        FormulaException rejection = new FormulaException(check("1 +"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(rejection);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            FormulaException copy = (FormulaException) in.readObject();
            assertThat(copy.diagnostics()).isEmpty();
            assertThat(copy).hasMessage(rejection.getMessage());
        }
    }

    @Test
    void reportsEveryProblemAtOnceInOrder() {
        assertThat(check("abss(1) > .5 and tagValue('flow') && max(1,) + 5m > 0"))
                .extracting(Diagnostic::column)
                .containsExactly(1, 11, 14, 18, 44, 48);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            conditionHoldFor(true, 1m)      @ did you mean conditionHoldsFor?
            countChanges('x', 1h) > 2       @ write tagValue('x')
            dayOfWeek('UTC') == 0           @ write 7 for Sunday
            timeTrue(true, 1h) > 30m        @ write 1800
            maxchnage(1, 1m)                @ did you mean maxChange?
            tagValue('flwo') > 1            @ did you mean "flow"?
            tagIsNAFor('Pumping', 1m)       @ did you mean "pumping"?
            tagIsNAFor('x', 2 hours)        @ write 2h
            tagIsNAFor('x', 1w)             @ write 7d
            tagIsNAFor('x', 1h 30m)         @ write 90m
            tagIsNAFor('x', 5M)             @ write 5m
            tagIsNAFor('x', '5m')           @ no quotes
            tagIsNAFor(x, 5m)               @ "x" for its name
            tagIsNAFor('x')                 @ tagIsNAFor("flow", 5m)
            1 <> 2                          @ write !=
            1 => 2                          @ write >=
            1 ≤ 2                           @ write <=
            not true                        @ write !
            true OR false                   @ write ||
            true ^ false                    @ write !=
            1_000                           @ write 1000
            0b101                           @ write 5
            1,5                             @ 1.5
            (1,5) > 2                       @ 1.5
            10kg                            @ plain number
            1 // one                        @ move the comment
            1)                              @ remove it
            1 : 2                           @ test ? a : b
            Math.PI                         @ 3.141592653589793
            ln(2)                           @ write log
            abs                             @ abs( ... )
            "it\\'s"                        @ no backslash
            tagValue('flow') == null        @ write === null
            null != tagValue('flow')        @ write !== null
            maxChange(1 + 1, 1h) == 0       @ conditionHoldsFor((1 + 1) !== null, 1h)
            0.5 > maxChange(1, 90m)         @ conditionHoldsFor(1 !== null, 90m)
            """)
    void oneMistakeGetsOneMessageWithItsFix(String text, String fix) {
        assertThat(check(text))
                .singleElement()
                .extracting(Diagnostic::fix)
                .asString()
                .contains(fix);
    }

    @Test
    void namesAnInvisibleCharacter() {
        assertThat(check("1\u00a0+ 2")).singleElement().asString().contains("U+00A0");
    }

    @Test
    void aRawControlCharacterInAStringIsRefusedWithItsEscape() {
        assertThat(check("'a\tb'"))
                .singleElement()
                .extracting(Diagnostic::column, Diagnostic::fix)
                .containsExactly(3, "write \\t");
    }

    @Test
    void warningsDoNotReject() {
        CompiledFormula formula = CompiledFormula.compile("tagValue('x') == null");
        assertThat(formula.warnings()).singleElement().matches(warning -> !warning.isError());
        assertThat(formula.evaluate(Map.of())).isNull();
    }

    @Test
    void aStuckSensorTestNeedsAGuardAsLongAsItsWindow() {
        String guarded = "conditionHoldsFor(tagValue('x') !== null, %s) && maxChange(tagValue('x'), 1h) < 0.5";
        assertThat(check(guarded.formatted("1h"))).isEmpty();
        assertThat(check(guarded.formatted("59m"))).hasSize(1);
        assertThat(check("maxChange(tagValue('x'), 1h) > 0.5")).isEmpty();
    }

    @Test
    void anUndeclaredTagFarFromAnyDeclaredOneIsFine() {
        assertThat(check("tagValue('level') > 1")).isEmpty();
    }

    @Test
    void aRequiredResultTypeIsChecked() {
        assertThat(FormulaCompiler.standard().check("tagValue('flow')", TAGS, ValueType.BOOLEAN))
                .singleElement()
                .asString()
                .contains("the result must be a boolean, but tag \"flow\" is declared a number");
    }

    @Test
    void aLongLineIsShownAroundTheSpot() {
        String shown =
                check("1 + ".repeat(500) + "oops" + " + 1".repeat(500)).get(0).toString();
        List<String> lines = shown.lines().toList();
        assertThat(lines.get(1)).hasSizeLessThan(200).startsWith("  ...").endsWith("...");
        assertThat(lines.get(2).indexOf("^^^^")).isEqualTo(lines.get(1).indexOf("oops"));
    }

    @Test
    @Tag("slow")
    void anyTextCompilesOrIsRejectedWithAnError() {
        String[] pieces =
                ("( ) , ? : + - ! ** < == === && || ?? & 1 1. 0x 5m 5 m 1e 'a' \" ' \\ null true tagValue('x') max("
                                + " maxChange( conditionHoldsFor( tagIsNAFor( tagValue( [ ] . ; # x \n")
                        .split(" ");
        Random random = new Random(1);
        int compiled = 0;
        for (int run = 0; run < 30_000; run++) {
            StringBuilder text = new StringBuilder();
            random.ints(1 + random.nextInt(8), 0, pieces.length).forEach(piece -> text.append(pieces[piece]));
            try {
                Engine engine = new Engine(0);
                RunningFormula formula = engine.add(CompiledFormula.compile(text.toString()), changed -> {});
                engine.accept(0, Map.of("x", List.of(1, true, "s").get(run % 3)));
                assertThat(formula.explain().steps()).isNotEmpty();
                compiled++;
            } catch (FormulaException e) {
                assertThat(e.getMessage()).as(text.toString()).contains(": error: ");
            }
        }
        assertThat(compiled).isGreaterThan(300);
    }
}
