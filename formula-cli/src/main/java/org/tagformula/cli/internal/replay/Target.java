package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.definition.KieDefinition;
import org.kie.api.definition.rule.Rule;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.TagSpec;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Notification;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.plan.Footprint;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.testing.internal.Simulation;

/**
 * What is replayed: a rulebase, or a lone formula on an empty one. A tuning runs many formulae side by side.
 *
 * @param tags the tags that its formulae read, by their spelling there; a computed tag's inputs stand in its place
 */
public record Target(
        KieBase rules,
        Conditions conditions,
        List<CompiledFormula> formulae,
        Map<String, TagPattern> tags,
        List<Footprint> footprints,
        ComputedTags computed,
        boolean rulesSeeNotifications) {

    public static Target of(Rulebase rulebase) {
        return new Target(
                rulebase.kieBase(),
                rulebase.conditions(),
                List.of(),
                patterns(rulebase.tagsRead()),
                BuiltRulebase.of(rulebase).footprints(),
                BuiltRulebase.of(rulebase).computed(),
                BuiltRulebase.of(rulebase).described().stream()
                        .flatMap(rule -> rule.typesMatched().stream())
                        .anyMatch(Set.of(Notification.class.getName(), Object.class.getName())::contains));
    }

    /** Takes braces as placeholders, unless the data has a tag of that very name or they could not be one. */
    public static Target of(CompiledFormula formula, Collection<String> available) {
        Map<String, TagPattern> tags = new LinkedHashMap<>();
        formula.tags().forEach(tag -> tags.put(tag, TagPattern.literal(tag)));
        boolean literal = formula.tags().stream()
                .anyMatch(tag -> tag.matches("(?s).*[{}].*") && (available.contains(tag) || !TagPattern.isValid(tag)));
        return new Target(
                Simulation.noRules(),
                Conditions.NONE,
                List.of(formula),
                literal ? tags : patterns(formula.tags()),
                List.of(),
                new ComputedTags(),
                false);
    }

    /** Returns it with other conditions and lone formulae, which read no further tags. */
    public Target with(Conditions others, List<CompiledFormula> lone) {
        return new Target(rules, others, lone, tags, footprints, computed, rulesSeeNotifications);
    }

    private static Map<String, TagPattern> patterns(Collection<String> spellings) {
        Map<String, TagPattern> patterns = new LinkedHashMap<>();
        spellings.forEach(spelling -> patterns.put(spelling, TagPattern.parse(spelling)));
        return patterns;
    }

    /** Returns what is declared of a tag in the data. A computed tag's type says nothing of a column that is left out. */
    public TagSpec declared(String tag) {
        return computed.find(tag) == null ? conditions.tags().of(tag) : TagSpec.UNDECLARED;
    }

    /** Returns the pattern of a tag as a formula spells it. */
    public TagPattern pattern(String spelling) {
        return Objects.requireNonNullElseGet(tags.get(spelling), () -> TagPattern.parse(spelling));
    }

    /** Returns whether each tag is named just as the formulae spell it. */
    public boolean isLiteral() {
        return tags.entrySet().stream()
                .allMatch(tag -> tag.getValue().placeholders().isEmpty()
                        && tag.getValue().fill(Map.of()).equals(tag.getKey()));
    }

    /** Returns the names of the user's rules. */
    public List<String> ruleNames() {
        return rules.getKiePackages().stream()
                .flatMap(each -> each.getRules().stream())
                .filter(rule ->
                        rule.getKnowledgeType() == KieDefinition.KnowledgeType.RULE && !TagFormula.isPluginRule(rule))
                .map(Rule::getName)
                .sorted()
                .toList();
    }

    List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        formulae.forEach(each -> subjects.add(new Subject(Subject.Type.FORMULA, each.text())));
        conditions.conditions().forEach(each -> subjects.add(new Subject(Subject.Type.CONDITION, each.name())));
        ruleNames().forEach(name -> subjects.add(new Subject(Subject.Type.RULE, name)));
        return subjects;
    }
}
