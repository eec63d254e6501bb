package org.tagformula.drools;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.Attachments;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.plan.Share;

/** Makes a session's parts and joins them to the Drools session, and in the end takes them off it again. */
final class SessionParts {
    final KieSession kieSession;

    /** Present if the plugin made the Drools session, and so may edit its rules and must dispose of it. */
    final @Nullable BuiltRulebase rulebase;

    final Inbox inbox;
    final Faults faults;
    final Instants instants;
    final Pump pump;
    final Firing firing;
    final Intake intake;
    final Editor editor;
    private final FactFeed feed;
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile Runnable stopFreeingMatches = () -> {};
    private volatile boolean closed;

    private SessionParts(KieSession kieSession, @Nullable BuiltRulebase rulebase, Inbox inbox, SessionBuilder options) {
        this.kieSession = kieSession;
        this.rulebase = rulebase;
        this.inbox = inbox;
        this.faults = new Faults(options.faultListeners);
        this.instants = new Instants(
                kieSession, inbox, faults, options, rulebase == null ? Share.ALL : rulebase.share(), this::submit);
        this.pump = new Pump(kieSession, inbox, instants);
        this.firing = new Firing(kieSession, inbox, pump, instants.dispatch, faults, options.filter);
        this.intake = new Intake(inbox, pump, instants.dispatch, options.limits, faults, this::drain);
        this.feed = new FactFeed(kieSession, intake, options.limits, faults);
        this.editor = new Editor(kieSession.getKieBase(), options, instants, pump, firing, feed);
    }

    static SessionParts open(
            KieSession kieSession, Conditions conditions, @Nullable BuiltRulebase rulebase, SessionBuilder options) {
        Timekeeper time = new Timekeeper(kieSession.getSessionClock(), options.clock);
        Attachments.add(kieSession);
        SealedStore store = options.store == null ? null : new SealedStore(options.store);
        try {
            Records saved = store == null ? new Records() : store.load();
            long start = store == null || saved.isEmpty() ? time.now() : store.read(() -> Ledger.timeOf(saved));
            time.notBefore(start);
            SessionParts parts =
                    new SessionParts(kieSession, rulebase, new Inbox(time, options.allowedLateness, start), options);

            // A rulebase's builder has already told of its warnings, with their files and lines.
            Plan plan = parts.editor.prepare(conditions, rulebase == null);
            if (store != null) {
                parts.restore(store, saved, plan, options.saveInterval);
            }
            parts.start(plan, !time.isPseudo() && !options.manualFiring);
            return parts;
        } catch (RuntimeException e) {
            Attachments.remove(kieSession);
            if (store != null) {
                store.closeAfter(e);
            }
            throw e;
        }
    }

    private void restore(SealedStore store, Records saved, Plan plan, Duration saveInterval) {
        try {
            editor.restore(saved, plan);
            instants.dispatch.saveTo(store, saved, instants, saveInterval);
        } catch (RuntimeException e) {
            pump.deleteFacts();
            throw store.refusal(e);
        }
    }

    private void start(Plan plan, boolean ownThread) {
        stopFreeingMatches = DroolsInternals.freeEndedMatches(kieSession);
        kieSession.addEventListener(pump);
        kieSession.addEventListener(feed);
        editor.start(plan);
        feed.takeWaitingReadings();
        instants.dispatch.start();
        if (ownThread) {
            firing.startThread();
        }
    }

    private void submit(Runnable command) {
        pump.submit(command);
    }

    /** Makes room for a writer, which must not wait for a session that has ended meanwhile. */
    private void drain() {
        requireOpen();
        if (!DroolsInternals.isAlive(kieSession)) {
            throw new IllegalStateException("the Drools session has been disposed of");
        }
        firing.untilServed();
    }

    boolean isClosed() {
        return closed;
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the session is closed");
        }
    }

    void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        try {
            if (DroolsInternals.isAlive(kieSession)) {
                firing.untilServed();
            }
        } finally {
            closed = true;
            firing.stop();
            pump.stop();
            editor.stop();
            instants.dispatch.stop();
            release();
        }
        if (inbox.queued() > 0 && !instants.dispatch.isSaving()) {
            faults.report(
                    inbox.queued() + " readings were not yet due when the session closed, and were not applied", null);
        }
    }

    private void release() {
        Attachments.remove(kieSession);
        if (rulebase != null) {
            kieSession.dispose();
        } else if (DroolsInternals.isAlive(kieSession)) {
            kieSession.removeEventListener(feed);
            kieSession.removeEventListener(pump);
            stopFreeingMatches.run();
            pump.deleteFacts();
        }
    }
}
