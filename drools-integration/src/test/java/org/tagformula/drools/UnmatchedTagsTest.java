package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.SessionTag.Reader;
import org.tagformula.drools.internal.kie.BuiltRulebase;

class UnmatchedTagsTest {
    private static String when(String formula) {
        return "conditions:\n  c:\n    when: " + formula + "\n";
    }

    private static List<String> messages(Rig rig) {
        return rig.session.unmatched().stream().map(UnmatchedTagReport::message).toList();
    }

    @Test
    void theManualsMisspelledPatternIsLoggedOnceAndWithdrawn() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("project.root"), "docs/unmatched-rules.md"));
        String warning = page.lines()
                .filter(line -> line.startsWith("> "))
                .findFirst()
                .orElseThrow()
                .substring(2);
        try (Rig rig = Rig.ofConditions(page.split("```(yaml)?")[1])) {
            String log = WarningsTest.logOf(() -> {
                assertThat(messages(rig.at(60).at(61, "F1/Temperature", -20).at(70)))
                        .isEmpty();
                assertThat(messages(rig.at(71).at(72, "F2/Temperature", -20).at(90)))
                        .containsExactly(warning);
                assertThat(messages(rig.at(91, "F3/Temprature", -20))).isEmpty();
            });
            assertThat(log).containsOnlyOnce(warning).containsOnlyOnce("condition \"warm\" no longer waits for");
            assertThat(rig.session.stats().faults()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            P1/flwo             | P1/flow          | true
            /P1/flow            | P1/flow          | true
            {pump}/flow         | /P1/flow         | true
            {pump}/flow         | P1/FLOW          | true
            {pump}/flow         | plant/P1/flow    | true
            {pump}/flow         | P1/flow/value    | true
            plant/{pump}/flow   | P1/flow          | true
            pump{n}/flwo        | pump1234/flow    | true
            home/{*device}/laek | home/a/b/c/leak  | true
            {pump}/flow         | P1/pressure      | false
            plant/Pump{n}/flow  | plant/pump12/flow | true
            plant/pmup{n}/flow  | plant/pump12/flow | true
            plant/p{n}/flwo     | plant/p12/flow   | true
            plant/{p}_temp      | plant/boiler_Temp | true
            {line}.PLC.Tmep     | Line1.PLC.Temp   | true
            {line}.PCL.{m}.Temp | L1.PLC.M2.Temp   | true
            {line}.PLC.Speed    | Line1.PLC.Temp   | false
            plant/pump{n}/flow  | plant/fan12/flow | false
            """)
    void namesWhatNearlyFits(String wanted, String arrived, boolean near) {
        try (Rig rig = Rig.ofConditions(when("tagValue('" + wanted + "') > 1"))) {
            assertThat(rig.at(0, arrived, 1, "outside/air", 1).at(10).session.unmatched())
                    .extracting(UnmatchedTagReport::tag, UnmatchedTagReport::nearest, UnmatchedTagReport::serious)
                    .containsExactly(tuple(wanted, near ? List.of(arrived) : List.of(), true));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            (tagValue('gone') ?? 0) > 1                                  ; 0
            (tagValue('x') ?? tagValue('gone')) > 1                      ; 0
            tagValue('gone') === null                                    ; 0
            1 < (tagValue('gone') !== null ? tagValue('gone'):0)         ; 0
            tagValue('empty') > 1                                        ; 0
            (tagValue('gone') ?? tagValue('lost')) > 1                   ; 2
            tagValue('gone') !== null && tagValue('gone') > 1            ; 0
            tagValue('gone') === null || tagValue('gone') > 1            ; 0
            (!(tagValue('gone') === null)) && tagValue('gone') > 1         ; 0
            tagValue('gone') === null && tagValue('gone') > 1            ; 1
            tagValue('x') !== null && tagValue('gone') > 1               ; 1
            conditionHoldsFor(tagValue('gone') > (tagValue('y') ?? 1), 1m) ; 1
            tagIsNAFor('gone', 1h)                                       ; 1
            """)
    void aTagWhoseAbsenceIsProvidedForIsNotReported(String formula, int reports) {
        try (Rig rig = Rig.ofConditions(when(formula))) {
            assertThat(messages(rig.at(0, "x", 1, "empty", null).at(10))).hasSize(reports);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            tagValue('relay/{r}/errors/0') !== null                   ; relay/a/t relay/a/errors ; information
            (tagValue('z/{b}/action') ?? '') == 'sos'                 ; z/b/battery z/bridge     ; information
            tagValue('{r}/code') !== null && tagValue('{r}/code') > 1 ; a/t                      ; information
            tagValue('{r}/code') != null                              ; a/t                      ; serious
            tagValue('{p}/t') > 5 || tagValue('{p}/trip')             ; P1/t                     ; serious
            tagValue('{p}/t') > 5 || (tagValue('{p}/trip') ?? false)  ; P1/t P1/temp             ; none
            tagValue('F1/eror') !== null                              ; F1/error                 ; serious
            tagValue('{f}/eror') !== null                             ; F1/error                 ; serious
            tagValue('F1/error') !== null                             ; F2/error                 ; none
            tagValue('F1/error') !== null && tagValue('F1/errors') > 0 ; F1/errors               ; none
            tagValue('{p}/on') > (tagValue('{p}/Temprature') ?? 0)    ; P1/on P1/Temperature     ; serious
            tagValue('{p}/on') > (tagValue('{p}/low') ?? 0)           ; P1/on P1/low P2/on P2/Low ; information
            tagValue('{p}/a') > 5 && tagValue('{p}/b') > 5            ; P1/a p1/b                ; serious serious
            tagValue('{p}/a') > 5 && tagValue('{p}/b') > 5            ; P1/a p1/b P2/a P2/b      ; information information
            """)
    void tellsAnExpectedAbsenceFromAMistake(String formula, String arrived, String reports) {
        try (Rig rig = Rig.ofConditions(when(formula))) {
            for (String tag : arrived.split(" ")) {
                rig.at(0, tag, 1);
            }
            assertThat(rig.at(1).at(11).session.unmatched())
                    .extracting(report -> report.serious() ? "serious" : "information")
                    .containsExactly(reports.equals("none") ? new String[0] : reports.split(" "));
        }
    }

    @Test
    void anOptionalInputOfAComputedTagIsSeriousOnlyWhileANearNameGoesUnread() {
        String rules =
                "tags: {'{r}/bad': {formula: \"tagValue('{r}/error') !== null\"}}\n" + when("tagValue('{r}/bad')");
        try (Rig rig = Rig.ofConditions(rules)) {
            assertThat(rig.at(0, "a/t", 1).at(10).session.unmatched())
                    .extracting(UnmatchedTagReport::serious)
                    .containsExactly(false);
            assertThat(rig.at(11, "a/errors", 1).at(12).session.unmatched())
                    .extracting(UnmatchedTagReport::nearest, UnmatchedTagReport::serious)
                    .containsExactly(tuple(List.of("a/errors"), true));
            rig.session.reload(Conditions.parse("b.yaml", rules + "  d:\n    when: tagValue('{r}/errors') > 9\n"));
            assertThat(rig.at(13).session.unmatched())
                    .extracting(UnmatchedTagReport::serious)
                    .containsExactly(false);
        }
    }

    @Test
    void oneReportCoversManyDevicesAndIsSeriousOnlyWhileAllLackTheTag() {
        try (Rig rig = Rig.ofConditions("""
                tags:
                  "{p}/ratio": {formula: "tagValue('{p}/flow') / tagValue('{p}/power')"}
                """ + when("tagValue('{pump}/ratio') < 1"))) {
            Map<String, Object> flows = new HashMap<>();
            Map<String, Object> powers = new HashMap<>();
            for (int i = 0; i < 1_500; i++) {
                flows.put("P" + i + "/flow", 2);
                powers.put("P" + i + (i == 7 ? "/Power" : "/power"), 1);
            }
            rig.session.accept(flows);
            assertThat(rig.at(10).session.unmatched()).singleElement().satisfies(report -> {
                assertThat(report.message()).contains("\"{pump}/power\", which has never arrived for 1500 of 1500");
                assertThat(report.examples()).hasSize(3);
                assertThat(report.serious()).isTrue();
            });
            rig.session.advanceTo(minute(11), powers);
            assertThat(rig.session.unmatched())
                    .extracting(UnmatchedTagReport::examples, UnmatchedTagReport::nearest, UnmatchedTagReport::serious)
                    .containsExactly(tuple(List.of("P7/power"), List.of("P7/Power"), false));
        }
    }

    @Test
    void aRuleWithNoDeviceIsFollowedThroughItsComputedTag() {
        try (Rig rig = Rig.of(
                "rule Hot when formula(tagValue('{m}/kelvin') > 350) then end",
                "tags: {'{motor}/kelvin': {formula: \"tagValue('{motor}/tmep') + 273\"}}")) {
            assertThat(messages(rig.at(0, "M1/temp", 1).at(10)))
                    .containsExactly("rule \"Hot\" matches no device: no tag fits \"{m}/tmep\";"
                            + " the nearest that arrived: \"M1/temp\"");
        }
    }

    @Test
    void whatAnEditAddsGetsItsOwnWaitAndWhatItKeepsStaysReported() {
        try (Rig rig = Rig.ofConditions(when("tagValue('a') > 1"))) {
            rig.at(0, "x", 1).at(30).session.reload(Conditions.parse("b.yaml", when("tagValue('a') > tagValue('b')")));
            assertThat(rig.at(39).session.unmatched())
                    .extracting(UnmatchedTagReport::tag)
                    .containsExactly("a");
            assertThat(messages(rig.at(40))).hasSize(2);
            rig.session.reload(Conditions.parse("c.yaml", when("tagValue('x') > 1")));
            assertThat(messages(rig)).isEmpty();
        }
    }

    @Test
    void retiredDevicesHealthTagsAndClearingAreNotSerious() {
        try (Rig rig = Rig.ofConditions("""
                conditions:
                  low: {when: "tagValue('{pump}/flow') < 1"}
                  blind: {when: "tagValue('$formula/mqtt/connected') == false"}
                  latched: {when: "tagValue('x') > 1", clearWhen: "tagValue('reset')"}
                """)) {
            rig.at(0, "P1/flow", 2, "x", 0).session.retire(Map.of("pump", "P1"));
            assertThat(rig.at(1).at(11).session.unmatched()).hasSize(3).noneMatch(UnmatchedTagReport::serious);
        }
    }

    @Test
    void theSessionsOwnTagsAreNoSignOfReadings() {
        try (Rig rig = new Rig()) {
            rig.options.stateStore(new MemoryStore());
            rig.start("", when("tagValue('x') > 1")).at(1).at(60);
            assertThat(rig.session.tags(name -> true, 9))
                    .extracting(SessionTag::tag)
                    .containsExactly("$formula/state/saving");
            assertThat(messages(rig)).isEmpty();
        }
    }

    @Test
    void aShareReportsWhatItsDevicesLackButNotThatItHasNone() {
        Rulebase rules = Rig.rulebase("", when("tagValue('{pump}/flow') < tagValue('minimum')"));
        try (Rig rig = new Rig().start(BuiltRulebase.of(rules).only((name, device) -> device.containsValue("P1")))) {
            assertThat(messages(rig.at(0, "P2/flow", 1).at(20))).isEmpty();
            assertThat(messages(rig.at(21, "P1/flow", 1).at(31)))
                    .containsExactly("condition \"c\" reads \"minimum\", which has never arrived");
        }
    }

    @Test
    void aJoinedSessionReportsWithNoFiring() {
        AtomicReference<Instant> now = new AtomicReference<>(minute(0));
        AtomicInteger due = new AtomicInteger();
        KieSession drools = Rig.NoRules.BASE.newKieSession();
        try (FormulaSession session = TagFormula.session()
                .clock(now::get)
                .reportUnmatchedAfter(Duration.ofMinutes(1))
                .onDue(due::incrementAndGet)
                .join(drools, Conditions.parse("a.yaml", when("tagValue('flwo') > 1")))) {
            session.accept("flow", 1);
            await().until(() -> due.get() > 0);
            drools.fireAllRules();
            await().until(() -> {
                now.updateAndGet(time -> time.plusSeconds(30));
                return !session.unmatched().isEmpty();
            });
            assertThat(session.unmatched().get(0).nearest()).containsExactly("flow");
            assertThat(due).hasValue(1);
        } finally {
            drools.dispose();
        }
    }

    @Test
    void listsTagsInOrderWithTheirReadersAndAfterARestart() {
        MemoryStore store = new MemoryStore();
        Rulebase rules = Rig.rulebase(
                "rule High when formula(tagValue('{p}/flow') > tagValue('never')) then end",
                "tags: {'{p}/twice': {formula: \"2 * tagValue('{p}/flow')\"}}\n" + when("tagValue('{p}/twice') > 9"));
        try (Rig rig = new Rig()) {
            rig.options.stateStore(store);
            rig.start(rules).at(1, "P2/flow", 2, "P1/flow", 1, "P3/flow", 3, "P1/mode", "auto");
            rig.at(2, "P1/flow", 1).session.retire(Map.of("p", "P2"));
        }
        try (Rig rig = new Rig()) {
            rig.options.stateStore(store);
            rig.start(rules, minute(3)).at(4);
            List<Reader> ofFlow =
                    List.of(new Reader(Reader.Kind.COMPUTED_TAG, "P1/twice"), new Reader(Reader.Kind.RULE, "High"));
            assertThat(rig.session.tags(name -> name.startsWith("P"), 3))
                    .containsExactly(
                            new SessionTag("P1/flow", 1.0, minute(2), false, ofFlow),
                            new SessionTag("P1/mode", "auto", minute(1), false, List.of()),
                            new SessionTag(
                                    "P1/twice", 2.0, minute(1), true, List.of(new Reader(Reader.Kind.CONDITION, "c"))));
            assertThat(rig.session.tags(name -> name.compareTo("P1/twice") > 0, 3))
                    .extracting(SessionTag::tag)
                    .containsExactly("P3/flow", "P3/twice");
        }
    }

    @Test
    void mqttsWildcardsDrawAWarningThatShowsThePlaceholder() {
        Rulebase rulebase = Rig.rulebase("rule R when formula(tagValue('+/+/t') > 1) then end", """
                tags: {"home/#": {type: number}}
                conditions:
                  c:
                    when: tagValue('{name}/+') > tagValue('a+b/pump#1')
                    message: "#{tag('+/level')}"
                """);
        assertThat(rulebase.warnings())
                .extracting(Diagnostic::fix)
                .map(fix -> fix.replace("write a placeholder: ", ""))
                .containsExactlyInAnyOrder(
                        "\"{name}/{name2}/t\"", "\"home/{*name}\"", "\"{name}/{name2}\"", "\"{name}/level\"");
    }
}
