package org.tagformula.drools;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.internal.DroolsInternals;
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

    /** Returns the shared compiler, with its cache, unless a limit on formulae differs from its own. */
    static FormulaCompiler compilerFor(Limits limits) {
        boolean standard = Stream.of(
                        Limit.FORMULA_LENGTH, Limit.NESTING_DEPTH, Limit.TAG_NAME_LENGTH, Limit.STRING_LENGTH)
                .allMatch(limit -> limits.get(limit) == Limits.defaults().get(limit));
        return standard ? FormulaCompiler.standard() : new FormulaCompiler(limits);
    }

    List<Footprint> footprints() {
        return Family.allOf(this).values().stream()
                .map(family -> new Footprint(
                        family.key(),
                        family.formulae().stream()
                                .flatMap(template -> template.formula().tags().stream())
                                .distinct()
                                .toList(),
                        family instanceof Family.OfRules of
                                ? Set.copyOf(of.named().rules())
                                : Set.of()))
                .toList();
    }
}
