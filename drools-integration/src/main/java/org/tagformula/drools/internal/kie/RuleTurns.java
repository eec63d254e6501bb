package org.tagformula.drools.internal.kie;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.AgendaGroupPoppedEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieRuntime;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.Deadline;

/**
 * The Java half of the plugin's own rules, which decide when the session has its turn among the application's. A
 * {@code News} cue or the {@link Deadline}'s timer fires ahead of every other rule, and a {@code Turn} cue after them all.
 * Unless a method says otherwise, it is for the thread that fires the rules.
 */
public final class RuleTurns extends DefaultAgendaEventListener {
    /** The session, as the agenda calls it. */
    public interface Taker {
        void onNews();

        void onDeadline();

        void onTurn();

        void onApplicationFiring();

        /** Called when a rule's left-hand side has thrown, which then counts as not matching. */
        void onRuleFailure(String fault, Throwable failure);
    }

    private final KieSession session;
    private final WorkingMemory memory;
    private final Taker taker;
    private final Set<Cue> cues = ConcurrentHashMap.newKeySet();
    private @Nullable ArmedDeadline deadline;

    /** The groups that must see every instant, and those of them that have had the focus since the session last rested. */
    private Set<String> groups = Set.of();

    private final Deque<String> groupsToRefocus = new ArrayDeque<>();
    private boolean inInstant;

    /** Which changes to working memory follow from the instant that is shown, counted from {@code firstChange}. */
    private final BitSet reactions = new BitSet();

    private long firstChange;
    private long lastChange;

    /** A thread can find itself here only while it is reacting, so others may read it unguarded. */
    private @Nullable Thread reacting;

    private boolean reacted;
    private final Map<Rule, Match> lastMatches = new HashMap<>();
    private boolean cueMatched;
    private @Nullable String firingRule;
    private @Nullable RuntimeException toRethrow;
    private final Set<List<String>> failedRules = new HashSet<>();

    public RuleTurns(KieSession session, WorkingMemory memory, Taker taker) {
        this.memory = memory;
        this.session = session;
        this.taker = taker;
    }

    /** Returns a session's, or null if the plugin is not attached to it. */
    public static @Nullable RuleTurns of(KieRuntime session) {
        return (RuleTurns) session.getAgendaEventListeners().stream()
                .filter(RuleTurns.class::isInstance)
                .findAny()
                .orElse(null);
    }

    /** Refuses a reading that nothing would apply. */
    public static void requireAttached(KieRuntime session) {
        if (of(session) == null) {
            throw new IllegalStateException(
                    "a TagReading was inserted into a session that the plugin is not attached to:"
                            + " call TagFormula.attach. A stateless session has no history; give it TagFormula.statelessFacts");
        }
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

    /** Any thread may call this. */
    public void cueNews() {
        give(new Cue.News(once(taker::onNews)));
    }

    public void cueTurn() {
        give(new Cue.Turn(once(taker::onTurn)));
    }

    private Consumer<Cue> once(Runnable call) {
        return cue -> {
            cues.remove(cue);
            call.run();
        };
    }

    private void give(Cue cue) {
        cues.add(cue);
        memory.insert(cue);
    }

    /** Any thread may call this, to replace cues that were filtered out, cleared from the agenda or dropped. */
    public void cueAgain() {
        session.submit(drools -> lastMatches.values().forEach(Agendas::requeueRuleOf));
        deleteCues();
        cueNews();
    }

    public void deleteCues() {
        cues.removeIf(cue -> {
            memory.delete(cue);
            return true;
        });
    }

    public boolean hasCue() {
        return cues.stream().anyMatch(cue -> session.getFactHandle(cue) != null);
    }

    /** Returns whether a cue that was given has had its chance to fire. Any thread may call this. */
    public boolean hasCueBeenPassedOver() {
        return !Agendas.hasUnseenChanges(session) && Agendas.isAtRest(session);
    }

    /** Returns, once, whether one of the plugin's rules has matched and none has fired since. */
    public boolean takeCueMatched() {
        boolean matched = cueMatched;
        cueMatched = false;
        return matched;
    }

    /** Replaces the deadline, since updating it would make its timer fire at the wrong time. */
    public void wakeAt(long instant, LongSupplier now) {
        if (deadline != null
                && (deadline.getAt().toEpochMilli() != instant || session.getFactHandle(deadline) == null)) {
            memory.delete(deadline);
            deadline = null;
        }
        if (deadline == null && instant != FormulaEngine.NEVER) {
            deadline = new ArmedDeadline(instant, now, taker::onDeadline);
            memory.insert(deadline);
        }
    }

    public void watchGroups(Set<String> names) {
        groups = names;
    }

    /** Begins an instant's turn. If it is to be reacted to, so are the changes made from here on in this consequence. */
    public void beginInstant(boolean reactedTo) {
        inInstant = true;
        reactions.clear();
        firstChange = Agendas.nextChangeNumber(session);
        lastChange = firstChange;
        reacted = reactedTo;
        while (!groupsToRefocus.isEmpty()) {
            session.getAgenda().getAgendaGroup(groupsToRefocus.removeLast()).setFocus();
        }
    }

    /** Runs the listeners of an instant, whose turn is then over. */
    public void endInstant(boolean reactedTo, Runnable listeners) {
        reacting = reactedTo ? Thread.currentThread() : null;
        listeners.run();
        reacting = null;
        inInstant = false;
    }

    /** Called when nothing more is due. A failure is thrown to the application that fires, where that stops no alarm. */
    public void rest(@Nullable RuntimeException failure) {
        groupsToRefocus.clear();
        toRethrow = failure == null || Agendas.isFiringUntilHalt() ? null : failure;
    }

    /** Returns whether the caller is a consequence or a listener that the instant which is shown has caused. */
    public boolean isReacting() {
        return Thread.currentThread().equals(reacting) && Agendas.isFiring(session);
    }

    /** Words what a firing threw, with the rule if that is known. */
    public String describe(Throwable failure) {
        String fired = firingRule;
        String evaluated = Agendas.ruleBeingEvaluated(session, failure);
        firingRule = null;
        reacting = null;
        return (fired != null
                        ? "the consequence of rule \"" + fired + "\""
                        : evaluated != null ? "the 'when' part of rule \"" + evaluated + "\"" : "the rules")
                + " failed: " + failure;
    }

    @Override
    public void matchCreated(MatchCreatedEvent event) {
        if (PluginRules.isPluginRule(event.getMatch().getRule())) {
            lastMatches.put(event.getMatch().getRule(), event.getMatch());
            // An edit of the rules makes matches too, with nobody there to fire them.
            cueMatched |= Agendas.isFiring(session);
        }
    }

    @Override
    public void beforeMatchFired(BeforeMatchFiredEvent event) {
        Rule rule = event.getMatch().getRule();
        firingRule = rule.getName();
        failedRules.clear();
        if (inInstant) {
            long now = Agendas.nextChangeNumber(session);
            reactions.set((int) (lastChange - firstChange), (int) (now - firstChange), reacted);
            lastChange = now;
            long cause = Agendas.changeNumberOf(event.getMatch()) - firstChange;
            reacted = cause >= 0 && reactions.get((int) cause);
        }
        if (PluginRules.isPluginRule(rule)) {
            cueMatched = false;
        } else {
            reacting = inInstant && reacted ? Thread.currentThread() : null;
            taker.onApplicationFiring();
        }
    }

    @Override
    public void afterMatchFired(AfterMatchFiredEvent event) {
        RuntimeException failure = toRethrow;
        reacting = null;
        firingRule = null;
        toRethrow = null;
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void agendaGroupPopped(AgendaGroupPoppedEvent event) {
        String name = event.getAgendaGroup().getName();
        if (inInstant && groups.contains(name) && !groupsToRefocus.contains(name)) {
            groupsToRefocus.addLast(name);
        }
    }
}
