package org.tagformula.drools.internal.drl;

import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.TemporalFunction;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.internal.conditions.CompiledConditions;
import org.tagformula.drools.internal.devices.FormulaTemplate;
import org.tagformula.drools.internal.text.Located;

/** What a rulebase's rules ask of the plugin, once it is known that each of them can fire. */
public final class RuleFormulae {
    /**
     * A formula that rules name.
     *
     * @param kinds the facts whose patterns name it
     * @param rulesOnTruth those of the rules that wait for it to hold
     */
    public record Named(FormulaTemplate template, Set<FactKind> kinds, Set<String> rules, Set<String> rulesOnTruth) {}

    /** Says where a rule spells a string; for a rulebase built elsewhere, only the rule's name is known. */
    @FunctionalInterface
    public interface Places {
        Places BY_RULE_NAME = (rule, text) -> Located.in("rule \"" + rule + "\"", text);

        Located of(String rule, String text);
    }

    private final Map<String, Named> formulae = new LinkedHashMap<>();
    private final Set<TemporalFunction> functionsMatched = EnumSet.noneOf(TemporalFunction.class);
    private final Set<String> groups = new TreeSet<>();
    private final CompiledConditions conditions;
    private final FormulaCompiler compiler;
    private final Places places;
    private final List<Diagnostic> problems;
    private final boolean timed;

    /** Inspects the rules, and adds every problem. */
    public RuleFormulae(
            Collection<BuiltRule> rules,
            CompiledConditions conditions,
            FormulaCompiler compiler,
            Places places,
            List<Diagnostic> problems) {
        this.conditions = conditions;
        this.compiler = compiler;
        this.places = places;
        this.problems = problems;
        this.timed = rules.stream().anyMatch(BuiltRule::timed);
        List<BuiltRule> onOurFacts =
                rules.stream().filter(rule -> !rule.patterns().isEmpty()).toList();
        onOurFacts.forEach(this::inspect);
        if (problems.stream().noneMatch(Diagnostic::isError)) {
            checkDeviceKeys(onOurFacts);
        }
    }

    public Map<String, Named> formulae() {
        return formulae;
    }

    /** Returns the functions whose calls some rule matches as facts. */
    public Set<TemporalFunction> functionsMatched() {
        return functionsMatched;
    }

    /** Returns the agenda and ruleflow groups that match the plugin's facts and wait to be given the focus. */
    public Set<String> groups() {
        return groups;
    }

    /** Returns whether any rule has a timer, and so can come due with no new fact. */
    public boolean isTimed() {
        return timed;
    }

    private void inspect(BuiltRule rule) {
        if (!rule.group().equals("MAIN") && !rule.autoFocus()) {
            groups.add(rule.group());
        }
        if (rule.lockOnActive()) {
            refuse(
                    rule,
                    "lock-on-active",
                    "lock-on-active hides every change that the plugin makes while the rule's group has the focus",
                    "use no-loop");
        }
        for (BuiltRule.FactPattern pattern : rule.patterns()) {
            if (pattern.entryPoint() != null) {
                refuse(
                        rule,
                        pattern.entryPoint(),
                        pattern.kind() + " facts are never in a named entry point",
                        "remove 'from entry-point'");
            }
            if (pattern.kind().function() != null) {
                functionsMatched.add(pattern.kind().function());
            }
            List<ConstraintText> constraints = pattern.constraints().stream()
                    .map(test -> new ConstraintText(test.text()))
                    .toList();
            if (pattern.kind() == FactKind.NOTIFICATION) {
                constraints.forEach(constraint -> checkConditionNames(rule, constraint));
                constraints.forEach(constraint -> checkSeverity(rule, constraint));
            } else {
                pattern.constraints()
                        .forEach(test -> textsIn(rule, test).forEach(text -> name(rule, pattern, constraints, text)));
            }
        }
    }

    private List<String> textsIn(BuiltRule rule, BuiltRule.FieldTest test) {
        ConstraintText constraint = new ConstraintText(test.text());
        if (test.equalTo() != null && test.text().matches("(?s)\\s*(this\\.)?text\\s*==.*")) {
            return List.of(test.equalTo());
        }
        List<String> texts = constraint.valuesEqualTo("text");
        if (texts == null
                || (texts.isEmpty() && constraint.strings().stream().anyMatch(ConstraintText::looksLikeFormula))) {
            String place = constraint.strings().stream().findFirst().orElse(test.text());
            refuse(
                    rule,
                    place,
                    "the plugin cannot tell which formula to run from: " + test.text(),
                    ConstraintText.PLAIN_FORM);
            return List.of();
        }
        return texts;
    }

    private void name(BuiltRule rule, BuiltRule.FactPattern pattern, List<ConstraintText> constraints, String text) {
        Located place = places.of(rule.name(), text);

        // Checked as its author spelled it, for the positions; run as the rule spells it.
        FormulaTemplate template = FormulaTemplate.compile(place, compiler, conditions.tags(), null, problems);
        if (template == null) {
            return;
        }
        template.requireDeviceTag(place, problems);
        checkUse(pattern, constraints, template, place);
        Named named = formulae.computeIfAbsent(
                text,
                key -> new Named(
                        new FormulaTemplate(
                                compiler.compile(text, conditions.tags().forFormulae()),
                                template.patterns(),
                                template.placeholders()),
                        EnumSet.noneOf(FactKind.class),
                        new TreeSet<>(),
                        new TreeSet<>()));
        named.kinds().add(pattern.kind());
        named.rules().add(rule.name());
        if (testsHolds(constraints)) {
            named.rulesOnTruth().add(rule.name());
        }
    }

    private void checkUse(
            BuiltRule.FactPattern pattern, List<ConstraintText> constraints, FormulaTemplate template, Located place) {
        CompiledFormula formula = template.formula();
        TemporalFunction function = pattern.kind().function();
        boolean testsHolds = testsHolds(constraints);
        if (function != null && !formula.soleCall().equals(Optional.of(function))) {
            problems.add(place.error(
                    "the text of a " + pattern.kind() + " is one " + function + " call, with nothing around it", null));
        } else if (function == null && testsHolds && !formula.resultTypes().contains(ValueType.BOOLEAN)) {
            problems.add(place.error(
                    "this formula's result is not a boolean, so it never holds",
                    "compare it with something, or match Formula(text == \"...\", value != null)"));
        } else if (function == null
                && !testsHolds
                && constraints.size() == 1
                && !pattern.bound()
                && formula.resultTypes().equals(Set.of(ValueType.BOOLEAN))) {
            problems.add(place.warning(
                    "this pattern matches whether the formula is true or not", "add ', holds' after the text"));
        }
        constraints.stream()
                .flatMap(constraint -> constraint.keysOf("device").stream())
                .filter(key -> !template.placeholders().contains(key))
                .forEach(key -> problems.add(place.error(
                        "the pattern tests device[\"" + key + "\"], but the formula has no {" + key + "}", null)));
    }

    private static boolean testsHolds(List<ConstraintText> constraints) {
        return constraints.stream().anyMatch(constraint -> constraint.mentions("holds"));
    }

    private void checkConditionNames(BuiltRule rule, ConstraintText constraint) {
        Set<String> known = conditions.conditions().keySet();
        for (String name : Objects.requireNonNullElse(constraint.valuesEqualTo("condition"), List.<String>of())) {
            if (!known.contains(name)) {
                String fix = Spelling.nearest(name, known)
                        .map(near -> "did you mean \"" + near + "\"?")
                        .orElse(null);
                problems.add(places.of(rule.name(), name)
                        .warning("there is no condition named \"" + name + "\", so this never matches", fix));
            }
        }
    }

    private void checkSeverity(BuiltRule rule, ConstraintText constraint) {
        for (String name : constraint.stringsComparedWith("severity")) {
            refuse(
                    rule,
                    name,
                    "in DRL a severity is an enum constant, which equals no string",
                    "write Severity." + name.toUpperCase(Locale.ROOT));
        }
    }

    /** Warns of a key that no device has, whether a rule tests it on a notification or in a join. */
    private void checkDeviceKeys(List<BuiltRule> rules) {
        Set<String> known = new TreeSet<>();
        formulae.values().forEach(named -> known.addAll(named.template().placeholders()));
        conditions
                .conditions()
                .values()
                .forEach(condition -> known.addAll(condition.when().placeholders()));
        for (BuiltRule rule : rules) {
            for (String key : rule.deviceKeys()) {
                if (!known.contains(key)) {
                    String fix = Spelling.nearest(key, known)
                            .map(near -> "did you mean \"" + near + "\"?")
                            .orElse(null);
                    problems.add(places.of(rule.name(), key)
                            .warning(
                                    "no formula or condition has a placeholder {" + key + "}, so device[\"" + key
                                            + "\"] is always null",
                                    fix));
                }
            }
        }
    }

    private void refuse(BuiltRule rule, String near, String message, String fix) {
        problems.add(places.of(rule.name(), near).error(message, fix));
    }
}
