package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.drools.Rig.minute;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;

/** The history and calendar functions in rules. */
class TemporalResultTest {
    private static final String STARTS = """
            rule starts when $c : TemporalResult(text == "countStarts(tagValue('on'), 10m)", number != null)
            then log.add($c.getNumber() + ($c.isRestored() ? " restored" : "")); end
            """;

    @ParameterizedTest
    @EnumSource
    void aRuleFiresOnlyWhenAPropertyThatItUsesChanges(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule value when TemporalResult(text == "valueAgo(tagValue('x'), 1m)", $v : value, value != null)
                then log.add("value " + $v); end
                rule number when TemporalResult(functionName == "valueAgo", number > 1) then log.add("number"); end
                rule string when TemporalResult(functionName == "valueAgo", string == "on") then log.add("string"); end
                rule holds when TemporalResult(holds) then log.add("holds"); end
                rule fails when TemporalResult(!holds) then log.add("fails"); end
                rule once when TemporalResult($f : functionName) then log.add($f); end"""))) {
            rig.at(0, "x", 2).at(1, "x", 3).at(2, "x", "on").at(3, "x", true).at(4, "x", false);
            assertThat(rig.at(9).log)
                    .containsExactly(
                            "fails",
                            "valueAgo",
                            "value 2.0",
                            "number",
                            "value 3.0",
                            "number",
                            "value on",
                            "string",
                            "value true",
                            "holds",
                            "value false",
                            "fails");
        }
    }

    @Test
    void theCallsOfConditionsAreFactsForEachDeviceAndACalendarCallIsOneForAll() {
        try (Rig rig = Rig.of("""
                rule all when $c : TemporalResult(value != null)
                then log.add($c.getFunctionName() + " " + $c.getDevice() + $c.getTags() + $c.getInterval()); end""", """
                conditions:
                  high:
                    when: maxOver(tagValue("{pump}/t"), 5m) > maxChange(tagValue("{pump}/t"), 5m) && dayOfWeek("UTC") < 6
                """)) {
            assertThat(rig.at(0, "P1/t", 1).at(1, "P2/t", 2).log)
                    .containsExactlyInAnyOrder(
                            "maxOver {pump=P1}[P1/t]PT5M", "maxOver {pump=P2}[P2/t]PT5M", "dayOfWeek {}[]PT0S");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_STREAM", "EXECUTABLE_STREAM"})
    void aFormulaOfTheCalendarAloneRunsWithNoReading(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule day when $f : formula( dayOfWeek("UTC") ) then log.add($f.getNumber()); end
                rule shift when $f : formula( timeIsBetween("08:00", "17:00", "+01:00") )
                then log.add($f.getSince()); end
                rule night when TemporalResult(text == "timeIsBetween('22:00', '06:00', 'UTC')", !holds)
                then log.add("morning"); end"""))) {
            assertThat(rig.at(24 * 60).log).containsExactly(4.0, "morning", minute(7 * 60), 5.0);
        }
    }

    @Test
    void aResultIsRestoredUntilItChanges() {
        MemoryStore store = new MemoryStore();
        try (Rig rig = new Rig()) {
            rig.options.stateStore(store);
            rig.start(STARTS, "conditions: {}").at(0, "on", false).at(1, "on", true);
        }
        try (Rig rig = new Rig()) {
            rig.options.stateStore(store);
            rig.start(Rig.Build.CLASSIC_CLOUD.rulebase(STARTS), minute(2));
            assertThat(rig.at(11).log).containsExactly("1.0 restored", "0.0");
        }
    }

    @Test
    void anEditKeepsTheFactOfAnUnchangedCallAndRemovesThatOfAnother() {
        try (Rig rig = Rig.ofDrl(STARTS)) {
            rig.at(0, "on", false).at(1, "on", true);
            rig.session.reload(Rig.Build.CLASSIC_CLOUD.rulebase(STARTS + "rule other when String() then end"));
            assertThat(rig.at(2, "on", false).at(3, "on", true).log).containsExactly("0.0", "1.0", "2.0");

            rig.session.reload(Rig.Build.CLASSIC_CLOUD.rulebase(STARTS.replace("10m", "20m")));
            assertThat(rig.at(4).drools.getObjects(TemporalResult.class::isInstance))
                    .singleElement()
                    .extracting("text", "number")
                    .containsExactly("countStarts(tagValue('on'), 20m)", 0.0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            TemporalResult(text == "average(tagValue('x'), 1h) > 1", holds)   @ for this text, match Formula
            TemporalResult(text == "maxChange(tagValue('x'), 1h)", number > 1) @ for this text, match ChangeWindow
            ChangeWindow(text == "maxOver(tagValue('x'), 1h)", change > 1) @ for this text, match TemporalResult
            TemporalResult(text == "average(tagValue('x'), 1h)", holds)       @ never holds
            TemporalResult(text == "dayOfWeek('UTC')", string == "Monday")    @ 'string' is always null
            TemporalResult(functionName == "avarage", number > 1)                 @ did you mean "average"?
            TemporalResult(functionName == "tagIsNAFor", holds)                   @ match Unavailable
            TemporalResult(functionName == "median", number > 1)                  @ write one of minOver, maxOver
            TemporalResult($t : text, $t == "dayOfWeek('UTC')")               @ cannot tell which formula
            $c : TemporalResult(holds) eval($c.getText() == "dayOfWeek('UTC')") @ no pattern starts this formula
            Formula(timeIsBetween("08:00", "17:00", "UTC"))               @ write formula( ... ) in lower case
            """)
    void aPatternThatCouldNeverMatchIsRefused(String pattern, String cause) {
        for (Rig.Build build : List.of(Rig.Build.CLASSIC_CLOUD, Rig.Build.EXECUTABLE_CLOUD)) {
            assertThatThrownBy(() -> build.rulebase("rule bad when " + pattern + " then end"), build.name())
                    .isInstanceOf(FormulaException.class)
                    .hasMessageContaining(cause);
        }
    }

    @Test
    void aPatternThatTestsNothingDrawsAWarningAndAMissingImportAHint() {
        String rule = "rule r when $c : TemporalResult(text == \"average(tagValue('x'), 1h)\") then end";
        List<Diagnostic> warnings = new ArrayList<>();
        Rulebase.builder()
                .add("a.drl", Rig.HEADER + rule)
                .onWarning(warnings::add)
                .build();
        assertThat(warnings).singleElement().asString().contains("add ', value != null'");
        assertThatThrownBy(() -> Rulebase.builder().add("a.drl", rule).build())
                .hasMessageContaining("import it from org.tagformula.drools");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import org.tagformula.drools.Formula; declare TemporalResult functionName : String text : String end",
                "import org.tagformula.drools.Formula; import org.tagformula.drools.application.TemporalResult"
            })
    void anApplicationKeepsItsOwnTemporalResultAndItsOwnDayOfWeek(String own) {
        for (Rig.Build build : List.of(Rig.Build.CLASSIC_CLOUD, Rig.Build.EXECUTABLE_CLOUD)) {
            String drl = "package plant; " + own + """

                    global java.util.List log
                    function int dayOfWeek(String name) { return name.length(); }
                    rule dial when Formula(text == "tagValue('x')", number == dayOfWeek("Mon"))
                    then insert(new TemporalResult("dial", "busy")); end
                    rule busy when TemporalResult(functionName == "dial", text == "busy") then log.add("busy"); end""";
            Rulebase rules = Rulebase.builder()
                    .add("a.drl", drl)
                    .executableModel(build.executable())
                    .build();
            try (Rig rig = new Rig().start(rules)) {
                assertThat(rig.at(0, "x", 3).log).containsExactly("busy");
            }
        }
    }
}
