package org.tagformula.testing;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.testing.internal.Change;
import org.tagformula.testing.internal.Comparison;
import org.tagformula.testing.internal.Event;
import org.tagformula.testing.internal.SessionPlayer;
import org.tagformula.testing.internal.Simulation;
import org.tagformula.testing.internal.TestCase;

/** Runs each test on a session of its own, and builds each set of rule files once. */
final class Runner {
    private static final int MOST_NOTES = 10;

    private final ClassLoader classes;
    private final Consumer<KieSession> preparation;
    private final Consumer<Diagnostic> warningListener;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Map<List<Path>, Rulebase> built = new ConcurrentHashMap<>();

    Runner(ClassLoader classes, Consumer<KieSession> preparation, Consumer<Diagnostic> warningListener) {
        this.classes = classes;
        this.preparation = preparation;
        this.warningListener = warningListener;
    }

    Optional<TestFailure> run(TestCase test) {
        try {
            return new Run(test).judge();
        } catch (FormulaException e) {
            return test.expected().rejected()
                    ? Optional.empty()
                    : Optional.of(new TestFailure(e.getMessage(), "accepted", "rejected"));
        } catch (UncheckedIOException e) {
            return Optional.of(new TestFailure(String.valueOf(e.getMessage()), "readable rules", "unreadable rules"));
        }
    }

    private Rulebase rulebase(TestCase test) {
        return test.conditions().equals(Conditions.NONE)
                ? built.computeIfAbsent(test.rules(), paths -> build(test))
                : build(test);
    }

    private Rulebase build(TestCase test) {
        Rulebase.Builder builder = Rulebase.builder().classLoader(classes).onWarning(this::warnOnce);
        test.rules().forEach(builder::add);
        return builder.add(test.conditions()).build();
    }

    private void warnOnce(Diagnostic warning) {
        if (warned.add(warning.toString())) {
            warningListener.accept(warning);
        }
    }

    /** What one test saw. */
    private final class Run {
        private final TestCase test;
        private final List<Change> changes = new ArrayList<>();
        private final List<Event> events = new ArrayList<>();
        /** Faults and errors, which are shown only if the test fails. */
        private final List<String> notes = new ArrayList<>();

        private Conditions conditions;
        private boolean broken;

        Run(TestCase test) {
            this.test = test;
            this.conditions = test.conditions();
        }

        Optional<TestFailure> judge() {
            CompiledFormula formula = test.formula() == null ? null : test.compile();
            try (SessionPlayer player = start()) {
                if (test.expected().rejected()) {
                    return Optional.of(
                            new TestFailure("expected it to be rejected, but it compiles", "rejected", "accepted"));
                }
                if (formula != null) {
                    player.simulation().session().watch(formula, result -> {
                        long now = test.time(result.getSince());
                        Change.append(changes, now, result.getValue());
                        if (result.getError() != null) {
                            note("at " + Comparison.time(now) + " the result is an error, which counts as null");
                        }
                    });
                }
                player.simulation().notes().forEach(this::note);
                test.play(player);
                String breakdown = player.simulation().breakdown();
                if (breakdown != null) {
                    return Optional.of(new TestFailure(breakdown + footnotes(), "an end", "a breakdown"));
                }
            }
            return verdict();
        }

        private SessionPlayer start() {
            SessionBuilder options = TagFormula.session()
                    .onNotification(event -> events.add(Event.of(event, test)))
                    .onFault(fault -> {
                        // The first exception fails the test, so it is shown however many notes came before it.
                        if (fault.cause() != null && !broken) {
                            broken = true;
                            notes.add(0, fault.message());
                        } else {
                            note(fault.message());
                        }
                    });
            KieBase rules;
            if (test.rules().isEmpty()) {
                rules = Simulation.noRules();
                options.onWarning(Runner.this::warnOnce);
            } else {
                Rulebase rulebase = rulebase(test);
                rules = rulebase.kieBase();
                conditions = rulebase.conditions();
                // Its build has told of its warnings.
                options.onWarning(warning -> {}).prepare(preparation);
            }
            return new SessionPlayer(
                    test,
                    options,
                    time -> new Simulation(
                            rules, conditions, time, options, firing -> events.add(Event.of(firing, test))),
                    this::note);
        }

        private void note(String note) {
            if (notes.size() < MOST_NOTES && !notes.contains(note)) {
                notes.add(note);
            }
        }

        private String footnotes() {
            return notes.stream().map(note -> "\nnote: " + note).collect(Collectors.joining());
        }

        private Optional<TestFailure> verdict() {
            TestCase.Expected expected = test.expected();
            List<Comparison> comparisons = new ArrayList<>();
            if (expected.changes() != null) {
                comparisons.add(Comparison.of(expected.changes(), changes));
            }
            if (expected.value() != null) {
                Change last =
                        new Change(test.until(), changes.get(changes.size() - 1).value());
                comparisons.add(Comparison.of(List.of(expected.value()), List.of(last)));
            }
            comparisons.add(Comparison.of(
                    Objects.requireNonNullElse(expected.events(), List.of()), test.judged(events, conditions)));
            Optional<Comparison> differing =
                    comparisons.stream().filter(each -> !each.agrees()).findFirst();
            if (differing.isEmpty()) {
                return broken
                        ? Optional.of(new TestFailure(
                                "the events are as expected, but something threw" + footnotes(),
                                "no exception",
                                notes.get(0)))
                        : Optional.empty();
            }
            Comparison first = differing.get();
            return Optional.of(new TestFailure(first + footnotes(), first.expected(), first.actual()));
        }
    }
}
