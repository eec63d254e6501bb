package org.tagformula.drools.internal.kie;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.base.base.ClassObjectType;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.Collect;
import org.drools.base.rule.ConditionalBranch;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.EntryPointId;
import org.drools.base.rule.EvalCondition;
import org.drools.base.rule.Forall;
import org.drools.base.rule.From;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.QueryElement;
import org.drools.base.rule.RuleConditionElement;
import org.drools.base.rule.constraint.Constraint;
import org.drools.base.rule.constraint.XpathConstraint;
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
        List<Pattern> all = within(rule.getLhs())
                .filter(element ->
                        element instanceof Pattern pattern && pattern.getObjectType() instanceof ClassObjectType)
                .map(Pattern.class::cast)
                .toList();
        List<Pattern> ours = all.stream()
                .filter(pattern -> FactKind.ofClass(typeOf(pattern)) != null)
                .toList();
        String group = rule.getRuleFlowGroup() != null ? rule.getRuleFlowGroup() : rule.getAgendaGroup();
        return new BuiltRule(
                rule.getName(),
                rule.getRuleUnitClassName(),
                group,
                rule.getAutoFocus(),
                rule.isLockOnActive(),
                rule.getTimer() != null,
                all.stream().map(BuiltRules::typeOf).collect(Collectors.toSet()),
                all.stream()
                        .filter(pattern -> pattern.getObjectType().isEvent())
                        .map(BuiltRules::typeOf)
                        .collect(Collectors.toSet()),
                ours.stream().map(pattern -> describe(rule, pattern)).toList(),
                textsOf(all.stream().flatMap(pattern -> pattern.getConstraints().stream())),
                textsOf(all.stream().flatMap(BuiltRules::onCollections)));
    }

    /** Returns the types of the facts that a rule looks at, itself or through queries. */
    static Stream<Class<?>> typesSeenBy(Rule rule) {
        return Stream.concat(Stream.of((RuleImpl) rule), ((RuleImpl) rule).getDependingQueries().stream())
                .flatMap(each -> within(each.getLhs()))
                .flatMap(part ->
                        part instanceof Pattern pattern && pattern.getObjectType() instanceof ClassObjectType type
                                ? Stream.<Class<?>>of(type.getClassType())
                                : Stream.<Class<?>>empty());
    }

    static boolean seesPluginFacts(Rule rule) {
        return typesSeenBy(rule).anyMatch(type -> FactKind.ofClass(type.getName()) != null);
    }

    private static Stream<RuleConditionElement> within(RuleConditionElement element) {
        List<? extends RuleConditionElement> nested = element.getNestedElements();
        return Stream.concat(
                Stream.of(element),
                nested == null ? Stream.empty() : nested.stream().flatMap(BuiltRules::within));
    }

    private static String typeOf(Pattern pattern) {
        return pattern.getObjectType().getClassName();
    }

    private static List<String> textsOf(Stream<Constraint> constraints) {
        return constraints.map(constraint -> describe(constraint).text()).toList();
    }

    /** The executable model turns an OOPath into a from. */
    private static Stream<Constraint> onCollections(Pattern pattern) {
        if (pattern.getSource() instanceof From && FactKind.ofClass(typeOf(pattern)) != null) {
            return pattern.getConstraints().stream();
        }
        return pattern.getConstraints().stream()
                .flatMap(constraint ->
                        constraint instanceof XpathConstraint path ? path.getChunks().stream() : Stream.empty())
                .filter(step -> FactKind.ofClass(step.getReturnedClass().getName()) != null)
                .flatMap(step -> step.getAlphaConstraints().stream());
    }

    private static BuiltRule.FactPattern describe(RuleImpl rule, Pattern pattern) {
        Set<String> names = pattern.getDeclarations().keySet();
        return new BuiltRule.FactPattern(
                Objects.requireNonNull(FactKind.ofClass(typeOf(pattern))),
                pattern.getConstraints().stream().map(BuiltRules::describe).toList(),
                Set.copyOf(pattern.getListenedProperties()),
                names.stream().anyMatch(name -> !name.startsWith("GENERATED_")),
                rule.isQuery()
                        || within(rule.getLhs())
                                .anyMatch(other -> !other.equals(pattern) && uses(other, pattern, names)),
                pattern.getSource() instanceof EntryPointId id && !id.equals(EntryPointId.DEFAULT)
                        ? id.getEntryPointId()
                        : null);
    }

    /** Returns whether a part of a rule's conditions gathers a pattern's facts, or reads what it binds. */
    private static boolean uses(RuleConditionElement part, Pattern pattern, Set<String> names) {
        Stream<Declaration[]> read = Stream.empty();
        if (part instanceof Accumulate || part instanceof Collect || part instanceof Forall) {
            return within(part).anyMatch(pattern::equals);
        } else if (part instanceof Pattern other) {
            read = other.getConstraints().stream().map(Constraint::getRequiredDeclarations);
        } else if (part instanceof EvalCondition eval) {
            read = Stream.<Declaration[]>of(eval.getRequiredDeclarations());
        } else if (part instanceof ConditionalBranch) {
            return true;
        } else if (part instanceof From from) {
            read = Stream.<Declaration[]>of(from.getDataProvider().getRequiredDeclarations());
        } else if (part instanceof QueryElement call) {
            read = Stream.<Declaration[]>of(call.getRequiredDeclarations());
        }
        return read.filter(Objects::nonNull)
                .flatMap(Arrays::stream)
                .anyMatch(each -> each != null && names.contains(each.getIdentifier()));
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
