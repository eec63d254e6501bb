package org.tagformula.drools;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.plan.Footprint;
import org.tagformula.drools.internal.plan.conditions.CompiledConditions;
import org.tagformula.drools.internal.plan.conditions.Definitions;
import org.tagformula.drools.internal.plan.drl.BuiltRule;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;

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
        CompiledConditions compiled =
                CompiledConditions.compile(Definitions.of(conditions), compiler, classes, problems);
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

    /** Returns the shared compiler, with its cache, unless a limit on formulae differs from its own. */
    static FormulaCompiler compilerFor(Limits limits) {
        boolean standard = Stream.of(
                        Limit.MAX_FORMULA_LENGTH,
                        Limit.MAX_NESTING_DEPTH,
                        Limit.MAX_TAG_NAME_LENGTH,
                        Limit.MAX_STRING_LENGTH)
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
