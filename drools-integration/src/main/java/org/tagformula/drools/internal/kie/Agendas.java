package org.tagformula.drools.internal.kie;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.drools.core.common.InternalAgenda;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.PropagationContext;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.Tuple;
import org.drools.core.time.impl.PseudoClockScheduler;
import org.drools.kiesession.agenda.DefaultAgenda;
import org.drools.kiesession.entrypoints.NamedEntryPoint;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;

/** What a session's agenda is doing, which Drools' public API does not tell. */
public final class Agendas {
    private static final Field STATE_MACHINE;
    private static final Method STATE;
    private static final Field LOCK;
    private static final Method IS_LOCKED;
    private static final long LONGEST_CHANGE_NANOS = 20_000_000;

    static {
        try {
            STATE_MACHINE = DefaultAgenda.class.getDeclaredField("executionStateMachine");
            STATE = STATE_MACHINE.getType().getMethod("getCurrentState");
            STATE_MACHINE.setAccessible(true);
            STATE.setAccessible(true);
            LOCK = NamedEntryPoint.class.getDeclaredField("lock");
            IS_LOCKED = LOCK.getType().getMethod("isLocked");
            LOCK.setAccessible(true);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the plugin does not know this version of Drools", e);
        }
    }

    private Agendas() {}

    /** Returns whether a call to fire a session's rules would neither wait nor leave them to another thread. */
    public static boolean isIdle(KieSession session) {
        return state(session).equals("INACTIVE");
    }

    /** Returns whether the application has inserted, changed or focused anything that it has not fired to the end. */
    public static boolean hasUnfiredWork(KieSession session) {
        InternalAgenda agenda = ((InternalWorkingMemory) session).getAgenda();
        return agenda.hasPendingPropagations()
                || agenda.peekNextRule() != null
                || !agenda.getFocusName().equals("MAIN");
    }

    /** Returns whether a session is idle, disposed of, or waiting inside {@code fireUntilHalt}. */
    static boolean isAtRest(KieSession session) {
        String state = state(session);
        return state.startsWith("INACTIVE") || state.equals("DISPOSED");
    }

    /** Returns whether the rules are firing in a call that returns when they are at rest, unlike {@code fireUntilHalt}. */
    public static boolean isInFireAllRules(KieSession session) {
        return state(session).equals("FIRING_ALL_RULES");
    }

    /** Returns whether the focus is being set by a call from outside the rules: not by a consequence or {@code auto-focus}. */
    public static boolean isFocusSetFromOutside() {
        List<String> stack = StackWalker.getInstance()
                .walk(frames -> frames.map(frame -> frame.getClassName() + "." + frame.getMethodName())
                        .toList());
        return stack.stream().anyMatch(name -> name.contains("$SetFocusAction."))
                && stack.stream()
                        .noneMatch(name -> name.contains(".RuleExecutor.") || name.endsWith(".AgendaHook.nextFocus"));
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

    /** Returns a number above that of every change to working memory so far, and below that of every later one. */
    static long nextChangeNumber(KieSession session) {
        return ((InternalWorkingMemory) session).getNextPropagationIdCounter();
    }

    /** Returns the number of the change that made a match. */
    static long changeNumberOf(Match match) {
        PropagationContext cause = ((Tuple<?>) match).findMostRecentPropagationContext();
        return cause == null ? 0 : cause.getPropagationNumber();
    }

    /** Returns the name of the rule whose left-hand side threw, if that is what happened. */
    static @Nullable String ruleBeingEvaluated(KieSession session, Throwable failure) {
        RuleAgendaItem next = ((InternalWorkingMemory) session).getAgenda().peekNextRule();
        boolean evaluating = Arrays.stream(failure.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("evaluateNetworkIfDirty"));
        return next != null && evaluating ? next.getRule().getName() : null;
    }

    /** Has a firing that is under way, or waiting inside {@code fireUntilHalt}, go round once more. */
    public static void wake(KieSession session) {
        if (isFiring(session)) {
            session.submit(drools -> {});
        }
    }

    /** Has a firing that is under way go round before it looks at another rule. */
    static void interrupt(KieSession session) {
        ((InternalWorkingMemory) session).getAgenda().haltGroupEvaluation();
        wake(session);
    }

    /**
     * Waits a moment for another thread's deletion, which reaches the rules before it reaches listeners. It takes no lock,
     * whose holder may be waiting for this firing to run a query; anything newly queued shows that it is past that gap.
     */
    static void awaitChange(KieSession session) {
        InternalWorkingMemory memory = (InternalWorkingMemory) session;
        try {
            Object lock = LOCK.get(memory.getDefaultEntryPoint());
            long start = System.nanoTime();
            while ((Boolean) IS_LOCKED.invoke(lock)
                    && !memory.getAgenda().hasPendingPropagations()
                    && System.nanoTime() - start < LONGEST_CHANGE_NANOS) {
                Thread.onSpinWait();
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns whether the caller is a consequence, or a listener that is told of its firing. */
    static boolean isInConsequence(KieSession session) {
        return !isIdle(session)
                && StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getMethodName().equals("fireActivation")));
    }

    public static boolean isFiring(KieSession session) {
        return ((InternalWorkingMemory) session).getAgenda().isFiring();
    }

    public static boolean isAlive(KieSession session) {
        return ((InternalWorkingMemory) session).getAgenda().isAlive();
    }

    /** Returns the milliseconds until a pseudo clock's next timer, or a negative number if it has none. */
    public static long millisToNextTimer(KieSession session) {
        return session.<PseudoClockScheduler>getSessionClock().getTimeToNextJob();
    }
}
