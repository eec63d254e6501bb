package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;

/** A retired device stays retired until a reading that was given afterwards. */
class RetirementTest {
    private static final Map<String, String> P1 = Map.of("p", "P1");
    private static final String SILENT = """
            tags: {"{p}.flow": {maxAge: 1m}}
            conditions:
              silent:
                when: tagIsNAFor("{p}.flow", 5m)
            """;
    private static final String LISTED = SILENT + "    each: [{p: P1}]\n";
    private static final String HOT = "  hot:\n    when: tagValue('{p}.t') > 80\n";
    private static final String FED = "facts: {org.tagformula.drools.Pumpset: {'#{id}.flow': %s}}\n";

    private final MemoryStore store = new MemoryStore();
    private final Rig rig = new Rig();

    private void reload(String yaml) {
        rig.session.reload(Conditions.parse("edited.yaml", yaml));
    }

    @Test
    void readingsThatWaitGoWithItAndOthersStayThroughARestart() {
        try (Rig first = new Rig()) {
            first.options.stateStore(store).saveInterval(Duration.ZERO).allowedLateness(Duration.ofMinutes(3));
            first.start("", SILENT).at(10, "P1.flow", 1, "P2.flow", 1);
            first.session.accept(minute(12), Map.of("P1.flow", 1));
            first.session.retire(P1);
            assertThat(first.session.stats().queuedReadings()).isEqualTo(1);
        }
        rig.options.stateStore(store);
        try (rig) {
            assertThat(rig.start(Rig.rulebase("", SILENT), minute(10)).at(60).told())
                    .containsExactly("16 raised silent P2");
        }
    }

    @Test
    void aReadingThatAListenerGivesAfterRetiringStartsItAfresh() {
        rig.options.allowedLateness(Duration.ofMinutes(3));
        try (rig) {
            rig.start("", SILENT).at(10).session.watch("true", formula -> {
                rig.session.retire(P1);
                rig.session.accept(minute(10), Map.of("P1.flow", 1));
            });
            assertThat(rig.at(60).told()).containsExactly("16 raised silent P1");
        }
    }

    @Test
    void aListDoesNotBringItBackButAnyOfItsReadingsDoes() {
        try (Rig first = new Rig()) {
            first.options.stateStore(store);
            first.start("", LISTED).session.retire(P1);
            first.session.reload(Conditions.parse("edited.yaml", LISTED + HOT));
            assertThat(first.at(30).told()).isEmpty();
        }
        rig.options.stateStore(store);
        try (rig) {
            assertThat(rig.start(Rig.rulebase("", LISTED + HOT), minute(30))
                            .at(60, "P1.t", 20)
                            .at(90)
                            .told())
                    .containsExactly("65 raised silent P1");
        }
        assertThat(store.records.keySet()).noneMatch(key -> key.startsWith("x"));
    }

    @Test
    void aNewConditionFindsItOnlyByATagThatWasReadAfterwards() {
        try (rig) {
            rig.start("", SILENT).at(0, "P1.t", 95, "P2.t", 95).session.retire(P1);
            rig.session.retire(Map.of("p", "P2"));
            rig.at(0, "P2.t", 95);
            reload(SILENT + HOT);
            assertThat(rig.at(9, "P1.t", 95).told()).containsExactly("0 raised hot P2", "9 raised hot P1");
        }
    }

    @Test
    void oneDeviceOfARetiredSiteComesBackAlone() {
        String yaml =
                "conditions: {silent: {when: \"tagIsNAFor('{s}/{p}/x', 5m)\", each: [{s: N, p: P1}, {s: N, p: P2}]}}";
        try (rig) {
            rig.start("", yaml).session.retire(Map.of("s", "N"));
            rig.at(1, "N/P2/x", null);
            reload(yaml);
            assertThat(rig.at(60).told()).containsExactly("6 raised silent P2 N");
        }
    }

    @Test
    void itsReadingBringsBackTheSitesOwnConditionsToo() {
        String yaml = """
                conditions:
                  gateway: {when: "tagIsNAFor('{s}/up', 5m)", each: [{s: N}]}
                  hot: {when: "tagValue('{s}/{p}/t') > 80"}
                """;
        try (rig) {
            rig.start("", yaml).session.retire(Map.of("s", "N"));
            assertThat(rig.at(10, "N/P1/t", 20).at(60).told()).containsExactly("15 raised gateway N");
        }
    }

    @Test
    void itsBoundFactBringsItBackByAChangeButNotByNewBindingsOrByGoing() {
        try (rig) {
            rig.start("", SILENT + FED.formatted("litresPerSecond"));
            Pumpset pump = new Pumpset("P1", true, 3);
            FactHandle handle = rig.drools.insert(pump);
            rig.at(0).session.retire(P1);
            reload(SILENT + FED.formatted("litresPerSecond * 2"));
            assertThat(rig.at(30).told()).isEmpty();
            rig.drools.update(handle, pump);
            rig.at(40).session.retire(P1);
            rig.drools.delete(handle);
            assertThat(rig.at(90).told()).containsExactly("36 raised silent P1", "40 cleared silent P1");
        }
    }

    @Test
    void pastTheLimitTheOldestRetirementIsForgotten() {
        rig.options.limits(Limits.defaults().with(Limit.MAX_RETIRED_DEVICES, 1));
        try (rig) {
            String both = LISTED.replace("{p: P1}", "{p: P1}, {p: P2}");
            rig.start("", both).session.retire(P1);
            rig.session.retire(Map.of("p", "P2"));
            reload(both);
            assertThat(rig.at(9).told()).containsExactly("5 raised silent P1");
        }
    }
}
