package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieServices;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieContainer;

/** Facts of declared types live through reloads, in both models. */
class DeclaredTypesReloadTest {
    private static final String TYPES = """
            package plant.types
            declare enum Kind OPEN, SEALED; end
            declare Vessel name : String  kind : Kind end
            declare Tank extends Vessel level : int end
            declare Spill @role(event) tank : String end
            """;
    private static final String FEED = "facts: {plant.types.Tank: {'#{name}/level': level}}";

    private static Rulebase rules(boolean executable, int limit) {
        return rules(executable, TYPES, limit, "v", "");
    }

    private static Rulebase rules(boolean executable, String types, int limit, String mark, String more) {
        return Rulebase.builder()
                .add("types.drl", types)
                .add("rules.drl", Rig.HEADER + """
                        import plant.types.*
                        function String marked(String name) { return "%s" + name; }
                        query above(int least) $t : Tank(level > least) end
                        rule Full when $t : Tank(level > %d) then log.add(marked($t.getName()) + " over %d"); end
                        rule Kept when $v : Vessel(kind == Kind.SEALED) then log.add(marked("sealed")); end
                        rule Make when $name : String() then
                            delete($name); insert(new Tank($name, Kind.SEALED, 99)); insert(new Spill($name));
                        end
                        rule Spilt when $s : Spill() over window:length(1) then log.add("spill " + $s.getTank()); end
                        """.formatted(mark, limit, limit) + more)
                .add("conditions.yaml", FEED)
                .executableModel(executable)
                .build();
    }

    private static Object tank(Rig rig, String name, int level) throws ReflectiveOperationException {
        FactType type = rig.drools.getKieBase().getFactType("plant.types", "Tank");
        Object tank = type.newInstance();
        type.set(tank, "name", name);
        type.set(tank, "level", level);
        rig.drools.insert(tank);
        rig.session.fire();
        return tank;
    }

    private static List<Object> reload(Rig rig, Rulebase rules) {
        rig.log.clear();
        rig.session.reload(rules);
        assertThat(rig.faults).isEmpty();
        return rig.log;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void factsStayMatchAndFeedTheirTags(boolean executable) throws ReflectiveOperationException {
        Rulebase first = rules(executable, 80);
        try (Rig rig = new Rig().start(first)) {
            Object old = tank(rig, "A", 75);
            assertThat(reload(rig, rules(executable, 70))).containsExactly("vA over 70");
            rig.drools.insert("B");
            tank(rig, "C", 65);
            assertThat(rig.log).containsExactlyInAnyOrder("vA over 70", "vB over 70", "vsealed", "spill B");
            assertThat(reload(rig, rules(executable, 60)))
                    .containsExactlyInAnyOrder("vA over 60", "vB over 60", "vC over 60");
            assertThat(reload(rig, first)).containsExactly("vB over 80");

            rig.drools.getKieBase().getFactType("plant.types", "Tank").set(old, "level", 85);
            rig.drools.update(rig.drools.getFactHandle(old), old);
            assertThat(rig.at(1).log).endsWith("vA over 80");
            assertThat(List.of("A", "B", "C"))
                    .map(name -> rig.session.value(name + "/level"))
                    .containsExactly(85.0, 99.0, 65.0);
            assertThat(rig.drools.getQueryResults("above", 70)).hasSize(2);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChangedFunctionReachesUnchangedRules(boolean executable) throws ReflectiveOperationException {
        String window = """
                declare window Last Spill() over window:length(1) end
                rule Latest when Spill() from window Last then log.add("latest"); end
                """;
        Rulebase first = rules(executable, TYPES, 80, "v", window);
        try (Rig rig = new Rig().start(first)) {
            tank(rig, "A", 85);
            assertThat(reload(rig, rules(executable, TYPES, 80, "w", window))).containsExactly("wA over 80");
            tank(rig, "B", 86);
            rig.drools.insert("C");
            assertThat(rig.at(1).log).contains("latest", "wsealed");
            assertThat(rig.session.value("B/level")).isEqualTo(86.0);
            assertThat(reload(rig, first))
                    .containsExactlyInAnyOrder(
                            "vA over 80", "vB over 80", "vC over 80", "vsealed", "spill C", "latest");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void typesAndGlobalsComeAndGo(boolean executable) throws ReflectiveOperationException {
        Rulebase first = rules(executable, 80);
        Rulebase more = rules(executable, TYPES + "declare Valve tank : Tank end", 80, "v", """
                global java.util.List valves
                rule Fit when $t : Tank() not Valve(tank == $t) then insert(new Valve($t)); end
                rule Fitted when $v : Valve() then log.add("valve " + $v.getTank().getName()); end
                rule Latest when Spill() then valves.add("shut"); end
                """);
        try (Rig rig = new Rig().start(first)) {
            tank(rig, "A", 5);
            assertThat(reload(rig, more)).containsExactly("valve A");
            assertThat(reload(rig, first)).isEmpty();
            assertThat(reload(rig, more)).containsExactly("valve A");
            assertThat(rig.drools.getFactCount()).isEqualTo(2);
            assertThat(rig.drools.getObjects(rig.drools
                            .getKieBase()
                            .getFactType("plant.types", "Valve")
                            .getFactClass()::isInstance))
                    .hasSize(1);
            rig.drools.setGlobal("valves", rig.log);
            rig.drools.insert("B");
            assertThat(rig.at(1).log).contains("shut", "valve B");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChangedQueryReachesTheRulesThatCallIt(boolean executable) throws ReflectiveOperationException {
        String drl = """
                query low(Tank t) Tank(this == t, level < %d) end
                rule Dry when $t : Tank() low($t;) then log.add($t.getName() + " low"); end
                """;
        try (Rig rig = new Rig().start(rules(executable, TYPES, 80, "v", drl.formatted(10)))) {
            tank(rig, "A", 15);
            assertThat(reload(rig, rules(executable, TYPES, 80, "v", drl.formatted(20))))
                    .containsExactly("A low");
            tank(rig, "B", 16);
            assertThat(rig.log).containsExactly("A low", "B low");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneReplacementServesManySessions(boolean executable) throws ReflectiveOperationException {
        Rulebase shared = rules(executable, 70);
        try (Rig one = new Rig().start(rules(executable, 80));
                Rig two = new Rig().start(rules(executable, 90))) {
            tank(one, "A", 75);
            tank(two, "B", 75);
            assertThat(reload(one, shared)).containsExactly("vA over 70");
            try (Rig own = new Rig().start(shared)) {
                assertThat(reload(two, shared)).containsExactly("vB over 70");
                tank(own, "C", 75);
                assertThat(own.log).containsExactly("vC over 70");
                assertThat(reload(own, rules(executable, 60))).containsExactly("vC over 60");
            }
        }
    }

    @Test
    void theClassicModelTakesAChangedDeclarationAndSaysWhatThatCosts() throws ReflectiveOperationException {
        String edited = TYPES.replace("level : int", "level : int = 1");
        try (Rig rig = new Rig().start(rules(false, 80))) {
            reload(rig, rules(false, 75));
            tank(rig, "A", 72);
            Rulebase changed = rules(false, edited, 70, "v", "");
            rig.session.reload(changed);
            assertThat(rig.faults)
                    .singleElement()
                    .asString()
                    .contains("changed the declaration of plant.types.", "insert them again");
            rig.faults.clear();
            tank(rig, "B", 71);
            assertThat(rig.log).contains("vB over 70");
            assertThat(rig.session.value("B/level")).isEqualTo(71.0);
            assertThat(reload(rig, rules(false, edited, 60, "v", ""))).contains("vB over 60");
        }
    }

    @Test
    void theExecutableModelRefusesAChangedDeclarationOrModelWhole() throws ReflectiveOperationException {
        boolean executable = true;
        try (Rig rig = new Rig().start(rules(executable, 80))) {
            Rulebase changed = rules(executable, TYPES.replace("level : int", "level : int = 1"), 70, "v", "");
            assertThatThrownBy(() -> rig.session.reload(changed))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("cannot change the declaration of plant.types.Tank;");
            assertThatThrownBy(() -> rig.session.reload(rules(!executable, 70)))
                    .hasMessageContaining("between the classic and the executable model");
            Rulebase windowed =
                    rules(executable, TYPES + "declare window Few Spill() over window:length(3) end", 70, "v", "");
            assertThatThrownBy(() -> rig.session.reload(windowed))
                    .hasMessageContaining("cannot change the declaration of window Few");
            tank(rig, "A", 85);
            assertThat(rig.log).containsExactly("vA over 80");
            String respaced = TYPES.replace("level : int", "// in percent\n    level: int\n");
            assertThat(reload(rig, rules(executable, respaced, 70, "v", ""))).containsExactly("vA over 70");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void updatingAContainerKeepsItsFacts(boolean executable) {
        Rig.Build build = executable ? Rig.Build.EXECUTABLE_STREAM : Rig.Build.CLASSIC_STREAM;
        String drl = """
                declare Tank level : int end
                rule Make when $l : Integer() then delete($l); insert(new Tank($l)); end
                rule Full when $t : Tank(level > %d) then log.add($t.getLevel()); end
                """;
        Conditions feed = Conditions.parse("a.yaml", "facts: {plant.Tank: {level: level}}");
        KieContainer container =
                KieServices.get().newKieContainer(build.module("tanks-" + build, "1", drl.formatted(80)));
        try (Rig rig = new Rig().attach(container.getKieBase(), feed)) {
            rig.drools.insert(75);
            rig.at(0);
            TagFormula.updateToVersion(container, build.module("tanks-" + build, "2", drl.formatted(70)), feed);
            rig.drools.insert(76);
            assertThat(rig.at(1).log).containsExactlyInAnyOrder(75, 76);
            assertThat(rig.session.value("level")).isEqualTo(76.0);

            if (!executable) {
                return; // The classic model rejects a new field.
            }
            // Drools drops the facts of a type that has changed, but new ones match and feed their tags.
            String wider = drl.formatted(60)
                    .replace("int end", "int name : String end")
                    .replace("Tank($l)", "Tank($l, null)");
            TagFormula.updateToVersion(container, build.module("tanks-" + build, "3", wider), feed);
            rig.drools.insert(61);
            assertThat(rig.at(2).log).containsExactlyInAnyOrder(75, 76, 61);
            assertThat(rig.session.value("level")).isEqualTo(61.0);
        }
    }
}
