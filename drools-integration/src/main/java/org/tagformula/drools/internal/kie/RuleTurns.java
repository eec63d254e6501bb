package org.tagformula.drools.internal.kie;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.AgendaGroupPoppedEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieRuntime;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.ConsequenceException;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.plan.drl.BuiltRule;

/**
 * Decides when the session has its turn among the application's rules: ahead of each, to take news, and after them all,
 * to end an instant. Unless a method says otherwise, it is for the thread that fires the rules.
 */
public final class RuleTurns extends DefaultAgendaEventListener implements AgendaHook.Listener {
    /** The session, as the agenda calls it. */
    public interface Taker {
        /** Applies what is due, unless an instant is still shown. Returns whether it has shown rules anything. */
        boolean beforeRules();

        void beforeFiring();

        void afterFiring();

        /** Returns whether it has done anything. */
        boolean atRest();

        void firingEnded(boolean rested);

        /** Called, before the next begins, if a call to fire has ended with what a consequence threw. */
        void forgetFiring();

        /** Called when a rule's left-hand side has thrown, which then counts as not matching. */
        void onRuleFailure(String fault, Throwable failure);

        void beforeMarshalling();

        void sessionReset();
    }

    private static final long NOT_CUT_SHORT = Long.MAX_VALUE;

    public final WorkingMemory memory;
    private final KieSession session;
    private final Taker taker;
    private final AgendaHook hook;
    private final Reactions reactions;
    private final InsertedReadings readings;
    private final ExpiredEvents expired;
    private Audience audience = Audience.among(List.of());
    /** The groups that must see every instant, and have had the focus since the session last rested. */
    private final Deque<String> groupsToRefocus = new ArrayDeque<>();

    private boolean inInstant;
    /** Whether what follows from the instant belongs to its time, as it does unless the instant only restores. */
    private boolean reactedTo;
    /** Whether the rule that is firing follows from the instant. */
    private boolean following;
    /** The number of the next change when a firing was cut short within an instant. */
    private long cutShortAt = NOT_CUT_SHORT;

    private boolean leftRulesOfInstant;
    /** A thread can find itself in these two only by its own doing, so others may read them unguarded. */
    private @Nullable Thread firing;

    private @Nullable Thread reacting;
    private @Nullable String firingRule;
    private final Set<List<String>> failedRules = new HashSet<>();

    public RuleTurns(
            KieSession session, Taker taker, Consumer<Object> markRestored, BiConsumer<String, Throwable> faults) {
        this.memory = new WorkingMemory(session, markRestored, faults);
        this.session = session;
        this.taker = taker;
        this.hook = new AgendaHook(session, this);
        this.reactions = new Reactions(session, () -> isFiringHere() && inInstant && (firingRule == null || following));
        this.expired = new ExpiredEvents(session);
        this.readings = new InsertedReadings(session);
    }

    /** Returns a session's, or null if the plugin is not attached to it. */
    public static @Nullable RuleTurns of(KieRuntime session) {
        return (RuleTurns) AgendaHook.listenerOf(session);
    }

    /** Takes the failure of some rules' left-hand side, and returns whether the plugin is attached to deal with it. */
    static boolean caught(KieSession session, List<String> rules, Throwable failure) {
        RuleTurns turns = of(session);
        if (turns != null && turns.failedRules.add(rules)) {
            Throwable cause = failure.getCause() == null ? failure : failure.getCause();
            turns.taker.onRuleFailure(
                    "the 'when' part of rule \"" + String.join("\", \"", rules) + "\" failed: " + cause, failure);
        }
        return turns != null;
    }

    public void start() {
        session.addEventListener(this);
        List.of(memory, reactions).forEach(session::addEventListener);
        readings.start();
        hook.install();
    }

    public void stop() {
        hook.remove();
        List.of(memory, reactions, readings).forEach(session::removeEventListener);
        session.removeEventListener(this);
    }

    public void follow(List<BuiltRule> rules) {
        audience = Audience.among(rules);
    }

    /** Returns whether any rule can see the plugin's facts. If none can, an instant need not wait for them. */
    public boolean hasAudience() {
        return audience.exists();
    }

    /** Returns whether a rule on the plugin's facts waits for a firing, its timer having run out. Any thread may call this. */
    public boolean hasTimerDue() {
        return audience.timed() && hook.hasTimerDue();
    }

    /** Returns whether the caller is a consequence or a listener of the present firing. Any thread may call this. */
    public boolean isFiringHere() {
        return Thread.currentThread().equals(firing) && Agendas.isFiring(session);
    }

    /** Returns whether the caller is a consequence or a listener that the instant which is shown has caused. */
    public boolean isReacting() {
        return Thread.currentThread().equals(reacting) && Agendas.isFiring(session);
    }

    public void beginInstant(boolean reactedTo) {
        this.reactedTo = reactedTo;
        inInstant = true;
        failedRules.clear();
        if (audience.named()) {
            expired.remove();
        }
        reactions.begin();
        while (!groupsToRefocus.isEmpty()) {
            session.getAgenda().getAgendaGroup(groupsToRefocus.removeLast()).setFocus();
        }
    }

    /** Runs the listeners of an instant, whose turn is then over. */
    public void endInstant(Runnable listeners) {
        reacting = reactedTo ? Thread.currentThread() : null;
        listeners.run();
        memory.markSeen();
        reacting = null;
        inInstant = false;
    }

    /**
     * Returns, once, whether the application has gone on to other work from a firing that it cut short, where no rule
     * that the instant concerns was left waiting. One that halts at the end of each request never lets the rules rest.
     */
    public boolean takeInstantAbandoned() {
        boolean wentOn = cutShortAt != NOT_CUT_SHORT && Agendas.nextChangeNumber(session) > cutShortAt + 1;
        cutShortAt = NOT_CUT_SHORT;
        if (wentOn && !leftRulesOfInstant) {
            groupsToRefocus.clear();
        }
        return wentOn && !leftRulesOfInstant;
    }

    /** Called when all that was due has applied, with the next instant at which anything is to happen. */
    public void endPass(long next, LongSupplier now) {
        memory.showDeadline(audience.wantsDeadline() ? next : FormulaEngine.NEVER, now);
    }

    /** Words what a firing threw, with the rule if that is known. */
    public String describe(Throwable thrown, Throwable failure) {
        // Another thread may have begun to fire, so the exception knows best. An Error comes bare.
        String fired = thrown instanceof ConsequenceException of && of.getRule() != null
                ? of.getRule().getName()
                : firingRule;
        String evaluated = Agendas.ruleBeingEvaluated(session, failure);
        firingRule = null;
        reacting = null;
        return (fired != null
                        ? "the consequence of rule \"" + fired + "\""
                        : evaluated != null ? "the 'when' part of rule \"" + evaluated + "\"" : "the rules")
                + " failed: " + failure;
    }

    @Override
    public boolean beforeRules() {
        firing = Thread.currentThread();
        if (firingRule != null) {
            taker.forgetFiring();
        }
        reacting = null;
        firingRule = null;
        return taker.beforeRules();
    }

    @Override
    public boolean putFactsBack() {
        return memory.putBack();
    }

    @Override
    public boolean atRest() {
        expired.rulesRested();
        boolean acted = readings.deleteFrom(memory) || taker.atRest();
        if (!acted) {
            groupsToRefocus.clear();
        }
        return acted;
    }

    @Override
    public void firingEnded(boolean rested) {
        failedRules.clear();
        if (inInstant) {
            reactions.pause();
            cutShortAt = Agendas.nextChangeNumber(session);
            leftRulesOfInstant = hook.rulesWaiting().anyMatch(reactions::concern);
        }
        taker.firingEnded(rested);
    }

    @Override
    public void beforeMarshalling() {
        taker.beforeMarshalling();
    }

    @Override
    public void sessionReset() {
        hook.remove();
        taker.sessionReset();
    }

    @Override
    public Audience audience() {
        return audience;
    }

    @Override
    public void beforeMatchFired(BeforeMatchFiredEvent event) {
        firingRule = event.getMatch().getRule().getName();
        failedRules.clear();
        following = inInstant && reactions.include(event.getMatch());
        reacting = following && reactedTo ? Thread.currentThread() : null;
        if (following) {
            memory.markSeen(event.getMatch());
        }
        taker.beforeFiring();
    }

    @Override
    public void afterMatchFired(AfterMatchFiredEvent event) {
        reacting = null;
        firingRule = null;
        // A timer can fire its rule outside any call to fire.
        if (isFiringHere()) {
            taker.afterFiring();
        }
    }

    @Override
    public void agendaGroupPopped(AgendaGroupPoppedEvent event) {
        String name = event.getAgendaGroup().getName();
        if (inInstant && audience.groups().contains(name) && !groupsToRefocus.contains(name)) {
            groupsToRefocus.addLast(name);
        }
    }
}
