package org.tagformula.drools.internal.kie;

import static org.tagformula.drools.internal.kie.Members.change;
import static org.tagformula.drools.internal.kie.Members.fieldsOf;
import static org.tagformula.drools.internal.kie.Members.read;
import static org.tagformula.drools.internal.kie.Members.valuesIn;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.constraint.AlphaNodeFieldConstraint;
import org.drools.base.rule.constraint.QueryNameConstraint;
import org.drools.core.common.BaseNode;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.AlphaNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.CompositeObjectSinkAdapter;
import org.drools.core.reteoo.ObjectSource;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.builder.BuildContext;
import org.drools.core.reteoo.builder.BuildUtils;
import org.drools.core.reteoo.builder.ReteooRuleBuilder;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.modelcompiler.constraints.LambdaConstraint;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.event.kiebase.BeforeKieBaseUnlockedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.tagformula.drools.internal.plan.drl.FactKind;

/**
 * Puts a {@link Guard} wherever a rulebase's network calls the application's code. An exception that reached Drools
 * would cost it the rest of a batch, and leave a join half done for ever.
 */
final class RuleGuards extends DefaultKieBaseEventListener {
    /** The types of the fields that hold code, and of those that lead to more. By name, as Drools moves them about. */
    private static final Pattern CODE = Pattern.compile("AlphaNodeFieldConstraint|Beta(NodeField)?Constraint|Timer"
            + "|EvalExpression|DataProvider|QueryArgument|TupleValueExtractor|ReadAccessor"
            + "|Accumulator|ReturnValueExpression|Function[1N]");

    private static final Pattern HOLDERS = Pattern.compile("\\w*BetaConstraints|EvalCondition|Accumulate"
            + "|ConditionalBranchEvaluator|BetaMemory|TupleMemory|(Field)?Index|IndexedValueReader");

    /** The usual tests of the plugin's own facts, which cannot throw. */
    private static final Pattern HARMLESS = Pattern.compile("(text|condition) *== *\"([^\"\\\\]|\\\\.)*+\""
            + "|!?(holds|restored|stale|acknowledged|suppressed|shelved)( *== *(true|false))?");

    private static final ClassValue<List<Field>> FIELDS_TO_GUARD = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            return fieldsOf(type).stream()
                    .filter(field -> is(CODE, field) || is(HOLDERS, field))
                    .toList();
        }
    };

    final InternalKnowledgeBase base;

    private RuleGuards(InternalKnowledgeBase base) {
        this.base = base;
    }

    /** Guards a base's present and future rules, while no edit runs. */
    static void install(KieBase base) {
        if (base.getKieBaseEventListeners().stream().noneMatch(RuleGuards.class::isInstance)) {
            RuleGuards guards = new RuleGuards((InternalKnowledgeBase) base);
            base.addEventListener(guards);
            guards.guardNewNodes();
            for (BaseNode node : guards.guardNetwork()) {
                if (node instanceof BetaNode join) {
                    // A session that has already run has built its indexes from the bare constraints.
                    guards.base
                            .getWorkingMemories()
                            .forEach(each ->
                                    guards.guardFields(each.getNodeMemories().peekNodeMemory(join), node));
                }
            }
        }
    }

    /** An edit in the classic model wires the compiled expressions of other rules anew, over their guards. */
    @Override
    public void beforeKieBaseUnlocked(BeforeKieBaseUnlockedEvent event) {
        guardNetwork();
    }

    /** Guards a node before it meets the facts that are there, and before Drools looks for an equal one to share. */
    private void guardNewNodes() {
        BuildUtils guarding = new BuildUtils() {
            @Override
            public <T extends BaseNode> T attachNode(BuildContext context, T candidate) {
                // Even a harmless one, since a bare constraint would not find itself equal to a guarded one.
                guardCode(candidate);
                T node = super.attachNode(context, candidate);
                guardNode(node);
                guardRule(context.getRule(), node);
                return node;
            }
        };
        valuesIn(base.getReteooBuilder())
                .filter(ReteooRuleBuilder.class::isInstance)
                .forEach(builder -> change(builder, "utils", stock -> {
                    valuesIn(stock).forEach(parts -> change(guarding, "componentBuilders", none -> parts));
                    return guarding;
                }));
    }

    private List<BaseNode> guardNetwork() {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<BaseNode> nodes = new ArrayList<>();
        for (TerminalNode[] ends : base.getReteooBuilder().getTerminalNodes().values()) {
            Arrays.stream(ends).filter(seen::add).forEach(end -> nodes.add((BaseNode) end));
            Arrays.stream(ends).forEach(end -> guardRule(end.getRule(), (BaseNode) end));
        }
        for (int i = 0; i < nodes.size(); i++) {
            guardNode(nodes.get(i));
            for (Field field : fieldsOf(nodes.get(i).getClass())) {
                if (read(nodes.get(i), field) instanceof BaseNode linked && seen.add(linked)) {
                    nodes.add(linked);
                }
            }
        }
        return nodes;
    }

    private void guardRule(@Nullable RuleImpl rule, BaseNode node) {
        if (rule != null && rule.isSalienceDynamic()) {
            change(rule, "salience", code -> Guard.around(code, rule, node, this));
        }
        if (rule != null && !rule.getEnabled().getClass().getSimpleName().equals("EnabledBoolean")) {
            change(rule, "enabled", code -> Guard.around(code, rule, node, this));
        }
    }

    private void guardNode(BaseNode node) {
        if (Arrays.stream(node.getAssociatedRules()).allMatch(rule -> rule != null && PluginRules.isPluginRule(rule))
                || (node instanceof AlphaNode alpha && isHarmless(alpha))) {
            change(node, "constraint", Guard::bare);
            change(node, "timer", Guard::bare);
            return;
        }
        guardCode(node);
        if (node instanceof AlphaNode alpha
                && sourceOf(alpha).getObjectSinkPropagator() instanceof CompositeObjectSinkAdapter fork) {
            // Where many rules test one field, Drools reads it once for all of them, and skips their constraints.
            Stream.of(fork.getHashedFieldIndexes(), fork.getRangeIndexedFieldIndexes())
                    .filter(Objects::nonNull)
                    .flatMap(List::stream)
                    .filter(index -> index.getIndex() == fieldTestedBy(alpha))
                    .forEach(index -> guardFields(index, node));
        }
    }

    private static boolean isHarmless(AlphaNode node) {
        Object test = Guard.bare(node.getConstraint());
        String text = test instanceof LambdaConstraint lambda
                ? lambda.getPredicateInformation().getStringConstraint()
                : test.toString();
        return test instanceof QueryNameConstraint
                || (HARMLESS.matcher(text).matches()
                        && FactKind.ofClass(
                                        node.getObjectTypeNode().getObjectType().getClassName())
                                != null);
    }

    static ObjectSource sourceOf(BaseNode alpha) {
        return (ObjectSource) Objects.requireNonNull(read(alpha, "source"));
    }

    static int fieldTestedBy(Object node) {
        return node instanceof AlphaNode alpha
                        && alpha.getConstraint() instanceof IndexableConstraint test
                        && test.getFieldExtractor() != null
                ? test.getFieldExtractor().getIndex()
                : -1;
    }

    private void guardCode(BaseNode node) {
        if (node instanceof AccumulateNode sum
                && Arrays.stream(sum.getResultConstraints()).noneMatch(Guard::isResultCheck)) {
            change(
                    node,
                    "resultConstraints",
                    tests -> Stream.concat(Stream.of(Guard.resultCheck(node, this)), Arrays.stream((Object[]) tests))
                            .toArray(AlphaNodeFieldConstraint[]::new));
        }
        guardFields(node, node);
    }

    void guardFields(@Nullable Object holder, BaseNode node) {
        if (holder == null) {
            return;
        }
        if (holder instanceof Accumulate) {
            change(holder, "groupingDeclarations", keys -> {
                Arrays.stream((Object[]) keys).forEach(key -> guardFields(key, node));
                return keys;
            });
        }
        for (Field field : FIELDS_TO_GUARD.get(holder.getClass())) {
            if (is(HOLDERS, field)) {
                guardFields(read(holder, field), node);
            } else if (read(holder, field) instanceof Object[] many) {
                Arrays.setAll(many, i -> Guard.around(many[i], holder, node, this));
            } else {
                change(holder, field.getName(), code -> Guard.around(code, holder, node, this));
            }
        }
    }

    private static boolean is(Pattern types, Field field) {
        return types.matcher(field.getType().getSimpleName().replace("[]", "")).matches();
    }
}
