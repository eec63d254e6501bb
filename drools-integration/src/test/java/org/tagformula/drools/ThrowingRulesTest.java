package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** A rule whose left-hand side throws misses the bad fact, and nothing else suffers. */
public class ThrowingRulesTest {
    private static final String HOT = "conditions: {hot: {when: tagValue('temp') > 80}}";
    private static final String IMPORTS = """
            import org.tagformula.drools.ThrowingRulesTest.Part
            import org.tagformula.drools.ThrowingRulesTest.Limit
            """;
    private static final String SIBLING = """
            rule Sibling when Notification() $p : Part() then log.add("sibling " + $p.getName()); end
            """;
    private static final String LOG = " then log.add($p.getName()); end\n";
    private static final String EACH = "rule Risky when $p : Part() ";
    private static final String SAME = "Part(this == $p, $q : this)";

    /** A fact whose size cannot be read while it has a flaw. */
    public static final class Part {
        private final String name;
        private Throwable flaw;

        Part(String name, Throwable flaw) {
            this.name = name;
            this.flaw = flaw;
        }

        public String getName() {
            return name;
        }

        public int getSize() {
            if (flaw instanceof Error error) {
                throw error;
            }
            if (flaw != null) {
                throw (RuntimeException) flaw;
            }
            return 1;
        }

        public List<Limit> getLimits() {
            return List.of(new Limit(getSize()));
        }

        public Iterable<Limit> getLazyLimits() {
            return () -> Stream.of(this).map(part -> new Limit(getSize())).iterator();
        }
    }

    /** A sound fact to join with. */
    public static final class Limit {
        private final int value;

        Limit(int value) {
            this.value = value;
        }

        public int getValue() {
            return value;
        }
    }

    private static Part bad() {
        return new Part("bad", new IllegalStateException("no size"));
    }

    private static String others(String test) {
        return IntStream.range(2, 14)
                .mapToObj(i -> "rule Other" + i + " when Part(size " + test + " " + i + ") then end\n")
                .collect(Collectors.joining());
    }

    static Stream<Arguments> places() {
        return Stream.of(
                        Map.entry("alpha", "rule Risky when $p : Part(size + 1 == 2)" + LOG),
                        Map.entry("hashed alpha", others("==") + "rule Risky when $p : Part(size == 1)" + LOG),
                        Map.entry("sorted alpha", others(">") + "rule Risky when $p : Part(size > 0)" + LOG),
                        Map.entry("join", "rule Risky when Limit($v : value) $p : Part(size + $v == 2)" + LOG),
                        Map.entry("right index", "rule Risky when Limit($v : value) $p : Part(size == $v)" + LOG),
                        Map.entry("left index", EACH + "Limit(value == $p.size)" + LOG),
                        Map.entry("two tests", EACH + "Limit(value == $p.size, value <= $p.size)" + LOG),
                        Map.entry("sorted index", EACH + "exists Limit(value >= $p.size)" + LOG),
                        Map.entry("eval", EACH + "eval($p.getSize() == 1)" + LOG),
                        Map.entry("from", EACH + "Limit() from $p.getLimits()" + LOG),
                        Map.entry("iterator", EACH + "Limit() from $p.getLazyLimits()" + LOG),
                        Map.entry("test of from", EACH + "Part(size == 1) from $p" + LOG),
                        Map.entry("join of from", EACH + "$l : Limit() Limit(value == $p.size) from $l" + LOG),
                        Map.entry("OOPath", "rule Risky when $p : Part(/limits[value == 1])" + LOG),
                        Map.entry("function", EACH + "accumulate(" + SAME + "; $s : sum($q.getSize()); $s > 0)" + LOG),
                        Map.entry("init", inline("int n = $p.getSize();", "n++;", "n")),
                        Map.entry("action", inline("int n = 0;", "n += $q.getSize();", "n")),
                        Map.entry("result", inline("int n = 0; Part last = null;", "last = $q;", "last.getSize()")),
                        Map.entry(
                                "test of result",
                                EACH + "Number(intValue == $p.size) from accumulate(Limit(), count(1))" + LOG),
                        Map.entry(
                                "group key",
                                "rule Risky when groupby($q : Part(); $k : $q.getName().repeat($q.getSize()); $n : count())"
                                        + " then log.add($k); end\n"),
                        Map.entry(
                                "bound group key",
                                "rule Risky when groupby(Part($s : size, $m : name); $k : $m.repeat($s); $n : count()) then log.add($k); end\n"),
                        Map.entry("timer", "rule Risky timer(expr: $s) when $p : Part($s : size)" + LOG),
                        Map.entry("enabled", "rule Risky enabled($p.getSize() == 1) when $p : Part()" + LOG),
                        Map.entry(
                                "branch",
                                EACH + "if (size == 1) do[sound] then then[sound] log.add($p.getName()); end\n"),
                        Map.entry(
                                "query",
                                "query sized(Part p) Limit(value == p.size) end\n" + EACH + "sized($p;)" + LOG),
                        Map.entry(
                                "argument",
                                "query limit(int v) Limit(value == v) end\n" + EACH + "limit($p.size + 0;)" + LOG))
                .flatMap(place ->
                        Stream.of(false, true).map(model -> Arguments.of(place.getKey(), model, place.getValue())))
                // The executable model cannot compile an init that uses a variable of the rule.
                .filter(each -> !(each.get()[0].equals("init") && each.get()[1].equals(true)));
    }

    private static String inline(String init, String action, String result) {
        return EACH + "Integer(this > 0) from accumulate($q : Part(this == $p), init(" + init + "), action(" + action
                + "), result(" + result + "))" + LOG;
    }

    private static Rulebase rules(boolean executable, String drl) {
        return Rulebase.builder()
                .add("rules.drl", Rig.HEADER + IMPORTS + drl)
                .add("conditions.yaml", HOT)
                .executableModel(executable)
                .build();
    }

    @ParameterizedTest(name = "{0}, executable: {1}")
    @MethodSource("places")
    void aThrowCostsOnlyTheBadFactsMatch(String place, boolean executable, String drl) {
        Rulebase rules = rules(executable, drl + SIBLING);
        try (Rig rig = new Rig().start(rules)) {
            Part bad = bad();
            rig.drools.insert(new Limit(1));
            FactHandle handle = rig.drools.insert(bad);
            FactHandle doomed = rig.drools.insert(new Part("doomed", new AssertionError("no size")));
            rig.drools.insert(new Part("good", null));
            rig.at(0, "temp", 90).at(1);
            assertThat(rig.log)
                    .as("%s", rig.faults)
                    .containsExactlyInAnyOrder("good", "sibling good", "sibling bad", "sibling doomed");
            assertThat(rig.faults)
                    .isNotEmpty()
                    .allMatch(fault -> fault.startsWith("the 'when' part of rule")
                            && fault.contains(place.equals("query") ? "\"sized\"" : "\"Risky\"")
                            && !fault.contains("\"Sibling\""));

            rig.at(2, "temp", 20).log.clear();
            bad.flaw = null;
            rig.drools.update(handle, bad);
            rig.drools.delete(doomed);
            rig.drools.insert(new Part("later", null));
            rig.at(3).at(4);
            assertThat(rig.log).contains("bad", "later").doesNotContain("doomed");
            assertThat(rig.at(5, "temp", 90).told()).containsExactly("0 raised hot", "2 cleared hot", "5 raised hot");

            if (place.equals("branch")) {
                return; // Drools itself cannot remove a rule that has a branch.
            }
            // Now the same rules arrive while a bad fact is there, and then go.
            rig.session.reload(rules(executable, ""));
            rig.drools.insert(new Part("early", new StackOverflowError()));
            rig.at(6).log.clear();
            rig.faults.clear();
            rig.session.reload(rules);
            assertThat(rig.at(7).log).contains("good", "sibling early").doesNotContain("early");
            assertThat(rig.faults).isNotEmpty().allMatch(fault -> fault.startsWith("the 'when' part of rule"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void siblingsOnThePluginsFactsGoOn(boolean executable) {
        try (Rig rig = new Rig().start(rules(executable, """
                rule Code when Formula(text == "tagValue('code')", string.startsWith("E")) then log.add("error"); end
                rule Any when Formula(text == "tagValue('code')", string != "OK") then log.add("any"); end
                rule Pump when Notification(device["pump"].startsWith("P")) then end
                rule Seen when Notification(!suppressed) then log.add("seen"); end
                """))) {
            rig.at(0, "code", "OK").log.clear();
            rig.at(1, "code", null, "temp", 90).at(2, "code", "E1");
            assertThat(rig.log).containsExactlyInAnyOrder("any", "seen", "any", "error");
            assertThat(rig.told()).containsExactly("1 raised hot");
            assertThat(rig.faults)
                    .anyMatch(fault -> fault.startsWith("the 'when' part of rule \"Code\" failed"))
                    .anyMatch(fault -> fault.startsWith("the 'when' part of rule \"Pump\" failed"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailedSalienceIsZeroAndAFailedReversalAddsUpAfresh(boolean executable) {
        try (Rig rig = new Rig().start(rules(executable, """
                rule Ranked salience($p.getSize()) when $p : Part() then log.add($p.getName()); end
                rule Total salience -1 when
                    $t : Integer() from accumulate($q : Part(), init(int n = 0;), action(n += $q.getSize();),
                        reverse(n -= $q.getSize();), result(n))
                then log.add($t); end
                """))) {
            Part good = new Part("good", null);
            FactHandle handle = rig.drools.insert(good);
            rig.drools.insert(bad());
            assertThat(rig.at(0).log).containsExactly("good", "bad", 1);
            good.flaw = new NoClassDefFoundError();
            rig.drools.delete(handle);
            assertThat(rig.at(1).log).endsWith(1, 0);
            assertThat(rig.faults).anyMatch(fault -> fault.contains("\"Ranked\""));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void otherSessionsAndTheApplicationsQueriesStillThrow(boolean executable) {
        Rulebase rules = rules(
                executable,
                "query sized(int v) Part(size + v == 2) end\n rule Risky when $p : Part(size + 1 == 2)" + LOG);
        try (Rig rig = new Rig().start(rules)) {
            KieSession plain = rules.kieBase().newKieSession();
            plain.insert(bad());
            assertThatThrownBy(plain::fireAllRules).hasRootCauseMessage("no size");
            plain.dispose();
            assertThatThrownBy(() -> rules.kieBase().newStatelessKieSession().execute(bad()))
                    .hasRootCauseMessage("no size");
            assertThat(rig.faults).isEmpty();

            rig.drools.insert(bad());
            assertThatThrownBy(() -> rig.drools.getQueryResults("sized", 1)).hasRootCauseMessage("no size");
            assertThat(rig.at(0, "temp", 90).told()).containsExactly("0 raised hot");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSessionThatRanBeforeItWasAttachedIsGuardedThroughAnUpdate(boolean executable) {
        Rig.Build build = executable ? Rig.Build.EXECUTABLE_STREAM : Rig.Build.CLASSIC_STREAM;
        String kept = IMPORTS + others("==") + "rule Join when Limit($v : value) $p : Part(size == $v)" + LOG
                + "rule Eval when $p : Part() eval($p.getSize() == 1)" + LOG + "rule One when $p : Part(size == 1)"
                + LOG;
        KieContainer container = KieServices.get()
                .newKieContainer(build.module(
                        "guarded-" + build, "1", kept + "rule Gone when $p : Part() eval($p.getSize() == 1) then end"));
        KieSession drools = container.getKieBase().newKieSession();
        List<String> log = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        drools.setGlobal("log", log);
        drools.insert(new Limit(1));
        drools.insert(new Part("first", null));
        drools.fireAllRules();
        try (FormulaSession session = TagFormula.session()
                .manualFiring()
                .onFault(fault -> faults.add(fault.message()))
                .attach(drools, Conditions.NONE)) {
            TagFormula.updateToVersion(
                    container,
                    build.module("guarded-" + build, "2", kept + "rule Twin when $p : Part(size == 1)" + LOG),
                    Conditions.NONE);
            session.fire();
            log.clear();
            drools.insert(bad());
            drools.insert(new Part("good", null));
            session.fire();
            assertThat(log).containsExactly("good", "good", "good", "good");
            assertThat(String.join("\n", faults)).contains("\"Join\"", "\"Eval\"", "\"One\"", "\"Twin\"");
        } finally {
            drools.dispose();
        }
    }
}
