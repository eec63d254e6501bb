package org.tagformula.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Formula;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.testing.internal.Change;
import org.tagformula.testing.internal.Comparison;
import org.tagformula.testing.internal.Firing;
import org.tagformula.testing.internal.SessionPlayer;
import org.tagformula.testing.internal.Simulation;
import org.tagformula.testing.internal.TestCase;
import org.tagformula.testing.internal.TestFiles;

class ConformanceTest {
    private static final Path FOLDER = Path.of(System.getProperty("project.root"), "conformance");
    /** Each case's session runs all the formulae of its batch, so a batch is small. */
    private static final int BATCH = 40;
    /** DRL is slow to build, so only one in so many of the random cases becomes a rule; 1 runs them all. */
    private static final int ONE_IN = Integer.getInteger("conformance.oneIn", 5);

    @TestFactory
    Stream<DynamicNode> everyFile() {
        return JUnitRuleTests.in(FOLDER.toString());
    }

    private static List<TestCase> formulaCases(boolean rejected) {
        return TestFiles.read(List.of(FOLDER)).stream()
                .filter(test -> test.formula() != null && test.expected().rejected() == rejected)
                .toList();
    }

    /** Spells a case as a stock pattern. A rule that binds the value fires at each change of it. */
    private static String rule(int number, TestCase test) {
        String literal = test.formula()
                .value()
                .replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("\t", "\\t");
        return "rule \"%d\" when $f : org.tagformula.drools.Formula(text == \"%s\", $v : value) then end\n"
                .formatted(number, literal);
    }

    @TestFactory
    Stream<DynamicTest> formulaeAsDrlRules() {
        List<TestCase> cases = formulaCases(false);
        assertThat(cases).hasSizeGreaterThan(2000);
        return IntStream.range(0, cases.size())
                .filter(i -> i % ONE_IN == 0 || !isRandom(cases.get(i)))
                .mapToObj(cases::get)
                .collect(Collectors.groupingBy(ConformanceTest::group, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(group -> IntStream.iterate(0, from -> from < group.size(), from -> from + BATCH)
                        .mapToObj(from -> group.subList(from, Math.min(group.size(), from + BATCH))))
                .map(batch -> DynamicTest.dynamicTest(
                        "from " + batch.get(0).file().getFileName() + ":"
                                + batch.get(0).line(),
                        () -> runAsRules(batch)));
    }

    /** One case's declarations could refuse another's formula. Only within a random file do the tags' types agree. */
    private static Object group(TestCase test) {
        return isRandom(test) ? test.file() : test.conditions();
    }

    private static boolean isRandom(TestCase test) {
        return test.file().getFileName().toString().startsWith("random-");
    }

    private static void runAsRules(List<TestCase> batch) {
        String drl = IntStream.range(0, batch.size())
                .mapToObj(i -> rule(i, batch.get(i)))
                .collect(Collectors.joining());
        Rulebase rules = Rulebase.builder().add("cases.drl", drl).build();
        for (int i = 0; i < batch.size(); i++) {
            TestCase test = batch.get(i);
            Map<String, List<Change>> seen = new HashMap<>();
            SessionBuilder options = TagFormula.session();
            Consumer<Firing> onFiring = firing -> Change.append(
                    seen.computeIfAbsent(firing.rule(), rule -> new ArrayList<>()),
                    test.time(firing.time()),
                    ((Formula) firing.facts().get(0)).getValue());
            try (SessionPlayer player = new SessionPlayer(
                    test,
                    options,
                    time -> new Simulation(rules.kieBase(), test.conditions(), time, options, onFiring),
                    note -> {})) {
                test.play(player);
            }
            List<Change> changes = seen.get(String.valueOf(i));
            assertThat(changes).as(test.name()).isNotEmpty();
            Comparison comparison = test.expected().changes() != null
                    ? Comparison.of(test.expected().changes(), changes)
                    : Comparison.of(
                            List.of(test.expected().value()),
                            List.of(new Change(
                                    test.until(),
                                    changes.get(changes.size() - 1).value())));
            assertThat(comparison.agrees())
                    .as("%s%n%s", test.name(), comparison)
                    .isTrue();
        }
    }

    @Test
    void everyRejectedFormulaFailsTheBuildOfItsRule() {
        List<TestCase> cases = formulaCases(true);
        assertThat(cases).isNotEmpty();
        cases.stream().collect(Collectors.groupingBy(TestCase::conditions)).forEach((tags, batch) -> {
            String drl = IntStream.range(0, batch.size())
                    .mapToObj(i -> rule(i, batch.get(i)))
                    .collect(Collectors.joining());
            FormulaException refusal = catchThrowableOfType(
                    FormulaException.class,
                    Rulebase.builder().add("cases.drl", drl).add(tags)::build);
            List<Diagnostic> errors =
                    refusal.diagnostics().stream().filter(Diagnostic::isError).toList();
            // A mistake among a case's tags is in its own file, and such a case is alone in its batch.
            if (batch.size() > 1
                    || !errors.get(0).origin().equals(batch.get(0).file().toString())) {
                assertThat(errors)
                        .extracting(Diagnostic::line)
                        .containsAll(
                                IntStream.rangeClosed(1, batch.size()).boxed().toList());
            }
        });
    }
}
