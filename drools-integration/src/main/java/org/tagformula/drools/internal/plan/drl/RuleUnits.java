package org.tagformula.drools.internal.plan.drl;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.plan.text.SourceFile;

/** Points to the recipe for rule units. Their data sources are no part of a KieSession, so the plugin cannot fill them. */
public final class RuleUnits {
    public static final String RECIPE =
            "for a rule unit, write the formula as a condition and pass its notifications to a DataStore,"
                    + " as docs/rule-units.md shows";

    private static final String NO_FORMULAE =
            "a formula in a rule unit would never fire, since the plugin works in a KieSession";

    private RuleUnits() {}

    /** Refuses a file that has both a unit and a formula. Drools could not even build it without the unit's class. */
    static void check(SourceFile file, List<DrlScanner.Found> found, List<Diagnostic> problems) {
        if (found.stream()
                .anyMatch(each -> each.kind() == DrlScanner.Kind.VERBATIM
                        || ConstraintText.looksLikeFormula(each.text().value()))) {
            found.stream()
                    .filter(each -> each.kind() == DrlScanner.Kind.UNIT)
                    .forEach(unit -> problems.add(file.error(unit.start(), unit.end(), NO_FORMULAE, RECIPE)));
        }
    }

    static void check(Collection<BuiltRule> rules, RuleFormulae.Places places, List<Diagnostic> problems) {
        Set<String> units = new HashSet<>();
        for (BuiltRule rule : rules) {
            if (rule.unit() != null && !rule.patterns().isEmpty()) {
                problems.add(places.of(rule.name(), rule.name()).error(NO_FORMULAE, RECIPE));
            } else if (rule.unit() != null && units.add(rule.unit())) {
                problems.add(places.of(rule.name(), rule.name())
                        .warning(
                                "the plugin neither reads nor fills the data sources of the rule unit " + rule.unit(),
                                RECIPE));
            } else if (rule.onCollections().stream().anyMatch(ConstraintText::looksLikeFormula)) {
                problems.add(places.of(rule.name(), rule.name())
                        .warning(
                                "this rule looks for a formula's fact in a collection, and the plugin puts it only in working memory",
                                "match it with no 'from' or OOPath; " + RECIPE));
            }
        }
    }
}
