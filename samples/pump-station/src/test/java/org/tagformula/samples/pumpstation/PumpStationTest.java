package org.tagformula.samples.pumpstation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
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
                        "raised low-flow for {pump=P1}",
                        "page to duty operator: The bypass has been open for an hour at 2026-03-14T12:00:00Z",
                        "2026-03-14T16:00:00Z raised hot-bearing for {pump=P2}",
                        "page to duty operator: The rising main is over its rated pressure")
                .doesNotContain("page to supervisor", "silent-meter for {pump=P1}", "fault");
    }

    @Test
    void theDataFileIsWhatTheGeneratorGives() {
        assertThat(Path.of("data/generated-day.csv")).hasContent(GeneratedDay.csv());
    }
}
