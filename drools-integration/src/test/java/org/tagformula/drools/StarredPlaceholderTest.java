package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;

/** A device whose name has several segments is a device like any other. */
class StarredPlaceholderTest {
    private static final Map<String, String> SINK = Map.of("d", "kitchen/sink");
    private static final String LEAK = """
            conditions:
              leak:
                when: tagValue("home/{*d}/leak")
                message: "#{device['d']} at #{tag('home/{*d}/battery')}"
            """;

    private final Rig rig = new Rig();

    @Test
    void itTakesOneOrMoreSegmentsThatAreNotEmpty() {
        try (rig) {
            rig.start("", LEAK).at(0, "home/leak", true, "home//leak", true, "home/a//b/leak", true);
            rig.at(1, "home/cellar/leak", true).at(2, "home/kitchen/sink/battery", 80, "home/kitchen/sink/leak", true);
            assertThat(rig.events)
                    .extracting(NotificationEvent::message)
                    .containsExactly("cellar at n/a", "kitchen/sink at 80");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            when: tagValue("{*a}/{*b}")                                   | 3:22 | only one starred placeholder
            when: tagValue("x{*a}/b")                                     | 3:22 | only '/' can be next to it
            when: tagValue("{*a}.{b}")                                    | 3:22 | only '/' can be next to it
            when: tagValue("{a}/{*a}")                                    | 3:22 | again without its star
            when: tagValue("{a*}/x")                                      | 3:22 | such as {pump} or {*device}
            when: tagValue("{*a}/x") && tagValue("{a}/y")                 | 3:44 | write {*a}
            when: tagValue("{*a}/x"); clearWhen: tagValue("{a}/y")        | 4:27 | write {*a}
            when: tagValue("{a}/x"); clearWhen: tagValue("{*a}/y")        | 4:27 | write {a}
            when: tagValue("{a}/x"); clearWhen: tagValue("{*b}/y")        | 4:27 | has no placeholder {b}
            when: tagValue("{*a}/x"); each: [{a: b//c}]                   | 4:13 | none of which is empty
            when: tagValue("{*a}/x"); each: [{a: /b}]                     | 4:13 | none of which is empty
            when: tagValue("{a}/x"); each: [{a: b/c}]                     | 4:13 | write {*a} in the tags
            """)
    void aMistakeIsRefusedAtItsPlace(String keys, String place, String message) {
        String yaml = "conditions:\n c:\n     " + keys.replace("; ", "\n     ");
        assertThatThrownBy(() -> Rig.rulebase("", yaml))
                .isInstanceOf(FormulaException.class)
                .hasMessageContainingAll("conditions.yaml:" + place, message);
    }

    @ParameterizedTest
    @CsvSource({"{*a}/x, put the key in quotes", "'\"x{*a}\"', only '/' can be next to it"})
    void aMistakeInADeclarationIsRefused(String key, String message) {
        assertThatThrownBy(() -> Rig.rulebase("", "tags:\n  " + key + ": {type: number}\n"))
                .hasMessageContainingAll("conditions.yaml:2:", message);
    }

    @Test
    void aMessageThatMisspellsItIsWarnedOf() {
        assertThat(Rig.rulebase("", LEAK.replace("{*d}/battery", "{d}/battery")).warnings())
                .extracting(Diagnostic::fix)
                .containsExactly("write {*d}");
        assertThat(Rig.rulebase("", LEAK.replace("{*d}/battery", "{*e}/battery"))
                        .warnings())
                .extracting(Diagnostic::message)
                .containsExactly("'when' has no placeholder {e}");
    }

    @Test
    void aPlainDeclarationBeatsAStarredOneWithAsMuchText() {
        try (rig) {
            rig.start("", """
                    tags: {"{*d}/t": {maxAge: 5m}, "{d}/t": {maxAge: 1m}, "{*d}/oven/t": {maxAge: 9m}}
                    conditions: {gone: {when: 'tagValue("{*d}/t") === null'}}
                    """);
            assertThat(rig.at(0, "a/t", 1, "a/b/t", 1, "a/oven/t", 1).at(10).told())
                    .containsExactly("1 raised gone a", "5 raised gone a/b", "9 raised gone a/oven");
        }
    }

    @Test
    void listedDevicesWhoseValuesJoinAlikeStayApart() {
        String yaml = """
                conditions:
                  silent:
                    when: tagIsNAFor("x/{*a}", 5m) && tagIsNAFor("y/{*b}", 5m)
                    each: [{a: p/q, b: r}, {a: p, b: q/r}]
                """;
        try (rig) {
            rig.start("", yaml).at(5).session.retire(Map.of("a", "p", "b", "q/r"));
            assertThat(rig.told())
                    .containsExactlyInAnyOrder(
                            "5 raised silent p/q r", "5 raised silent p q/r", "5 cleared silent p q/r");
        }
    }

    @Test
    void itIsShelvedAndRestoredApartFromTheDeviceThatItLiesIn() {
        MemoryStore store = new MemoryStore();
        String yaml = "conditions: {wet: {when: 'conditionHoldsFor(tagValue(\"{*d}/leak\"), 5m)'}}";
        try (Rig first = new Rig()) {
            first.options.stateStore(store);
            first.start("", yaml).at(0, "kitchen/leak", true, "kitchen/sink/leak", true);
            assertThat(first.session.shelve("wet", SINK, minute(20))).isTrue();
        }
        rig.options.stateStore(store);
        try (rig) {
            assertThat(rig.start(Rig.rulebase("", yaml), minute(1)).at(19).told())
                    .containsExactly("5 raised wet kitchen");
            assertThat(rig.at(20).events)
                    .extracting(NotificationEvent::device)
                    .containsExactly(Map.of("d", "kitchen"), SINK);
        }
    }

    @ParameterizedTest
    @EnumSource(Rig.Build.class)
    void rulesMatchItsFormulaeAndItsCalls(Rig.Build build) {
        try (rig) {
            rig.start(build.rulebase("""
                    rule "Wet" when $f : formula( tagValue("home/{*d}/leak") ) then log.add("wet " + $f.getDevice()); end
                    rule "Long"
                    when
                        $h : HoldsFor(text == "conditionHoldsFor(tagValue('home/{*d}/leak'), 5m)", holds, device["d"] != "x")
                    then
                        log.add("long " + $h.getDevice());
                    end
                    """));
            assertThat(rig.at(0, "home/kitchen/sink/leak", true).at(5).log)
                    .containsExactly("wet {d=kitchen/sink}", "long {d=kitchen/sink}");
        }
    }

    @Test
    void aPlainDeclarationDoesNotTypeAStarredTag() {
        String yaml = "tags: {'home/%s/leak': {type: number}}\n" + LEAK;
        assertThatThrownBy(() -> Rig.rulebase("", yaml.formatted("{*room}"))).hasMessageContaining("number");
        try (rig) {
            rig.start("", yaml.formatted("{room}")).at(0, "home/kitchen/sink/leak", true);
            assertThat(rig.told()).containsExactly("0 raised leak kitchen/sink");
        }
    }

    @Test
    void anEditThatAddsTheStarFindsDevicesAndOneThatDropsItStopsThem() {
        String plain = LEAK.replace("*", "");
        try (rig) {
            rig.start("", plain).at(0, "home/kitchen/leak", true, "home/kitchen/sink/leak", true);
            rig.at(1).session.reload(Conditions.parse("starred.yaml", LEAK));
            rig.at(2).session.reload(Conditions.parse("plain.yaml", plain));
            assertThat(rig.told())
                    .containsExactly(
                            "0 raised leak kitchen", "1 raised leak kitchen/sink", "2 cleared leak kitchen/sink");
        }
    }

    @ParameterizedTest
    @CsvSource({"kitchen, kitchen/sink", "kitchen/sink, kitchen"})
    void retiringADeviceSparesThoseWithinItAndAroundIt(String retired, String spared) {
        try (rig) {
            rig.start("", LEAK + "  warm: {when: \"tagValue('home/{d}/t') > 30\"}\n")
                    .at(0, "home/kitchen/t", 20);
            for (String device : new String[] {retired, spared}) {
                rig.at(0, "home/" + device + "/leak", true, "home/" + device + "/radio/signal", 3);
            }
            rig.at(1).session.retire(Map.of("d", retired));
            assertThat(rig.at(2).told())
                    .containsExactly(
                            "0 raised leak " + retired, "0 raised leak " + spared, "1 cleared leak " + retired);
            assertThat(rig.session.value("home/" + retired + "/leak")).isNull();
            assertThat(rig.session.value("home/" + retired + "/radio/signal")).isNull();
            assertThat(rig.session.value("home/" + spared + "/leak")).isEqualTo(true);
            assertThat(rig.session.value("home/" + spared + "/radio/signal")).isEqualTo(3.0);
        }
    }

    @Test
    void retiringByAPlainPlaceholderSparesTheAreasWithinIt() {
        try (rig) {
            rig.start("", "conditions: {on: {when: 'tagValue(\"{*area}/{p}/on\")'}}");
            rig.at(0, "N/P1/on", true, "N/P1/P2/on", true).session.retire(Map.of("p", "P1"));
            assertThat(rig.session.value("N/P1/on")).isNull();
            assertThat(rig.session.value("N/P1/P2/on")).isEqualTo(true);
        }
    }

    @Test
    void retiringADeviceKeepsTheWaitingReadingsOfThoseWithinIt() {
        rig.options.allowedLateness(Duration.ofMinutes(3));
        try (rig) {
            rig.start("", LEAK).at(0, "home/kitchen/leak", false);
            rig.at(10, "home/kitchen/leak", true, "home/kitchen/sink/leak", true)
                    .session
                    .retire(Map.of("d", "kitchen"));
            assertThat(rig.at(20).told()).containsExactly("10 raised leak kitchen/sink");
        }
    }
}
