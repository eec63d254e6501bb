package org.tagformula.drools.internal.kie;

import java.lang.invoke.VarHandle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.drools.base.base.ValueType;
import org.drools.base.base.field.ObjectFieldImpl;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.reteoo.BaseTuple;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.accessor.Accumulator;
import org.drools.base.rule.accessor.ReadAccessor;
import org.drools.base.rule.accessor.TupleValueExtractor;
import org.drools.base.rule.constraint.AlphaNodeFieldConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.base.util.index.ConstraintTypeOperator;
import org.drools.core.WorkingMemoryEntryPoint;
import org.drools.core.common.BaseNode;
import org.drools.core.common.BetaConstraints;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.AlphaNode;
import org.drools.core.reteoo.CompositeObjectSinkAdapter.FieldIndex;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Stands in for one piece of a rule's code in a node's network, and answers "no match" where that code throws. */
final class Guard implements InvocationHandler {
    /** Marks a guarded object, and lets Java serialize the bare one in its place. */
    public interface Guarded {
        Object writeReplace();
    }

    /** Takes the place of a value that could not be worked out, and equals no other. */
    private static final class Failed {
        final Throwable cause;

        Failed(Throwable cause) {
            this.cause = cause;
        }
    }

    private static final String RESULT_CHECK = "the result has not failed";

    private final Object code;
    private final Object holder;
    private final BaseNode node;
    private final RuleGuards guards;
    /** Set if the code reads a join's key that Drools would convert. */
    private final @Nullable ValueType convertsTo;

    private Guard(Object code, Object holder, BaseNode node, RuleGuards guards) {
        this.code = code;
        this.holder = holder;
        this.node = node;
        this.guards = guards;
        this.convertsTo = Objects.equals(Members.read(holder, "requiresCoercion"), true)
                        && code.equals(Members.read(holder, "leftExtractor"))
                ? typeOfKey(Members.call(holder, "getRightExtractor"))
                : null;
    }

    private static ValueType typeOfKey(Object reader) {
        return reader instanceof ReadAccessor ofFact
                ? ofFact.getValueType()
                : ((TupleValueExtractor) reader).getValueType();
    }

    static Object around(Object code, Object holder, BaseNode node, RuleGuards guards) {
        if (code instanceof Guarded) {
            return code;
        }
        // A constraint is of both kinds, which before Drools 10 no proxy can be: their cloneIfInUse methods clash.
        String otherKind = holder instanceof BetaConstraints ? "AlphaNodeFieldConstraint" : "BetaNodeFieldConstraint";
        return proxy(
                new Guard(code, holder, node, guards),
                Stream.<Class<?>>iterate(code.getClass(), Objects::nonNull, Class::getSuperclass)
                        .flatMap(type -> Arrays.stream(type.getInterfaces()))
                        .filter(type -> !type.getSimpleName().equals(otherKind)));
    }

    /** Makes a constraint that rejects, and reports, an accumulate's result if a part of it or its key has failed. */
    static Object resultCheck(BaseNode node, RuleGuards guards) {
        return proxy(new Guard(RESULT_CHECK, node, node, guards), Stream.of(AlphaNodeFieldConstraint.class));
    }

    static boolean isResultCheck(Object constraint) {
        return RESULT_CHECK.equals(bare(constraint));
    }

    static Object bare(Object code) {
        return code instanceof Guarded guarded ? guarded.writeReplace() : code;
    }

    private static Object proxy(InvocationHandler handler, Stream<Class<?>> types) {
        Object proxy = Proxy.newProxyInstance(
                Guard.class.getClassLoader(),
                Stream.concat(types.filter(type -> Modifier.isPublic(type.getModifiers())), Stream.of(Guarded.class))
                        .distinct()
                        .toArray(Class<?>[]::new),
                handler);
        // A session that is firing may pick it up at once.
        VarHandle.releaseFence();
        return proxy;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
        try {
            return switch (method.getName()) {
                case "writeReplace" -> code;
                case "equals", "mergeEvaluationContext" ->
                    method.invoke(code, Arrays.stream(args).map(Guard::bare).toArray());
                case "getFieldIndex" -> {
                    Object reader = method.invoke(code);
                    guards.guardFields(reader, node);
                    yield reader;
                }
                case "getResults" -> {
                    // An iterator can throw too.
                    List<Object> results = new ArrayList<>();
                    ((Iterator<?>) method.invoke(code, args)).forEachRemaining(results::add);
                    yield results.iterator();
                }
                case "isAllowed" ->
                    code instanceof String ? checkResult((FactHandle) args[0]) : method.invoke(code, args);
                case "init", "accumulate", "tryReverse", "getResult" -> accumulate(method, args);
                case "getValue" -> key(method.invoke(code, args));
                default -> method.invoke(code, args);
            };
        } catch (InvocationTargetException e) {
            return instead(method, args == null ? new Object[0] : args, Objects.requireNonNull(e.getCause()));
        } catch (RuntimeException | Error e) {
            return instead(method, args, e);
        }
    }

    private static boolean checkResult(FactHandle result) throws InvocationTargetException {
        for (Object part : result.getObject() instanceof Object[] parts ? parts : new Object[] {result.getObject()}) {
            if (part instanceof Failed failed) {
                throw new InvocationTargetException(failed.cause);
            }
        }
        return true;
    }

    /** The second argument of each step is the running total, and the fifth of a reversal is what the fact added. */
    private @Nullable Object accumulate(Method method, Object[] args) throws ReflectiveOperationException {
        if (method.getName().equals("tryReverse") && (args[1] instanceof Failed || args[4] instanceof Failed)) {
            // False has Drools add up the other facts afresh, which it cannot do for a group.
            return ((AccumulateNode) node).getAccumulate().isGroupBy();
        }
        if (args[1] instanceof Failed && method.getName().equals("init")) {
            args[1] = ((Accumulator) code).createContext();
        }
        return args[1] instanceof Failed ? args[1] : method.invoke(code, args);
    }

    private @Nullable Object instead(Method method, Object[] args, Throwable failure) throws Throwable {
        Failed failed = new Failed(failure);
        String name = method.getName();
        if (holder instanceof Accumulate && name.matches("createContext|init|getResult|apply|evaluate")) {
            return name.equals("evaluate") ? new ObjectFieldImpl(failed) : failed;
        }
        KieSession session = sessions(args).findFirst().orElse(null);
        if (session == null || isApplicationsQuery(session) || !RuleTurns.caught(session, ruleNames(), failure)) {
            throw failure;
        }
        Class<?> type = method.getReturnType();
        return switch (type.getSimpleName()) {
            case "boolean" -> false;
            case "int" -> 0;
            case "Iterator" -> Collections.emptyIterator();
            case "Trigger" -> proxy((trigger, nextTime, none) -> null, Stream.of(type));
            default -> key(failed);
        };
    }

    /** Converts an index's key before Drools does, as that can throw too. A query's argument may have failed. */
    private @Nullable Object key(@Nullable Object value) {
        if (value instanceof Failed) {
            return needsComparableKey() ? null : value;
        }
        return convertsTo == null ? value : convertsTo.coerce(value);
    }

    /** An index that sorts or converts its keys can take null, but no foreign object. */
    private boolean needsComparableKey() {
        return convertsTo != null
                || (holder instanceof FieldIndex index && index.isRangeIndexed())
                || (isIndexOfJoin()
                        && ConstraintTypeOperator.getType(((Constraint[]) Members.call(node, "getConstraints"))[0])
                                != ConstraintTypeOperator.EQUAL);
    }

    private boolean isIndexOfJoin() {
        return Members.read(holder, "leftExtractor") != null;
    }

    private Stream<KieSession> sessions(Object[] args) {
        if (holder instanceof FieldIndex || (isIndexOfJoin() && code instanceof ReadAccessor)) {
            // Drools passes nothing but the fact: to a join's index, before Drools 10.
            return guards.base.getKieSessions().stream()
                    .filter(session -> session.getEntryPoints().stream()
                            .anyMatch(entry -> entry.getFactHandle(args[args.length - 1]) != null))
                    .map(KieSession.class::cast);
        }
        return Arrays.stream(args).flatMap(Guard::sessionsBehind);
    }

    private static Stream<KieSession> sessionsBehind(@Nullable Object value) {
        if (value instanceof ContextEntry) {
            return Members.valuesIn(value).flatMap(Guard::sessionsBehind);
        }
        if (value instanceof BaseTuple tuple) {
            return Stream.concat(sessionsBehind(tuple.getFactHandle()), sessionsBehind(tuple.getParent()));
        }
        if (value instanceof FactHandle) {
            // The handle of a computed value has no entry point, and throws if asked for its session.
            return Members.valuesIn(value)
                    .filter(WorkingMemoryEntryPoint.class::isInstance)
                    .flatMap(entry -> sessionsBehind(((WorkingMemoryEntryPoint) entry).getReteEvaluator()));
        }
        return value instanceof KieSession session ? Stream.of(session) : Stream.empty();
    }

    /** A test of one fact runs as the fact arrives, in a batch with others, so it never counts as the query's. */
    private boolean isApplicationsQuery(KieSession session) {
        return !(node instanceof AlphaNode)
                && rules().allMatch(rule -> ((RuleImpl) rule).isQuery())
                && !((InternalWorkingMemory) session).getAgenda().isFiring()
                && StackWalker.getInstance()
                        .walk(frames -> frames.anyMatch(
                                frame -> frame.getMethodName().matches("getQueryResults|openLiveQuery")));
    }

    private List<String> ruleNames() {
        return rules().map(Rule::getName).distinct().sorted().toList();
    }

    private Stream<Rule> rules() {
        if (holder instanceof FieldIndex index) {
            return Arrays.stream(RuleGuards.sourceOf(node).getSinks())
                    .filter(sibling -> RuleGuards.fieldTestedBy(sibling) == index.getIndex())
                    .flatMap(sibling -> Arrays.stream(sibling.getAssociatedRules()));
        }
        return holder instanceof Rule rule
                ? Stream.of(rule)
                : Arrays.stream(node.getAssociatedRules()).filter(Objects::nonNull);
    }
}
