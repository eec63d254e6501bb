package org.tagformula.drools.internal.plan;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.conditions.CompiledConditions;
import org.tagformula.drools.internal.plan.conditions.Definitions;
import org.tagformula.drools.internal.plan.drl.BuiltRule;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;

/** Everything that a session runs: its conditions, and the formulae that its rules name. */
public record Plan(CompiledConditions conditions, RuleFormulae rules) {
    /** Compiles what it can, and adds every problem. */
    public static Plan compile(
            Conditions conditions,
            Collection<BuiltRule> rules,
            ClassLoader classes,
            FormulaCompiler compiler,
            RuleFormulae.Places places,
            List<Diagnostic> problems) {
        CompiledConditions compiled =
                CompiledConditions.compile(Definitions.of(conditions), compiler, classes, problems);
        Set<String> events =
                rules.stream().flatMap(rule -> rule.eventsMatched().stream()).collect(Collectors.toSet());
        compiled.bindings().forEach(binding -> binding.warnOfEvent(Definitions.of(conditions), events, problems));
        return new Plan(compiled, new RuleFormulae(rules, compiled, compiler, places, problems));
    }

    /** Returns the shared compiler, with its cache, unless a limit on formulae differs from its own. */
    public static FormulaCompiler compilerFor(Limits limits) {
        boolean standard = Stream.of(
                        Limit.MAX_FORMULA_LENGTH,
                        Limit.MAX_NESTING_DEPTH,
                        Limit.MAX_TAG_NAME_LENGTH,
                        Limit.MAX_STRING_LENGTH)
                .allMatch(limit -> limits.get(limit) == Limits.defaults().get(limit));
        return standard ? FormulaCompiler.standard() : new FormulaCompiler(limits);
    }

    public List<Footprint> footprints() {
        return PlanEntry.allOf(this).values().stream()
                .filter(entry -> !(entry instanceof PlanEntry.OfTag))
                .map(entry -> new Footprint(
                        entry.key(),
                        entry.formulae().stream()
                                .flatMap(template -> template.formula().tags().stream())
                                .distinct()
                                .toList(),
                        entry instanceof PlanEntry.OfRules of
                                ? Set.copyOf(of.named().rules())
                                : Set.of()))
                .toList();
    }
}
