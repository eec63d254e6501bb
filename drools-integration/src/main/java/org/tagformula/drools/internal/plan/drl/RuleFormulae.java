package org.tagformula.drools.internal.plan.drl;

import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.internal.Spelling;
import org.tagformula.core.internal.Variables;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.core.internal.program.Signature;
import org.tagformula.drools.internal.plan.conditions.CompiledConditions;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.text.Located;

/** What a rulebase's rules ask of the plugin, once it is known that each of them can fire. */
public final class RuleFormulae {
    /**
     * A formula that rules name.
     *
     * @param kinds the facts whose patterns name it
     * @param rulesOnTruth those of the rules that wait for it to hold
     * @param rulesOnName those whose pattern tests nothing of its result
     */
    public record Named(
            FormulaTemplate template,
            Set<FactKind> kinds,
            Set<String> rules,
            Set<String> rulesOnTruth,
            Set<String> rulesOnName) {}

    /** Says where a rule spells a string; for a rulebase built elsewhere, only the rule's name is known. */
    @FunctionalInterface
    public interface Places {
        Places BY_RULE_NAME = (rule, text) -> Located.in("rule \"" + rule + "\"", text);

        Located of(String rule, String text);
    }

    private final Map<String, Named> formulae = new LinkedHashMap<>();
    private final Set<TemporalFunction> functionsMatched = EnumSet.noneOf(TemporalFunction.class);
    private final CompiledConditions conditions;
    private final FormulaCompiler compiler;
    private final Places places;
    private final List<Diagnostic> problems;
    private final boolean timed;
    private boolean watchesMissingTags;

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
        RuleUnits.check(rules, places, problems);
        List<BuiltRule> onOurFacts = rules.stream()
                .filter(rule -> rule.unit() == null && !rule.patterns().isEmpty())
                .toList();
        onOurFacts.forEach(this::inspect);
        if (problems.stream().noneMatch(Diagnostic::isError)) {
            checkDeviceKeys(onOurFacts);
            onOurFacts.forEach(this::checkFactsExist);
        }
    }

    public Map<String, Named> formulae() {
        return formulae;
    }

    /** Returns the functions whose calls some rule matches as facts. */
    public Set<TemporalFunction> functionsMatched() {
        return functionsMatched;
    }

    public boolean watchesMissingTags() {
        return watchesMissingTags;
    }

    /** Returns whether any rule has a timer, and so can come due with no new fact. */
    public boolean isTimed() {
        return timed;
    }

    private void inspect(BuiltRule rule) {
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
            if (pattern.kind().isSupertype()) {
                refuse(
                        rule,
                        pattern.kind().toString(),
                        "Drools would not tell a pattern on " + pattern.kind() + " of changes",
                        "match HoldsFor, Unavailable, ChangeWindow or TemporalResult");
            }
            functionsMatched.addAll(pattern.kind().functions());
            if (pattern.kind() == FactKind.TEMPORAL_RESULT) {
                pattern.texts().forEach(constraint -> checkFunctionNames(rule, constraint));
            }
            if (pattern.kind() == FactKind.NOTIFICATION) {
                watchesMissingTags |=
                        pattern.mentions("missingTags") || pattern.watched().contains("missingTags");
                pattern.texts().forEach(constraint -> checkConditionNames(rule, constraint));
                pattern.texts().forEach(constraint -> checkSeverity(rule, constraint));
            } else {
                pattern.constraints().forEach(test -> textsIn(rule, test).forEach(text -> name(rule, pattern, text)));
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
                    constraint.hasVariable()
                            ? ConstraintText.PLAIN_FORM + "; " + Variables.FIX
                            : ConstraintText.PLAIN_FORM);
            return List.of();
        }
        return texts;
    }

    private void name(BuiltRule rule, BuiltRule.FactPattern pattern, String text) {
        Located place = places.of(rule.name(), text);

        // Checked as its author spelled it, for the positions; run as the rule spells it.
        FormulaTemplate template = FormulaTemplate.compile(place, compiler, conditions.tags(), null, problems);
        if (template == null) {
            return;
        }
        template.requireDeviceTag(place, conditions.tags(), problems);
        new PatternCheck(pattern, template, place, problems).run();
        Named named = formulae.computeIfAbsent(
                text,
                key -> new Named(
                        new FormulaTemplate(
                                compiler.compile(text, conditions.tags().forFormulae()),
                                template.patterns(),
                                template.placeholders()),
                        EnumSet.noneOf(FactKind.class),
                        new TreeSet<>(),
                        new TreeSet<>(),
                        new TreeSet<>()));
        named.kinds().add(pattern.kind());
        named.rules().add(rule.name());
        if (pattern.mentions("holds")) {
            named.rulesOnTruth().add(rule.name());
        }
        if (pattern.kind() == FactKind.FORMULA && pattern.onlyNames()) {
            named.rulesOnName().add(rule.name());
        }
    }

    private void checkConditionNames(BuiltRule rule, ConstraintText constraint) {
        Set<String> known = conditions.conditions().keySet();
        for (String name : Objects.requireNonNullElse(constraint.valuesEqualTo("condition"), List.<String>of())) {
            if (!known.contains(name)) {
                String fix = Spelling.suggestion(name, known).orElse(null);
                problems.add(places.of(rule.name(), name)
                        .warning("there is no condition named \"" + name + "\", so this never matches", fix));
            }
        }
    }

    private void checkFunctionNames(BuiltRule rule, ConstraintText constraint) {
        for (String name : Objects.requireNonNullElse(constraint.valuesEqualTo("functionName"), List.<String>of())) {
            Signature function = TemporalFunction.SIGNATURES.get(name);
            FactKind kind = function == null ? null : FactKind.of(TemporalFunction.of(function));
            if (kind != FactKind.TEMPORAL_RESULT) {
                List<String> known = FactKind.TEMPORAL_RESULT.functions().stream()
                        .map(TemporalFunction::toString)
                        .toList();
                refuse(
                        rule,
                        name,
                        "no TemporalResult has the function \"" + name + "\", so this never matches",
                        kind != null
                                ? "match " + kind
                                : Spelling.suggestion(name, known).orElse("write one of " + String.join(", ", known)));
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

    private void checkFactsExist(BuiltRule rule) {
        for (BuiltRule.FactPattern pattern : rule.patterns()) {
            if (pattern.kind() == FactKind.FORMULA && formulae.isEmpty()) {
                problems.add(places.of(rule.name(), "Formula")
                        .warning(
                                "no rule names a formula, and those of conditions are not facts, so this never matches",
                                ConstraintText.PLAIN_FORM));
            } else if (pattern.kind() == FactKind.NOTIFICATION
                    && conditions.conditions().isEmpty()
                    && !pattern.mentions("condition")) {
                problems.add(places.of(rule.name(), "Notification")
                        .warning(
                                "there are no conditions, so no notification is ever raised",
                                "add the conditions file to the rulebase, or attach with it"));
            }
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
                    String fix = Spelling.suggestion(key, known).orElse(null);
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
