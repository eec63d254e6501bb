package org.tagformula.drools.internal.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.drools.Formula;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;
import org.tagformula.drools.internal.plan.devices.ComputedTag;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;
import org.tagformula.drools.internal.plan.text.Located;

/** A formula, a condition or a computed tag, as defined now. It runs once for each device, or once if it has no placeholders. */
public sealed interface PlanEntry {
    String CONDITION = "condition ";
    String TAG = "tag ";

    /**
     * What is saved of an entry.
     *
     * @param steps the severities that its last formulae escalate to
     */
    record Saved(List<String> texts, List<Severity> steps, CompiledCondition.Lifecycle lifecycle) {}

    /** Returns the entries of a plan by key, with the computed tags first. */
    static Map<String, PlanEntry> allOf(Plan plan) {
        Map<String, PlanEntry> entries = new LinkedHashMap<>();
        Stream.<Stream<? extends PlanEntry>>of(
                        plan.conditions().tags().computed().all().stream().map(OfTag::new),
                        plan.rules().formulae().values().stream().map(OfRules::new),
                        plan.conditions().conditions().values().stream()
                                .map(condition -> new OfCondition(condition, false)))
                .flatMap(kind -> kind)
                .forEach(entry -> entries.put(entry.key(), entry));
        return entries;
    }

    /** Returns an entry with the formulae and timers that were saved: the planned one, unless it has been edited or removed since. */
    static PlanEntry asSaved(String key, Saved saved, @Nullable PlanEntry planned, FormulaCompiler compiler) {
        if (planned != null && planned.saved().equals(saved)) {
            return planned;
        }
        boolean isCondition = key.startsWith(CONDITION);
        List<Diagnostic> problems = new ArrayList<>();
        List<FormulaTemplate> formulae =
                planned != null && planned.saved().texts.equals(saved.texts)
                        ? planned.formulae()
                        : saved.texts.stream()
                                .map(text -> FormulaTemplate.compile(
                                        Located.in(key, text),
                                        compiler,
                                        new DeclaredTags(),
                                        isCondition ? ValueType.BOOLEAN : null,
                                        problems))
                                .filter(Objects::nonNull)
                                .toList();
        Diagnostics.requireNoError(problems);
        if (key.startsWith(TAG)) {
            return new OfTag(ComputedTag.of(key.substring(TAG.length()), formulae.get(0)));
        }
        if (!isCondition) {
            return new OfRules(new RuleFormulae.Named(formulae.get(0), Set.of(), Set.of(), Set.of(), Set.of()));
        }
        CompiledCondition edited = planned instanceof OfCondition of ? of.condition() : null;
        boolean sameDevices = edited != null
                && edited.when().placeholders().equals(formulae.get(0).placeholders());
        int firstStep = formulae.size() - saved.steps.size();
        return new OfCondition(
                new CompiledCondition(
                        key.substring(CONDITION.length()),
                        formulae.get(0),
                        firstStep > 1 ? formulae.get(1) : null,
                        edited == null ? Severity.WARNING : edited.severity(),
                        edited == null ? null : edited.message(),
                        sameDevices ? Objects.requireNonNull(edited).each() : List.of(),
                        IntStream.range(0, saved.steps.size())
                                .mapToObj(step -> new CompiledCondition.FormulaStep(
                                        formulae.get(firstStep + step), saved.steps.get(step)))
                                .toList(),
                        edited == null
                                ? new CompiledCondition.Lifecycle(List.of(), 0, saved.lifecycle.latch())
                                : saved.lifecycle,
                        edited == null ? null : edited.clearMessage()),
                edited == null);
    }

    /** Returns what identifies it from one edit, or one run, to the next. */
    String key();

    default Saved saved() {
        List<String> texts =
                formulae().stream().map(template -> template.formula().text()).toList();
        return this instanceof OfCondition of
                ? new Saved(
                        texts,
                        of.condition.formulaSteps().stream()
                                .map(CompiledCondition.FormulaStep::to)
                                .toList(),
                        of.condition.lifecycle())
                : new Saved(texts, List.of(), CompiledCondition.Lifecycle.PLAIN);
    }

    /** Returns the formula whose placeholders make the devices. */
    FormulaTemplate template();

    /** Returns the devices that run without a reading. */
    default List<Map<String, String>> listed() {
        return template().placeholders().isEmpty() ? List.of(Map.of()) : List.of();
    }

    /** Returns the formulae that an instance runs. */
    default List<FormulaTemplate> formulae() {
        return List.of(template());
    }

    /** Returns whether an edit to this definition may hand the earlier one's calls on to other formulae. */
    default boolean handsCallsOn(PlanEntry earlier) {
        return !runsLike(earlier);
    }

    /** Returns whether an instance of an earlier definition can keep its running formulae. */
    default boolean runsLike(PlanEntry earlier) {
        return formulae().stream()
                .map(FormulaTemplate::formula)
                .toList()
                .equals(earlier.formulae().stream()
                        .map(FormulaTemplate::formula)
                        .toList());
    }

    record OfRules(RuleFormulae.Named named) implements PlanEntry {
        @Override
        public String key() {
            return "formula " + template().formula().text();
        }

        @Override
        public FormulaTemplate template() {
            return named.template();
        }

        /** A rule that no longer names this formula may have respelled it, while other rules keep it running. */
        @Override
        public boolean handsCallsOn(PlanEntry earlier) {
            return !runsLike(earlier) || !named.rules().containsAll(((OfRules) earlier).named.rules());
        }
    }

    /** A condition. One that was {@code removed} during a downtime runs through it, but raises nothing. */
    record OfCondition(CompiledCondition condition, boolean removed) implements PlanEntry {
        @Override
        public String key() {
            return CONDITION + condition.name();
        }

        @Override
        public FormulaTemplate template() {
            return condition.when();
        }

        @Override
        public List<Map<String, String>> listed() {
            return template().placeholders().isEmpty() ? List.of(Map.of()) : condition.each();
        }

        @Override
        public List<FormulaTemplate> formulae() {
            return condition.formulae();
        }
    }

    /** A computed tag, which is started by what needs it and by what it reads, and never by a list. */
    record OfTag(ComputedTag definition) implements PlanEntry {
        @Override
        public String key() {
            return TAG + definition.spelling();
        }

        @Override
        public FormulaTemplate template() {
            return definition.template();
        }

        @Override
        public List<Map<String, String>> listed() {
            return List.of();
        }
    }

    record OfWatch(String key, FormulaTemplate template, Consumer<Formula> listener) implements PlanEntry {}
}
