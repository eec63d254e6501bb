package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.testing.internal.Change;
import org.tagformula.testing.internal.Comparison;
import org.tagformula.testing.internal.Event;
import org.tagformula.testing.internal.Player;
import org.tagformula.testing.internal.TestCase;
import org.tagformula.testing.internal.TestFiles;
import org.tagformula.testing.internal.Timed;

class ConformanceTest {
    /** Building a rulebase is slow, so the tests of a formula share one and load their own tags into it. */
    private static final Rulebase EMPTY = Rulebase.builder().build();

    @TestFactory
    Stream<DynamicTest> timelinesPassThroughTheTopology() {
        return TestFiles.read(List.of(Path.of(System.getProperty("project.root"), "conformance"))).stream()
                .filter(test -> !test.expected().rejected())
                // A value at the first instant owes nothing to the topology, and there are thousands.
                .filter(test -> test.expected().value() == null || test.until() > 0)
                .map(test -> DynamicTest.dynamicTest(test.name(), () -> check(test)));
    }

    private static void check(TestCase test) {
        Rulebase rulebase = test.formula() != null
                ? EMPTY
                : Rulebase.builder().add(test.conditions()).build();
        FormulaStreams options = FormulaStreams.of(rulebase).acceptCommands();
        Stream.of("{site}", "{pump}", "{*device}", "{d}")
                .filter(placeholder -> rulebase.tagsRead().stream().anyMatch(tag -> tag.contains(placeholder)))
                .findFirst()
                .ifPresent(options::partitionBy);
        List<Change> changes = new ArrayList<>();
        if (test.formula() != null) {
            options.onStart = session -> {
                session.reload(test.conditions());
                session.watch(
                        test.compile(),
                        result -> Change.append(changes, test.time(result.getSince()), result.getValue()));
            };
        }
        try (Driver driver = new Driver(options, test.start())) {
            DriverPlayer player = new DriverPlayer(driver, new ArrayList<>());
            test.play(player);
            driver.at(test.instant(test.until() + 1));
            if (test.formula() == null) {
                List<Event> happened = player.events().stream()
                        .map(event -> Event.of(event, test))
                        .toList();
                agree(test.expected().events(), test.judged(happened, rulebase.conditions()));
            } else if (test.expected().changes() != null) {
                agree(test.expected().changes(), changes);
            } else {
                agree(
                        List.of(test.expected().value()),
                        List.of(new Change(
                                test.until(), changes.get(changes.size() - 1).value())));
            }
            assertThat(driver.deadLetters()).isEmpty();
        }
    }

    private record DriverPlayer(Driver driver, List<NotificationEvent> earlier) implements Player {
        @Override
        public void advanceTo(Instant time, Map<String, Object> readings) {
            driver.at(time).send(time, readings);
        }

        @Override
        public void acknowledge(String condition, Map<String, String> device) {
            driver.send(OperatorCommand.acknowledge(condition, device, null));
        }

        @Override
        public void shelve(String condition, Map<String, String> device, Instant until) {
            driver.send(OperatorCommand.shelve(condition, device, until));
        }

        @Override
        public void restart(Instant until, Map<Instant, Map<String, Object>> backlog) {
            earlier.addAll(driver.output.readValuesToList());
            driver.restart(until, backlog);
        }

        List<NotificationEvent> events() {
            return Stream.concat(earlier.stream(), driver.output.readValuesToList().stream())
                    .toList();
        }
    }

    private static <T extends Timed<T>> void agree(List<T> expected, List<T> actual) {
        Comparison comparison = Comparison.of(expected, actual);
        assertThat(comparison.agrees()).as("%s", comparison).isTrue();
    }
}
