package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.drools.Rig.HOLD;
import static org.tagformula.drools.Rig.minute;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Values;

class FormulaRulesTest {
    @ParameterizedTest
    @EnumSource
    void attachesToASessionThatExistsAndFiresOncePerEpisodeAcrossAJump(Rig.Build build) {
        KieBase base = build.stock("""
                rule "High" when
                    $f : Formula(text == "%s", holds)
                    $p : Pumpset(running)
                then
                    log.add($p.getId() + " " + $f.getSince());
                end""".formatted(HOLD));
        try (Rig rig = new Rig().attach(base, Conditions.NONE)) {
            rig.drools.insert(new Pumpset("P1", true, 0));
            rig.session.accept("x", 11);
            rig.jumpTo(minute(7)).session.accept("x", 12);
            rig.jumpTo(minute(10)).drools.insert(new TagReading("x", 9));
            rig.jumpTo(minute(20)).session.accept("x", 11);
            rig.drools.fireAllRules();
            assertThat(rig.log).containsExactly("P1 " + minute(5));

            rig.jumpTo(minute(25).minusMillis(1)).drools.fireAllRules();
            assertThat(rig.log).hasSize(1);
            rig.jumpTo(minute(25)).drools.fireAllRules();
            assertThat(rig.log).containsExactly("P1 " + minute(5), "P1 " + minute(25));
            assertThat(rig.drools.getObjects())
                    .hasOnlyElementsOfTypes(Pumpset.class, Formula.class)
                    .hasSize(2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_STREAM", "EXECUTABLE_CLOUD"})
    void aRuleOnASupertypeOfTheTemporalFactsIsRefused(Rig.Build build) {
        assertThatThrownBy(() ->
                        build.rulebase("rule a when CountdownFact(pending) then end rule b when CallFact() then end"))
                .hasMessageContainingAll("pattern on CountdownFact", "pattern on CallFact", "match HoldsFor");
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void theVerbatimFormStandsWhereverAPatternCan(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule "not" when not formula(tagValue("x") > 10) then log.add("not"); end
                rule "exists" when exists ( formula( tagValue("x") > 10 ) or formula(tagValue("y") > 10) ) then log.add("exists"); end
                rule "number" when $f : formula(tagValue("x") * 2) then log.add($f.getNumber()); end
                rule "string" when $f:formula(
                    "x is " +   // a comment with ) and " and then
                    tagValue("x")
                ) then log.add($f.getString()); end
                rule "join" when
                    $f : formula(tagValue("{pump}/flow") < 1)
                    $p : Pumpset(id == $f.device["pump"])
                then log.add("dry " + $p.getId()); end
                rule "count" when
                    accumulate($f : formula(tagValue("{pump}/flow") < 1); $n : count($f); $n > 1)
                then log.add("count " + $n); end
                """))) {
            rig.drools.insert(new Pumpset("P2", true, 0));
            rig.at(0, "x", 11);
            assertThat(rig.log).containsExactlyInAnyOrder("exists", 22.0, "x is 11");
            rig.log.clear();
            rig.at(1, "x", 3).at(2, "x", null).at(3, "P1/flow", 0, "P2/flow", 0);
            assertThat(rig.log).containsExactlyInAnyOrder("not", 6.0, "x is 3", "dry P2", "count 2");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_CLOUD"})
    void anyTagNameSurvivesTheRewrite(Rig.Build build) {
        List<String> tags = List.of(
                "a\"b",
                "it's",
                "'\"",
                "back\\slash",
                "end\\",
                "a\nb",
                "\\u0041",
                "\\n",
                "Süd °C ✓ 😀",
                "// /* */",
                "a  b",
                ") then end (",
                "$x, #y; @z",
                "a && b || c",
                "%s",
                "\t");
        StringBuilder drl = new StringBuilder();
        for (int i = 0; i < tags.size(); i++) {
            drl.append("rule r%d when formula(tagValue(%s) > 0) then log.add(%1$d); end\n"
                    .formatted(i, Values.toLiteral(tags.get(i))));
        }
        try (Rig rig = new Rig().start(build.rulebase(drl.toString()))) {
            // Often enough that the classic model compiles its constraints, which it does in another way.
            for (int round = 0; round < 30; round++) {
                rig.log.clear();
                tags.forEach(tag -> rig.session.accept(tag, 0));
                tags.forEach(tag -> rig.session.accept(tag, 1));
                rig.session.fire();
                assertThat(rig.log)
                        .containsExactlyInAnyOrderElementsOf(
                                IntStream.range(0, tags.size()).boxed().toList());
            }
        }
    }

    @Test
    void theRewriteLeavesEverythingElseAlone() {
        String untouched = """
                package formula.rule
                // rule "no" when formula(1) then end
                declare Note rule : String when : String end
                function boolean formula(int x) { return x > 0; }
                rule "formula(1) when" when
                    /* formula(2) */ String(this == "formula(3)", formula(4))
                    eval(formula(5)) Boolean() from formula(6)
                    accumulate(Integer($i : intValue); $s : formula($i))
                then
                    int end = 1; formula(7); char c = '('; // when formula(8)
                end
                """;
        assertThat(TagFormula.rewrite(
                        "a.drl", untouched + "query q\n  formula(\n tagValue(\"x\")\n > 1 ) String()\nend"))
                .isEqualTo(
                        untouched
                                + "query q\n  org.tagformula.drools.Formula(text == \"tagValue('x') > 1\", holds)\n\n String()\nend");
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_CLOUD"})
    void rulesSeeTheStateOfTemporalCalls(Rig.Build build) {
        try (Rig rig = new Rig().start(build.rulebase("""
                rule "all" when formula(%s || tagIsNAFor("y", 9m) || maxChange(tagValue("x"), 2m) > 99) then end
                rule "pending" when $h : HoldsFor(pending, tags contains "x") then log.add("due " + $h.getDueAt()); end
                rule "named" when $h : HoldsFor(text == "conditionHoldsFor(tagValue('x')>10,300s)", holds) then log.add("held"); end
                rule "silent" when $u : Unavailable(tag == "y", holds) then log.add("silent since " + $u.getSince()); end
                rule "wide" when $w : ChangeWindow(change > 2) then log.add($w.getLowest() + ".." + $w.getHighest()); end
                """.formatted(HOLD)))) {
            rig.at(1, "x", 11).at(2, "x", 14).at(30);
            assertThat(rig.log).containsExactly("due " + minute(6), "11.0..14.0", "held", "silent since " + minute(0));
        }
    }

    @Test
    void temporalFactsStayOutOfMemoryUnlessARuleMatchesThem() {
        try (Rig rig = Rig.ofDrl("rule a when formula(" + HOLD + ") then end")) {
            assertThat(rig.at(0, "x", 11).drools.getObjects()).hasOnlyElementsOfTypes(Formula.class);
        }
    }

    @Test
    void aJoinNeverSeesAResultThatWaitingReadingsHaveOutdated() {
        try (Rig rig =
                Rig.ofDrl("rule a salience 1000 when formula(tagValue('x') > 10) Pumpset() then log.add(1); end")) {
            rig.at(0, "x", 11);
            rig.drools.insert(new Pumpset("P1", true, 0));
            rig.session.accept("x", 9);
            rig.drools.fireAllRules();
            assertThat(rig.log).isEmpty();
        }
    }

    @Test
    void readingsOfOneInstantApplyTogetherButNoneIsLost() {
        try (Rig rig = Rig.ofDrl("""
                rule differ when formula(tagValue('in') != tagValue('out')) then log.add("differ"); end
                rule spike when formula(tagValue('x') > 10) then log.add("spike"); end""")) {
            rig.at(0, "in", 1, "out", 1);
            rig.drools.insert(new TagReading("in", 2));
            rig.session.accept("out", 2);
            rig.session.accept("x", 11);
            rig.session.accept("x", 9);
            rig.drools.fireAllRules();
            assertThat(rig.log).containsExactly("spike");
        }
    }

    @Test
    void aReadingThatARuleInsertsHasTheInstantToWhichTheRuleReacts() {
        try (Rig rig = Rig.ofDrl("""
                rule trip when formula(%s) then insert(new TagReading("tripped", true)); end
                rule later when $f : formula(conditionHoldsFor(tagValue("tripped"), 1m)) then log.add($f.getSince()); end
                """.formatted(HOLD))) {
            rig.at(0, "x", 11).jumpTo(minute(60)).drools.fireAllRules();
            assertThat(rig.log).containsExactly(minute(6));
        }
    }

    @Test
    void anErrorIsAFactAndAFaultAndEndsWithTheNextGoodReading() {
        try (Rig rig = Rig.ofDrl("""
                rule high when formula(tagValue("x") > 10) then log.add("high"); end
                rule bare when formula(tagValue("on")) then log.add("on"); end
                rule bad when Formula(error != null, $e : error) then log.add($e); end""")) {
            rig.at(0, "x", "fault").at(1, "x", 11, "on", 1);
            assertThat(rig.log).containsExactly("tag \"x\" holds the string \"fault\", but a number is needed", "high");
            assertThat(rig.faults).hasSize(2).last().asString().contains("its result is 1, not a boolean");
        }
    }

    @Test
    void aRuleThatDeletesTheFactStillFiresNextTime() {
        try (Rig rig = Rig.ofDrl("rule a when $f : formula(tagValue('x') > 10) then log.add(1); delete($f); end")) {
            assertThat(rig.at(0, "x", 11).at(1, "x", 9).at(2, "x", 11).log).hasSize(2);
        }
    }

    @Test
    void aWatchedFormulaNeedsNoRule() {
        try (Rig rig = Rig.ofConditions("")) {
            FormulaSession.Watch watch = rig.session.watch(
                    "tagValue('{pump}/flow') * 2", f -> rig.log.add(f.getDevice() + " " + f.getValue()));
            rig.session.watch(
                    CompiledFormula.compile("tagValue('{') ?? 0"), formula -> rig.log.add(formula.getValue()));
            rig.at(0, "P1/flow", 1, "{", 5);
            watch.cancel();
            rig.at(1, "P1/flow", 2);
            assertThat(rig.log).containsExactlyInAnyOrder("{pump=P1} 2.0", 5.0);
        }
    }

    @Test
    void closingLeavesTheApplicationsSessionAsItWas() {
        Rig rig = new Rig()
                .attach(
                        Rig.Build.CLASSIC_CLOUD
                                .rulebase("rule a when formula(" + HOLD + ") then end")
                                .kieBase(),
                        Conditions.NONE);
        assertThatThrownBy(() -> TagFormula.attach(rig.drools)).hasMessageContaining("already attached");
        rig.at(0, "x", 11).session.close();
        assertThat(rig.drools.getObjects()).isEmpty();
        assertThatThrownBy(() -> rig.session.accept("x", 1)).hasMessage("the session is closed");
        TagFormula.attach(rig.drools).close();
        rig.close();
    }
}
