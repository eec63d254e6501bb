package org.tagformula.drools.internal.kie;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.drools.base.base.ClassObjectType;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.EntryPointId;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.RuleConditionElement;
import org.drools.base.rule.constraint.Constraint;
import org.drools.base.util.index.ConstraintTypeOperator;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.PropagationContext;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.AlphaTerminalNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.Tuple;
import org.drools.core.rule.consequence.InternalMatch;
import org.drools.core.time.impl.PseudoClockScheduler;
import org.drools.drl.extensions.DecisionTableFactory;
import org.drools.kiesession.agenda.DefaultAgenda;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.model.codegen.ExecutableModelProject;
import org.drools.modelcompiler.constraints.LambdaConstraint;
import org.drools.mvel.MVELConstraint;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.rule.Rule;
import org.kie.api.io.Resource;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;
import org.kie.internal.builder.DecisionTableConfiguration;
import org.kie.internal.builder.DecisionTableInputType;
import org.kie.internal.builder.KnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilderFactory;
import org.kie.internal.event.rule.RuleEventListener;
import org.kie.internal.event.rule.RuleEventManager;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.drl.BuiltRule;
import org.tagformula.drools.internal.plan.drl.FactKind;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;

/** The small uses of Drools beyond its public API. */
public final class DroolsInternals {
    private static final Field STATE_MACHINE;
    private static final Method STATE;

    static {
        try {
            STATE_MACHINE = DefaultAgenda.class.getDeclaredField("executionStateMachine");
            STATE = STATE_MACHINE.getType().getMethod("getCurrentState");
            STATE_MACHINE.setAccessible(true);
            STATE.setAccessible(true);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the plugin does not know this version of Drools", e);
        }
    }

    private DroolsInternals() {}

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
                rulesOf(base).stream().map(DroolsInternals::describe).toList(),
                classLoaderOf(base),
                compiler,
                places,
                problems);
    }

    static BuiltRule describe(Rule built) {
        RuleImpl rule = (RuleImpl) built;
        List<BuiltRule.FactPattern> patterns = new ArrayList<>();
        List<String> constraints = new ArrayList<>();
        collectPatterns(rule.getLhs(), patterns, constraints);
        String group = rule.getRuleFlowGroup() != null ? rule.getRuleFlowGroup() : rule.getAgendaGroup();
        return new BuiltRule(
                rule.getName(),
                group,
                rule.getAutoFocus(),
                rule.isLockOnActive(),
                rule.getTimer() != null,
                rule.isSalienceDynamic() ? 0 : rule.getSalienceValue(),
                patterns,
                constraints);
    }

    private static void collectPatterns(
            RuleConditionElement element, List<BuiltRule.FactPattern> patterns, List<String> constraints) {
        if (element instanceof Pattern pattern && pattern.getObjectType() instanceof ClassObjectType type) {
            pattern.getConstraints()
                    .forEach(constraint -> constraints.add(describe(constraint).text()));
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
                                .map(DroolsInternals::describe)
                                .toList(),
                        bound,
                        entryPoint));
            }
        }
        List<? extends RuleConditionElement> nested = element.getNestedElements();
        if (nested != null) {
            nested.forEach(each -> collectPatterns(each, patterns, constraints));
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

    /** Compiles DRL texts and adds them to a rulebase that may already have sessions. */
    static void addRules(KieBase base, List<String> texts) {
        KnowledgeBuilder builder = KnowledgeBuilderFactory.newKnowledgeBuilder(
                KnowledgeBuilderFactory.newKnowledgeBuilderConfiguration(null, DroolsInternals.class.getClassLoader()));
        for (String text : texts) {
            builder.add(
                    KieServices.get()
                            .getResources()
                            .newByteArrayResource(text.getBytes(StandardCharsets.UTF_8), "UTF-8"),
                    ResourceType.DRL);
        }
        if (builder.hasErrors()) {
            throw new IllegalStateException("the plugin's own rules do not compile: " + builder.getErrors());
        }
        ((InternalKnowledgeBase) base).addPackages(builder.getKnowledgePackages());
        // An update of an executable model's classes fails on a package's type that the new version does not have.
        betweenFirings(
                base,
                () -> builder.getKnowledgePackages()
                        .forEach(each -> ((InternalKnowledgeBase) base)
                                .getPackage(each.getName())
                                .getTypeDeclarations()
                                .clear()));
    }

    /** Returns the DRL that a decision table stands for, or null if Drools' decision table module is absent. */
    public static @Nullable String drlOfTable(Resource table, boolean csv) {
        if (DecisionTableFactory.getDecisionTableProvider() == null) {
            return null;
        }
        DecisionTableConfiguration configuration = KnowledgeBuilderFactory.newDecisionTableConfiguration();
        configuration.setInputType(csv ? DecisionTableInputType.CSV : DecisionTableInputType.XLS);
        return DecisionTableFactory.loadFromResource(table, configuration);
    }

    public static KieBuilder buildExecutableModel(KieBuilder builder) {
        return builder.buildAll(ExecutableModelProject.class);
    }

    /** Returns the loader that knows the application's classes and the types that its DRL declares. */
    public static ClassLoader classLoaderOf(KieBase base) {
        return ((InternalKnowledgeBase) base).getRootClassLoader();
    }

    /** Returns whether a session of a rulebase was made with no agenda groups, so that it could not take the next's. */
    public static boolean lacksGroupsOf(KieBase base, KieBase next) {
        return ((InternalKnowledgeBase) next).hasMultipleAgendaGroups()
                && !((InternalKnowledgeBase) base).hasMultipleAgendaGroups()
                && !base.getKieSessions().isEmpty();
    }

    public static boolean isStream(KieBase base) {
        return ((InternalKnowledgeBase) base).getRuleBaseConfiguration().getEventProcessingMode()
                == EventProcessingOption.STREAM;
    }

    /**
     * Works round a leak in Drools 10.2: when an update ends a match of a rule with one pattern, the match stays on the
     * rule's dormant list for ever, because only a delete marks it as deleted. Each episode of an alarm would leave one.
     *
     * @return what undoes this
     */
    public static Runnable freeEndedMatches(KieSession session) {
        RuleEventListener listener = new RuleEventListener() {
            @Override
            public void onDeleteMatch(Match match) {
                if (match instanceof RuleTerminalNodeLeftTuple tuple
                        && tuple.getStagedType() == Tuple.NONE
                        && isListed(tuple)
                        && tuple.getTerminalNode().getLeftTupleSource() instanceof AlphaTerminalNode) {
                    tuple.setStagedType(Tuple.DELETE);
                }
            }
        };
        ((RuleEventManager) session).addEventListener(listener);
        return () -> ((RuleEventManager) session).removeEventListener(listener);
    }

    /** Returns whether a match is on its rule's active or dormant list; one that no-loop held back is on neither. */
    private static boolean isListed(RuleTerminalNodeLeftTuple tuple) {
        return tuple.getMemory() != null
                || tuple.getPrevious() != null
                || (tuple.getRuleAgendaItem() != null
                        && Objects.equals(
                                tuple.getRuleAgendaItem()
                                        .getRuleExecutor()
                                        .getDormantMatches()
                                        .getFirst(),
                                tuple));
    }

    static void betweenEdits(KieBase base, Runnable action) {
        ((InternalKnowledgeBase) base).readLock();
        try {
            action.run();
        } finally {
            ((InternalKnowledgeBase) base).readUnlock();
        }
    }

    /** Runs an edit while no session of the rulebase can fire: now, or else when the current firing ends. */
    static void betweenFirings(KieBase base, Runnable edit) {
        ((InternalKnowledgeBase) base).enqueueModification(edit);
    }

    /** Returns whether a call to fire a session's rules would neither wait nor leave them to another thread. */
    public static boolean isIdle(KieSession session) {
        return state(session).equals("INACTIVE");
    }

    /** Returns whether a session is idle, disposed of, or waiting inside {@code fireUntilHalt}. */
    static boolean isAtRest(KieSession session) {
        String state = state(session);
        return state.startsWith("INACTIVE") || state.equals("DISPOSED");
    }

    /** Returns whether the thread is inside {@code fireUntilHalt}. */
    static boolean isFiringUntilHalt() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("fireUntilHalt")));
    }

    private static String state(KieSession session) {
        try {
            return ((InternalWorkingMemory) session).getAgenda() instanceof DefaultAgenda agenda
                    ? STATE.invoke(STATE_MACHINE.get(agenda)).toString()
                    : "INACTIVE";
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Puts a match's rule back on the agenda. {@code Agenda.clear()} drops a waiting rule so that it never returns. */
    static void requeueRuleOf(Match match) {
        RuleAgendaItem item = ((InternalMatch) match).getRuleAgendaItem();
        if (item.isQueued()
                && item.isRuleInUse()
                && !item.getAgendaGroup().getActivations().contains(item)) {
            item.getAgendaGroup().add(item);
        }
    }

    static boolean hasUnseenChanges(KieSession session) {
        return ((InternalWorkingMemory) session).getAgenda().hasPendingPropagations();
    }

    /** Returns a number above that of every change to working memory so far, and below that of every later one. */
    static long nextChangeNumber(KieSession session) {
        return ((InternalWorkingMemory) session).getNextPropagationIdCounter();
    }

    /** Returns the number of the change that made a match. */
    static long changeNumberOf(Match match) {
        PropagationContext cause = ((InternalMatch) match).getTuple().findMostRecentPropagationContext();
        return cause == null ? 0 : cause.getPropagationNumber();
    }

    /** Returns the name of the rule whose left-hand side threw, if that is what happened. */
    static @Nullable String ruleBeingEvaluated(KieSession session, Throwable failure) {
        RuleAgendaItem next = ((InternalWorkingMemory) session).getAgenda().peekNextRule();
        boolean evaluating = Arrays.stream(failure.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("evaluateNetworkIfDirty"));
        return next != null && evaluating ? next.getRule().getName() : null;
    }

    public static boolean isFiring(KieSession session) {
        return ((InternalWorkingMemory) session).getAgenda().isFiring();
    }

    public static boolean isAlive(KieSession session) {
        return ((InternalWorkingMemory) session).getAgenda().isAlive();
    }

    /** Returns why a session's configuration cannot work with the plugin, or null if it can. */
    public static @Nullable String unsuitable(KieSession session) {
        if (!(session instanceof InternalWorkingMemory memory)) {
            return "it is a wrapper, such as a persistent session; attach to the session that it wraps";
        }
        if (memory.getRuleSessionConfiguration().isDirectFiring()) {
            return "direct firing ignores salience, on which the order of instants depends";
        }
        if (((InternalKnowledgeBase) session.getKieBase())
                .getRuleBaseConfiguration()
                .isParallelExecution()) {
            return "fully parallel execution fires rules in no fixed order, so they could miss an instant";
        }
        return memory.getRuleSessionConfiguration().isThreadSafe()
                ? null
                : "it is not thread-safe, which readings and timers need";
    }

    /** Returns the milliseconds until a pseudo clock's next timer, or a negative number if it has none. */
    public static long millisToNextTimer(KieSession session) {
        return session.<PseudoClockScheduler>getSessionClock().getTimeToNextJob();
    }
}
