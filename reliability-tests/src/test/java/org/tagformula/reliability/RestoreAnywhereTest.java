package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.kie.api.KieBase;
import org.tagformula.drools.Formula;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;
import org.tagformula.testing.internal.Action;
import org.tagformula.testing.internal.Change;
import org.tagformula.testing.internal.Comparison;
import org.tagformula.testing.internal.Event;
import org.tagformula.testing.internal.Simulation;
import org.tagformula.testing.internal.TestCase;
import org.tagformula.testing.internal.TestFiles;

/** Crashes each conformance timeline at every reading and around every change, and holds it to the unbroken run. */
class RestoreAnywhereTest {
    private static final long SEED = Long.getLong("restore.seed", 1);
    /** The share of the cases in the random-* files that runs, as the seed picks it; 1 runs them all. */
    private static final long ONE_IN = Long.getLong("restore.oneIn", 10);
    /** Each case's session runs all the formulae of its batch, so a batch is small. */
    private static final int BATCH = 8;

    private static final List<TestCase> CASES =
            TestFiles.read(List.of(Path.of(System.getProperty("project.root"), "conformance")));

    private enum Breaks {
        NONE,
        /** It crashes at every point, and starts again there. */
        EVERYWHERE,
        /** It crashes at some points, and is down until the next reading. */
        WITH_DOWNTIME
    }

    /** What a run saw, less the matches that are marked as restored. */
    private record Seen(List<Change> results, List<NotificationEvent> events) {}

    @TestFactory
    Stream<DynamicTest> formulae() {
        List<TestCase> cases = CASES.stream()
                .filter(test -> test.formula() != null && !test.expected().rejected() && test.until() > 0)
                .filter(test -> !isRandom(test) || Math.floorMod(test.line() + SEED, ONE_IN) == 0)
                .toList();
        assertThat(cases).hasSizeGreaterThan(20);
        // One case's declarations could refuse another's formula. Only within a random file do the tags' types agree.
        Map<Object, List<TestCase>> groups = cases.stream()
                .collect(Collectors.groupingBy(
                        test -> isRandom(test) ? test.file() : test.conditions(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return groups.values().stream()
                .flatMap(group -> IntStream.iterate(0, from -> from < group.size(), from -> from + BATCH)
                        .mapToObj(from -> group.subList(from, Math.min(group.size(), from + BATCH))))
                .flatMap(batch -> {
                    String drl = batch.stream().map(RestoreAnywhereTest::rule).collect(Collectors.joining());
                    KieBase rules =
                            Rulebase.builder().add("cases.drl", drl).build().kieBase();
                    return batch.stream().map(test -> DynamicTest.dynamicTest(test.name(), () -> check(test, rules)));
                });
    }

    @TestFactory
    Stream<DynamicTest> notifications() {
        List<TestCase> cases =
                CASES.stream().filter(test -> test.expected().events() != null).toList();
        assertThat(cases).isNotEmpty();
        return cases.stream()
                .map(test -> DynamicTest.dynamicTest(test.name(), () -> check(test, Simulation.noRules())));
    }

    private static boolean isRandom(TestCase test) {
        return test.file().getFileName().toString().startsWith("random-");
    }

    private static String nameOf(TestCase test) {
        return test.file().getFileName() + ":" + test.line();
    }

    /** A rule that binds the value fires at each change of it. */
    private static String rule(TestCase test) {
        return "rule \"%s\" when $f : org.tagformula.drools.Formula(text == \"%s\", $v : value) then end\n"
                .formatted(
                        nameOf(test),
                        test.formula().value().replaceAll("[\\\\\"]", "\\\\$0").replace("\n", "\\n"));
    }

    private static void check(TestCase test, KieBase rules) {
        Seen unbroken = run(test, rules, Breaks.NONE);
        if (test.expected().changes() != null) {
            List<Change> changes = new ArrayList<>();
            unbroken.results().forEach(result -> Change.append(changes, result.at(), result.value()));
            assertThat(Comparison.of(test.expected().changes(), changes)).matches(Comparison::agrees);
        }
        if (test.expected().events() != null) {
            assertThat(Comparison.of(
                            test.expected().events(),
                            unbroken.events().stream()
                                    .map(event -> Event.of(event, test))
                                    .toList()))
                    .matches(Comparison::agrees);
        }
        assertThat(run(test, rules, Breaks.EVERYWHERE)).as(nameOf(test)).isEqualTo(unbroken);
        // Reminders that are missed in a downtime come as one.
        if (test.conditions().conditions().stream()
                .allMatch(condition -> condition.remindEvery().isEmpty())) {
            assertThat(run(test, rules, Breaks.WITH_DOWNTIME)).as(nameOf(test)).isEqualTo(unbroken);
        }
    }

    private static NavigableSet<Long> inputTimes(TestCase test) {
        NavigableSet<Long> times = new TreeSet<>(test.readings().keySet());
        test.actions().forEach(action -> times.add(action.at()));
        return times;
    }

    /** The test's own restarts are left out, since these runs have theirs. */
    private static void act(Action action, TestCase test, FormulaSession session) {
        if (action instanceof Action.Shelve shelve) {
            session.shelve(shelve.condition(), shelve.device(), test.instant(shelve.until()));
        } else if (action instanceof Action.Acknowledge answer) {
            session.notifications().stream()
                    .filter(raised -> raised.getCondition().equals(answer.condition())
                            && raised.getDevice().equals(answer.device()))
                    .forEach(raised -> session.acknowledge(raised.getId()));
        }
    }

    private static NavigableSet<Long> points(TestCase test, Random random) {
        NavigableSet<Long> points = inputTimes(test);
        Stream.of(test.expected().changes(), test.expected().events())
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .forEach(change -> points.addAll(List.of(change.at() - 1, change.at())));
        random.longs(3, 0, test.until() + 1).forEach(points::add);
        points.add(test.until());
        return points.subSet(0L, true, test.until(), true);
    }

    private static Seen run(TestCase test, KieBase rules, Breaks breaks) {
        Random random = new Random(SEED * 100_000 + test.line());
        Seen seen = new Seen(new ArrayList<>(), new ArrayList<>());
        MemoryStore store = new MemoryStore(Map.of());
        Simulation running = null;
        Set<Long> inputs = inputTimes(test);
        long reached = 0;
        for (long point : points(test, random)) {
            if (running == null) {
                if (breaks == Breaks.WITH_DOWNTIME && !inputs.contains(point) && point < test.until()) {
                    continue;
                }
                running = start(test, rules, store, breaks == Breaks.EVERYWHERE ? reached : point, seen);
            }
            running.session().advanceTo(test.instant(point), test.readings().getOrDefault(point, Map.of()));
            for (Action action : test.actions()) {
                if (action.at() == point) {
                    act(action, test, running.session());
                }
            }
            reached = point;
            if (point == test.until()
                    || breaks == Breaks.EVERYWHERE
                    || (breaks == Breaks.WITH_DOWNTIME && random.nextInt(3) == 0)) {
                // Copied first: a crash has no last save.
                store = new MemoryStore(store.records);
                running.close();
                running = null;
            }
        }
        seen.events()
                .sort(Comparator.comparing(NotificationEvent::time).thenComparing(NotificationEvent::notificationId));
        return seen;
    }

    private static Simulation start(TestCase test, KieBase rules, StateStore store, long time, Seen seen) {
        SessionBuilder options = TagFormula.session()
                .stateStore(store)
                .saveInterval(Duration.ZERO)
                .onFault(fault -> {})
                .onNotification(seen.events()::add);
        String rule = nameOf(test);
        return new Simulation(rules, test.conditions(), test.instant(time), options, firing -> {
            Formula fact = (Formula) firing.facts().get(0);
            if (firing.rule().equals(rule)) {
                Change result = new Change(test.time(fact.getSince()), fact.getValue());
                List<Change> results = seen.results();
                // A restored match is only left out if it is the last result again, with the same time.
                if (!fact.isRestored()
                        || !results.get(results.size() - 1).accepts(result)
                        || results.get(results.size() - 1).at() != result.at()) {
                    results.add(result);
                }
            }
        });
    }
}
