package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.drools.Rig.minute;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stale notification says which missing tags keep it raised. */
class MissingTagsTest {
    private static final String BAND = "tagValue('t') > 8 || tagValue('t') < tagValue('lo')";

    private static String condition(String when) {
        return "conditions:\n  out:\n    when: \"" + when + "\"\n";
    }

    private static List<String> missing(Rig rig) {
        return rig.session.notifications().get(0).getMissingTags();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLimitThatWasNeverSetIsNamedUntilItIs(boolean executable) {
        String drl = "rule stale when Notification(stale, $tags : missingTags) then log.add($tags); end";
        Rulebase rules = Rulebase.builder()
                .add("a.drl", Rig.HEADER + drl)
                .add("a.yaml", condition(BAND))
                .executableModel(executable)
                .build();
        try (Rig rig = new Rig().start(rules)) {
            assertThat(missing(rig.at(0, "t", 9))).isEmpty();
            assertThat(rig.at(1, "t", 5).session.notifications().get(0))
                    .hasToString("Notification[out: out; stale, with no value for [lo]]");
            rig.at(2, "t", 6).at(3, "t", null).at(4, "lo", 1);
            assertThat(rig.log).containsExactly(List.of("lo"), List.of("t", "lo"), List.of("t"));
            assertThat(missing(rig.at(5, "t", 9))).isEmpty();
        }
    }

    @Test
    void theyFireNoRuleAgainUnlessARuleNamesThem() {
        try (Rig rig = Rig.of("rule page when Notification(stale) @watch(*) then log.add(1); end", condition(BAND))) {
            assertThat(rig.at(0, "t", 9).at(1, "t", 5).at(2, "t", null).at(3, "t", 5).log)
                    .hasSize(1);
        }
    }

    @Test
    void aNullThatDecidesNothingIsNotNamed() {
        String when =
                "(tagValue('forced') ?? false) || tagValue('a') && tagValue('b') || (tagValue('b') ? tagValue('c') : tagValue('d'))";
        try (Rig rig = Rig.ofConditions(condition(when))) {
            assertThat(missing(rig.at(0, "b", false, "d", true).at(1, "d", null)))
                    .containsExactly("d");
            assertThat(missing(rig.at(2, "b", true))).containsExactly("a", "c");
        }
    }

    @Test
    void itIsFollowedThroughHoldsAndComputedTags() {
        try (Rig rig = Rig.ofConditions(condition("tagValue('high')") + """
                tags:
                  high: {formula: 'conditionHoldsFor(tagValue("sum") > 5, 5m)'}
                  sum: {formula: 'tagValue("a") + tagValue("b")'}
                """)) {
            assertThat(missing(rig.at(0, "a", 5, "b", 5).at(6, "a", null))).containsExactly("sum", "a");
            assertThat(missing(rig.at(7, "a", 5, "b", null))).containsExactly("sum", "b");
            assertThat(missing(rig.at(8, "b", 5))).isEmpty();
            assertThat(rig.at(9, "b", 0).told()).containsExactly("5 raised out", "9 cleared out");
        }
    }

    @Test
    void clearWhenCountsAndARestartKeepsThem() {
        MemoryStore store = new MemoryStore();
        Rulebase rules =
                Rig.rulebase("", condition("tagValue('t') > 8") + "    clearWhen: tagValue('t') < tagValue('lo')");
        for (int run = 0; run < 2; run++) {
            Rig rig = new Rig();
            rig.options.stateStore(store);
            try (rig) {
                rig.start(rules, minute(run));
                assertThat(missing(run == 0 ? rig.at(0, "t", 9).at(1, "t", 5) : rig.at(2)))
                        .containsExactly("lo");
            }
        }
    }
}
