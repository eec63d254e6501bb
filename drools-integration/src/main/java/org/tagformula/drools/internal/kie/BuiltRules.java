package org.tagformula.drools.internal.kie;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.drools.base.base.ClassObjectType;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.EntryPointId;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.RuleConditionElement;
import org.drools.base.rule.constraint.Constraint;
import org.drools.base.util.index.ConstraintTypeOperator;
import org.drools.modelcompiler.constraints.LambdaConstraint;
import org.drools.mvel.MVELConstraint;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.rule.Rule;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.drl.BuiltRule;
import org.tagformula.drools.internal.plan.drl.FactKind;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;

/** Describes the rules that Drools has built, in the plan's terms. */
public final class BuiltRules {
    private BuiltRules() {}

    /** Returns the application's rules and queries, in a fixed order. */
    static List<Rule> rulesOf(KieBase base) {
        return base.getKiePackages().stream()
                .filter(each -> !PluginRules.isPluginPackage(each.getName()))
                .sorted(Comparator.comparing(KiePackage::getName))
                .flatMap(each -> ((InternalKnowledgePackage) each).getRules().stream())
                .toList();
    }

    /** Compiles what it can of a rulebase's plan, and adds every problem. */
    public static Plan planOf(
            KieBase base,
            Conditions conditions,
            FormulaCompiler compiler,
            RuleFormulae.Places places,
            List<Diagnostic> problems) {
        return Plan.compile(
                conditions,
                rulesOf(base).stream().map(BuiltRules::describe).toList(),
                DroolsInternals.classLoaderOf(base),
                compiler,
                places,
                problems);
    }

    static BuiltRule describe(Rule built) {
        RuleImpl rule = (RuleImpl) built;
        List<BuiltRule.FactPattern> patterns = new ArrayList<>();
        List<String> constraints = new ArrayList<>();
        Set<String> types = new HashSet<>();
        collectPatterns(rule.getLhs(), types, patterns, constraints);
        String group = rule.getRuleFlowGroup() != null ? rule.getRuleFlowGroup() : rule.getAgendaGroup();
        return new BuiltRule(
                rule.getName(),
                group,
                rule.getAutoFocus(),
                rule.isLockOnActive(),
                rule.getTimer() != null,
                rule.isSalienceDynamic() ? 0 : rule.getSalienceValue(),
                types,
                patterns,
                constraints);
    }

    private static void collectPatterns(
            RuleConditionElement element,
            Set<String> types,
            List<BuiltRule.FactPattern> patterns,
            List<String> constraints) {
        if (element instanceof Pattern pattern && pattern.getObjectType() instanceof ClassObjectType type) {
            pattern.getConstraints()
                    .forEach(constraint -> constraints.add(describe(constraint).text()));
            types.add(type.getClassName());
            FactKind kind = FactKind.ofClass(type.getClassName());
            if (kind != null) {
                String entryPoint = pattern.getSource() instanceof EntryPointId id && !id.equals(EntryPointId.DEFAULT)
                        ? id.getEntryPointId()
                        : null;
                boolean bound =
                        pattern.getDeclarations().keySet().stream().anyMatch(name -> !name.startsWith("GENERATED_"));
                patterns.add(new BuiltRule.FactPattern(
                        kind,
                        pattern.getConstraints().stream()
                                .map(BuiltRules::describe)
                                .toList(),
                        bound,
                        entryPoint));
            }
        }
        List<? extends RuleConditionElement> nested = element.getNestedElements();
        if (nested != null) {
            nested.forEach(each -> collectPatterns(each, types, patterns, constraints));
        }
    }

    private static BuiltRule.FieldTest describe(Constraint constraint) {
        if (constraint instanceof MVELConstraint classic) {
            return new BuiltRule.FieldTest(classic.getExpression(), stringEqualTo(classic));
        }
        if (constraint instanceof LambdaConstraint executable) {
            String text = executable.getPredicateInformation().getStringConstraint();
            return text.isEmpty()
                    ? BuiltRule.FieldTest.on(
                            List.of(executable.getEvaluator().getReactiveProps()), stringEqualTo(executable))
                    : new BuiltRule.FieldTest(text, stringEqualTo(executable));
        }
        return new BuiltRule.FieldTest(constraint.toString(), null);
    }

    private static @Nullable String stringEqualTo(IndexableConstraint constraint) {
        return constraint.getConstraintType() == ConstraintTypeOperator.EQUAL
                        && constraint.getField() != null
                        && constraint.getField().getValue() instanceof String value
                ? value
                : null;
    }
}
