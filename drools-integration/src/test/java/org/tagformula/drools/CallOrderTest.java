package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands apply in the order of their calls, and readings at their own time. */
class CallOrderTest {
    private static final String HOT = "conditions: {hot: {when: \"tagValue('{p}/t') > %d\"}}";

    private final MemoryStore store = new MemoryStore();
    private final Rig rig = new Rig();

    private static Conditions hot(int limit) {
        return Conditions.parse("hot.yaml", HOT.formatted(limit));
    }

    @Test
    void commandsTakeEffectAtOnceFromTheFirstInstantThoughReadingsWait() {
        rig.options.allowedLateness(Duration.ofMinutes(5));
        try (rig) {
            rig.start("", "")
                    .session
                    .reload(Conditions.parse("a.yaml", "conditions: {on: {when: 'true'}, off: {when: 'false'}}"));
            assertThat(rig.told()).containsExactly("0 raised on");
            assertThat(rig.session.acknowledge(rig.events.get(0).notificationId()))
                    .isTrue();
            assertThat(rig.session.notifications().get(0).isAcknowledged()).isTrue();
            assertThat(rig.session.shelve("off", Map.of(), minute(9))).isTrue();
        }
    }

    @Test
    void aDeviceWhoseFirstReadingStillWaitsCanBeShelved() {
        rig.options.allowedLateness(Duration.ofMinutes(5));
        try (rig) {
            rig.start("", HOT.formatted(80)).at(10, "A/t", 95);
            assertThat(rig.session.shelve("hot", Map.of("p", "A"), minute(30))).isTrue();
            assertThat(rig.session.shelve("hot", Map.of("p", "B"), minute(30))).isFalse();
            assertThat(rig.at(60).told()).containsExactly("30 raised hot A");
        }
    }

    @Test
    void aShelfDoesNotHideWhatHappenedBeforeItWasAskedFor() {
        rig.options.allowedLateness(Duration.ofMinutes(5));
        try (rig) {
            rig.start("", HOT.formatted(80))
                    .at(0, "A/t", 20)
                    .at(10, "A/t", 95)
                    .at(11, "A/t", 20)
                    .at(12);
            rig.session.shelve("hot", Map.of("p", "A"), minute(30));
            assertThat(rig.at(13, "A/t", 95).at(60).told())
                    .containsExactly("10 raised hot A", "11 cleared hot A", "30 raised hot A");
        }
    }

    @Test
    void aReadingIsJudgedByTheConditionsThatItWasGivenUnder() {
        try (rig) {
            rig.start("", HOT.formatted(80)).session.accept("A/t", 85);
            rig.session.reload(hot(90));
            assertThat(rig.told()).containsExactly("0 raised hot A", "0 cleared hot A");
        }
    }

    @Test
    void ofAListenersTwoReloadsTheLaterStays() {
        Rulebase withRule =
                Rig.rulebase("rule a when formula(tagValue('A/t') > 0) then log.add(1); end", HOT.formatted(99));
        rig.options.onNotification(event -> {
            if (rig.events.size() == 1) {
                rig.session.reload(withRule);
                rig.session.reload(hot(70));
            }
        });
        try (rig) {
            rig.start(Rig.rulebase("", HOT.formatted(80))).at(0, "A/t", 85).at(1, "B/t", 75);
            assertThat(rig.told()).endsWith("1 raised hot B");
            assertThat(rig.log).hasSize(1);
        }
    }

    @Test
    void conditionsAreCheckedAgainstTheRulesOfAReloadThatIsStillWaiting() {
        Rulebase withRule =
                Rig.rulebase("rule numeric when formula(tagValue('y') > 0) then log.add(1); end", "conditions: {}");
        try (rig) {
            rig.start(Rig.rulebase("", "conditions: {}")).session.watch("true", formula -> {
                rig.session.reload(withRule);
                rig.session.reload(Conditions.parse("text.yaml", "tags: {y: {type: string}}"));
            });
            assertThat(rig.at(0).at(1, "y", 1).log).hasSize(1);
            assertThat(rig.faults).singleElement().asString().contains("a listener failed", "rule \"numeric\"");
        }
    }

    @Test
    void aReloadDuringTheDowntimesDeadlinesIsNotUndoneByTheStart() {
        String held = "conditions: {held: {when: \"%s\"}}".formatted(Rig.HOLD);
        try (Rig first = new Rig()) {
            first.options.stateStore(store);
            first.start("", held).at(0, "x", 11, "A/t", 95);
        }
        rig.options.stateStore(store).saveInterval(Duration.ZERO);
        Rulebase rules = Rig.rulebase(
                "rule a when Notification(condition == \"held\") then ((Runnable) log.get(0)).run(); end", held);
        rig.log.add((Runnable) () -> rig.session.reload(hot(80)));
        try (rig) {
            assertThat(rig.start(rules, minute(60)).at(61).told())
                    .containsExactly("5 raised held", "60 cleared held", "60 raised hot A");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void aRulesReadingBelongsToTheInstantOnlyIfTheInstantCausedIt(Rig.Build build) {
        Rulebase rules = build.rulebase("""
                rule first when formula(%s) then insert(1); end
                rule reaction when Integer() then insert(new TagReading("a", 1)); end
                rule request when String() then insert(1L); end
                rule answer when Long() then insert(new TagReading("b", 1)); end
                rule seenA when $f : formula(tagValue('a') > 0) then log.add("a " + $f.getSince()); end
                rule seenB when $f : formula(tagValue('b') > 0) then log.add("b " + $f.getSince()); end
                """.formatted(Rig.HOLD));
        try (rig) {
            rig.start(rules).at(0, "x", 11).jumpTo(minute(60)).drools.insert("request");
            rig.drools.fireAllRules();
            assertThat(rig.log).containsExactly("a " + minute(5), "b " + minute(60));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"String()", "Formula(text == \"tagValue('x') > 10\", holds, restored)"})
    void aReadingThatARuleInsertsAtARestartIsNotDatedToBeforeIt(String pattern) {
        Rulebase rules = Rig.rulebase(
                "rule feed when " + pattern + " then insert(new TagReading(\"A/t\", 95)); end", HOT.formatted(80));
        try (Rig first = new Rig()) {
            first.options.stateStore(store);
            first.start(rules).at(0, "x", 11);
        }
        rig.options.stateStore(store).prepare(drools -> drools.insert("go"));
        try (rig) {
            assertThat(rig.start(rules, minute(120)).at(121).told()).containsExactly("120 raised hot A");
        }
    }
}
