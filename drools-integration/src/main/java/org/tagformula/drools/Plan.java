package org.tagformula.drools;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limits;
import org.tagformula.drools.internal.DroolsInternals;
import org.tagformula.drools.internal.conditions.CompiledCondition;
import org.tagformula.drools.internal.conditions.CompiledConditions;
import org.tagformula.drools.internal.drl.BuiltRule;
import org.tagformula.drools.internal.drl.RuleFormulae;

/** Everything that a session runs: its conditions, and the formulae that its rules name. */
record Plan(CompiledConditions conditions, RuleFormulae rules) {
    /** Compiles what it can, and adds every problem. */
    static Plan compile(
            Conditions conditions,
            Collection<BuiltRule> rules,
            ClassLoader classes,
            FormulaCompiler compiler,
            RuleFormulae.Places places,
            List<Diagnostic> problems) {
        CompiledConditions compiled = CompiledConditions.compile(conditions.definitions, compiler, classes, problems);
        return new Plan(compiled, new RuleFormulae(rules, compiled, compiler, places, problems));
    }

    static Plan compile(
            Conditions conditions,
            KieBase base,
            FormulaCompiler compiler,
            RuleFormulae.Places places,
            List<Diagnostic> problems) {
        List<BuiltRule> rules = DroolsInternals.rulesOf(base).stream()
                .map(DroolsInternals::describe)
                .toList();
        return compile(conditions, rules, DroolsInternals.classLoaderOf(base), compiler, places, problems);
    }

    /** Returns the warnings in order of place, or throws all of the problems if any is an error. */
    static List<Diagnostic> accept(List<Diagnostic> problems) {
        List<Diagnostic> ordered = problems.stream()
                .distinct()
                .sorted(Comparator.comparing((Diagnostic problem) -> String.valueOf(problem.origin()))
                        .thenComparingInt(Diagnostic::start))
                .toList();
        if (ordered.stream().anyMatch(Diagnostic::isError)) {
            throw new FormulaException(ordered);
        }
        return ordered;
    }

    static FormulaCompiler compilerFor(Limits limits) {
        return limits.equals(Limits.defaults()) ? FormulaCompiler.standard() : new FormulaCompiler(limits);
    }

    /** Returns the tags that any formula reads, as it spells them. */
    Set<String> tagsRead() {
        Set<String> tags = new LinkedHashSet<>();
        rules.formulae()
                .values()
                .forEach(named -> tags.addAll(named.template().formula().tags()));
        for (CompiledCondition condition : conditions.conditions().values()) {
            Stream.of(condition.when(), condition.clearWhen())
                    .filter(Objects::nonNull)
                    .forEach(template -> tags.addAll(template.formula().tags()));
        }
        return Collections.unmodifiableSet(tags);
    }
}
