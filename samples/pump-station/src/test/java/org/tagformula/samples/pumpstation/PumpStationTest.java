package org.tagformula.samples.pumpstation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;
import org.tagformula.testing.JUnitRuleTests;

class PumpStationTest {
    @TestFactory
    Stream<DynamicNode> rules() {
        return JUnitRuleTests.in("tests");
    }

    @Test
    void theOperatorsActionsChangeWhoIsTold() {
        List<String> log = new ArrayList<>();
        PumpStation.run(Path.of("rules"), log::add);
        assertThat(String.join("\n", log))
                .contains(
                        "raised weak-pump for {pump=P1}",
                        "raised low-flow for {pump=P1}",
                        "page to duty operator: The bypass has been open for an hour at 2026-03-14T12:00:00Z",
                        "2026-03-14T16:00:00Z raised hot-bearing for {pump=P2}",
                        "page to duty operator: The rising main is over its rated pressure")
                .doesNotContain("page to supervisor", "silent-meter for {pump=P1}", "weak-pump for {pump=P2}", "fault");
    }

    @Test
    void restartsNeitherRepeatAPageNorLoseOne(@TempDir Path state) {
        Rulebase rules = Rulebase.builder().add(Path.of("rules")).build();
        List<String> pages = new ArrayList<>();
        BiConsumer<String, String> pager = (person, text) -> pages.add(text);
        Instant now = GeneratedDay.START;
        // The first restart comes before the escalation and the bypass are due, and the second after them.
        for (int minutes : new int[] {10, 120, 120}) {
            try (FormulaSession session = TagFormula.session()
                    .pseudoClock(now)
                    .stateStore(StateStore.directory(state))
                    .prepare(drools -> drools.setGlobal("pager", pager))
                    .start(rules)) {
                for (int minute = 0; minute < minutes; minute++) {
                    session.accept(Map.of("P1/pumping", true, "P1/flow", 2, "bypassFlow", 12));
                    session.accept(Map.of("pressure1", 9, "pressure2", 9, "pressure3", 9));
                    session.advance(Duration.ofMinutes(1));
                }
                now = session.now();
            }
        }
        assertThat(pages)
                .containsExactlyInAnyOrder(
                        "A level gauge gives no value",
                        "The rising main is over its rated pressure",
                        "Unanswered for 30 minutes: P1 delivers only 2.0 l/s",
                        "The bypass has been open for an hour at " + GeneratedDay.START.plus(Duration.ofHours(1)));
    }

    @Test
    void theDataFileIsWhatTheGeneratorGives() {
        assertThat(Path.of("data/generated-day.csv")).hasContent(GeneratedDay.csv());
    }
}
