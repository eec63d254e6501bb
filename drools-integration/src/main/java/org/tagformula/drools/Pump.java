package org.tagformula.drools;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.AgendaGroupPoppedEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.internal.ArmedDeadline;
import org.tagformula.drools.internal.Cue;
import org.tagformula.drools.internal.kie.DroolsInternals;

/**
 * The Java half of the plugin's own rules. A {@code News} cue or the {@link Deadline}'s timer starts a pass, ahead of
 * every other rule. After each instant that changes a fact, a {@code Turn} cue lets every other rule fire first.
 */
final class Pump extends DefaultAgendaEventListener {
    private static final int BLOCKED_CUES_BEFORE_FAULT = 3;

    private final KieSession session;
    private final Inbox inbox;

    private final Instants instants;
    final LongAdder firings = new LongAdder();
    /** Counts all firings, the plugin's too, so that whoever fires can tell progress from none. */
    final AtomicLong progress = new AtomicLong();

    /** The groups that must see every instant, and those of them that have had the focus in this run of passes. */
    private volatile Set<String> groups = Set.of();

    private final Deque<String> groupsToRefocus = new ArrayDeque<>();
    private Inbox.@Nullable Pass pass;
    private @Nullable Deadline deadline;
    private volatile long due = FormulaEngine.NEVER;
    private volatile boolean turning;
    private volatile boolean instantPublished;
    /** Whether a match of the plugin's has been offered to the agenda and has not fired. */
    private final AtomicBoolean cueOffered = new AtomicBoolean();

    private final AtomicLong cuesGiven = new AtomicLong();
    private final AtomicReference<@Nullable Thread> toPause = new AtomicReference<>();
    private volatile boolean stopped;
    private volatile @Nullable Thread consequenceThread;
    private volatile Runnable onCue = () -> {};
    private final AtomicInteger blockedCues = new AtomicInteger();

    Pump(KieSession session, Inbox inbox, Instants instants) {
        this.session = session;
        this.inbox = inbox;

        this.instants = instants;
    }

    void onCue(Runnable listener) {
        onCue = listener;
    }

    void watchGroups(Set<String> names) {
        groups = names;
    }

    void request() {
        cueIf(inbox.request());
    }

    /** Makes {@code fireAllRules} return once to a thread that will call it again, between two instants. */
    void pause(@Nullable Thread driver) {
        toPause.set(driver);
    }

    void submit(Runnable command) {
        queue(Delivery.NEXT, new Delivery.Command(command));
    }

    /** What a consequence hands over with no stamp belongs to the instant that it reacts to, though the clock is past it. */
    void queue(long stamp, Delivery delivery) {
        boolean reacting = (stamp == Delivery.NOW || stamp == Delivery.NEXT) && instantPublished && isCallerFiring();
        cueIf(reacting ? inbox.addAt(instants.now(), delivery) : inbox.add(stamp, delivery));
    }

    void cueIf(boolean wasResting) {
        if (wasResting) {
            try {
                session.insert(new Cue.News(this::onNews));
            } finally {
                cuesGiven.incrementAndGet();
            }
            onCue.run();
        } else if (cueOffered.get() && !DroolsInternals.isFiring(session) && cueOffered.getAndSet(false)) {
            cueAgain();
            if (blockedCues.incrementAndGet() == BLOCKED_CUES_BEFORE_FAULT) {
                instants.faults.report(
                        "readings are waiting, because the plugin's own rules are kept from firing;"
                                + " wrap the agenda filter in TagFormula.allowingPlugin",
                        null);
            }
        }
    }

    /** Returns whether work is waiting and its cue is in working memory, so that firing the rules must do something. */
    boolean isCued() {
        return inbox.isBusy() && cuesGiven.get() == inbox.cuesOwed();
    }

    /** Replaces a cue whose rule was kept from firing, by an agenda filter or by clearing the agenda. */
    void cueAgain() {
        deleteCues();
        session.insert(turning ? new Cue.Turn(this::onTurn) : new Cue.News(this::onNews));
    }

    /** Returns the next instant at which anything is to happen, as of the last pass. */
    long due() {
        return due;
    }

    boolean isCallerFiring() {
        return Thread.currentThread().equals(consequenceThread) && DroolsInternals.isFiring(session);
    }

    private void onNews() {
        if (!turning) {
            turning = true;
            proceed();
        }
    }

    private void onWake() {
        disarm();
        inbox.request();
        onNews();
    }

    private void onTurn() {
        turning = true;
        instants.tellListeners();
        proceed();
    }

    private void proceed() {
        if (stopped) {
            return;
        }
        blockedCues.set(0);
        if (toPause.compareAndSet(Thread.currentThread(), null)) {
            session.insert(new Cue.Turn(this::onTurn));
            session.halt();
            return;
        }
        boolean rest = false;
        try {
            Inbox.Pass current = pass != null ? pass : inbox.begin();
            pass = current;
            instantPublished = instants.publishNext(current.horizon());
            if (instantPublished) {
                while (!groupsToRefocus.isEmpty()) {
                    session.getAgenda()
                            .getAgendaGroup(groupsToRefocus.removeLast())
                            .setFocus();
                }
            } else {
                arm();
                instants.dispatch.passEnded();
                pass = null;
                turning = false;
                rest = inbox.end(current);
            }
        } finally {
            if (rest) {
                groupsToRefocus.clear();
            } else {
                turning = true;
                session.insert(new Cue.Turn(this::onTurn));
            }
        }
    }

    /** Replaces the deadline, since updating it would make its timer fire at the wrong time. */
    private void arm() {
        long next = instants.next();
        if (next != due) {
            disarm();
            due = next;
            if (next != FormulaEngine.NEVER) {
                deadline = new ArmedDeadline(next, inbox::horizonByClock, this::onWake);
                session.insert(deadline);
            }
        }
    }

    private void disarm() {
        FactHandle handle = deadline == null ? null : session.getFactHandle(deadline);
        if (handle != null) {
            session.delete(handle);
        }
        deadline = null;
        due = FormulaEngine.NEVER;
    }

    void stop() {
        stopped = true;
    }

    void deleteFacts() {
        disarm();
        deleteCues();
        synchronized (instants) {
            instants.memory.deleteAll();
        }
    }

    private void deleteCues() {
        List.<FactHandle>copyOf(session.getFactHandles(Cue.class::isInstance)).forEach(session::delete);
    }

    @Override
    public void matchCreated(MatchCreatedEvent event) {
        // An edit of the rules makes matches too, with nobody there to fire them.
        if (TagFormula.isPluginRule(event.getMatch().getRule()) && DroolsInternals.isFiring(session)) {
            cueOffered.set(true);
        }
    }

    @Override
    public void beforeMatchFired(BeforeMatchFiredEvent event) {
        consequenceThread = Thread.currentThread();
        progress.incrementAndGet();
        if (TagFormula.isPluginRule(event.getMatch().getRule())) {
            cueOffered.set(false);
        } else {
            firings.increment();
        }
    }

    @Override
    public void afterMatchFired(AfterMatchFiredEvent event) {
        consequenceThread = null;
    }

    @Override
    public void agendaGroupPopped(AgendaGroupPoppedEvent event) {
        String name = event.getAgendaGroup().getName();
        if (turning && groups.contains(name) && !groupsToRefocus.contains(name)) {
            groupsToRefocus.addLast(name);
        }
    }
}
