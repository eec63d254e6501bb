package org.tagformula.drools;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.Attachments;
import org.tagformula.drools.internal.DroolsInternals;
import org.tagformula.drools.internal.PluginRules;
import org.tagformula.drools.internal.devices.FormulaTemplate;

/** Joins a session's parts, and hands each call of the public interface to the part that does it. */
final class Session implements FormulaSession {
    private final KieSession kieSession;
    /** Present if the plugin made the Drools session, and so may edit its rules and must dispose of it. */
    private final @Nullable KieContainer container;

    private final Inbox inbox;
    private final Faults faults;
    private final Pump pump;
    private final Instants instants;
    private final Firing firing;
    private final Intake intake;
    private final FactFeed feed;
    private final Editor editor;
    private final AtomicLong watches = new AtomicLong();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile Runnable stopFreeingMatches = () -> {};
    private volatile boolean closed;

    private Session(
            KieSession kieSession,
            Conditions conditions,
            @Nullable KieContainer container,
            Inbox inbox,
            SessionBuilder options) {
        this.kieSession = kieSession;
        this.container = container;
        this.inbox = inbox;
        this.faults = new Faults(options.faultListeners);
        this.pump = new Pump(kieSession, inbox, faults, options);
        this.instants = pump.instants;
        this.firing = new Firing(kieSession, inbox, pump, faults, options.filter);
        this.intake = new Intake(inbox, pump, options.limits, faults, this::drain);
        this.feed = new FactFeed(kieSession, intake, options.limits, faults);
        this.editor =
                new Editor(kieSession.getKieBase(), conditions, Plan.compilerFor(options.limits), pump, firing, feed);
    }

    static Session open(
            KieSession kieSession, Conditions conditions, @Nullable KieContainer container, SessionBuilder options) {
        Timekeeper time = new Timekeeper(kieSession.getSessionClock(), options.clock);
        Attachments.add(kieSession);
        SealedStore store = options.store == null ? null : new SealedStore(options.store);
        try {
            Session session = prepare(kieSession, conditions, container, time, store, options);
            session.instants.dispatch.start();
            if (!time.isPseudo() && !options.manualFiring) {
                session.firing.startThread();
            }
            return session;
        } catch (RuntimeException e) {
            Attachments.remove(kieSession);
            if (store != null) {
                store.closeAfter(e);
            }
            throw e;
        }
    }

    private static Session prepare(
            KieSession kieSession,
            Conditions conditions,
            @Nullable KieContainer container,
            Timekeeper time,
            @Nullable SealedStore store,
            SessionBuilder options) {
        Records saved = store == null ? new Records(Map.of()) : store.load();
        long start = store == null || saved.isEmpty() ? time.now() : store.read(() -> Ledger.timeOf(saved));
        time.notBefore(start);
        Session session = new Session(
                kieSession, conditions, container, new Inbox(time, options.allowedLateness, start), options);
        // A rulebase's builder has already returned its warnings, with their files and lines.
        Plan plan = session.editor.check(container == null);
        PluginRules.install(kieSession.getKieBase(), plan.rules().groups());
        if (store != null) {
            store.read(() -> session.restore(store, saved, plan, options.saveInterval));
        }
        session.stopFreeingMatches = DroolsInternals.freeEndedMatches(kieSession);
        kieSession.addEventListener(session.pump);
        kieSession.addEventListener(session.feed);
        session.editor.start(plan);
        session.feed.takeWaitingReadings();
        return session;
    }

    private Session restore(SealedStore store, Records saved, Plan plan, Duration interval) {
        try {
            editor.restore(saved, plan);
            instants.dispatch.saveTo(store, saved, instants, interval);
            return this;
        } catch (RuntimeException e) {
            pump.deleteFacts();
            throw e;
        }
    }

    @Override
    public void accept(String tag, @Nullable Object value) {
        requireOpen();
        intake.accept(tag, value);
        requireTaken();
    }

    @Override
    public void accept(Map<String, ?> readings) {
        requireOpen();
        intake.accept(Delivery.NOW, readings);
        requireTaken();
    }

    @Override
    public void accept(Instant time, Map<String, ?> readings) {
        requireOpen();
        intake.accept(Intake.millis(time), readings);
        requireTaken();
    }

    @Override
    public void fire() {
        requireOpen();
        firing.untilServed();
        if (!pump.isCallerFiring()) {
            instants.dispatch.awaitListeners();
        }
    }

    @Override
    public void advance(Duration duration) {
        advanceTo(now().plus(duration), Map.of());
    }

    @Override
    public void advanceTo(Instant time, Map<String, ?> readings) {
        if (!(kieSession.getSessionClock() instanceof SessionPseudoClock clock)) {
            throw new IllegalStateException("only a pseudo clock can be advanced; this session runs in real time");
        }
        requireOpen();
        long target = Intake.millis(time);
        if (target < clock.getCurrentTime()) {
            throw new IllegalArgumentException("time cannot go back from " + now() + " to " + time);
        }
        for (long left = target - clock.getCurrentTime(); left > 0; left = target - clock.getCurrentTime()) {
            firing.untilServed();
            long toTimer = DroolsInternals.millisToNextTimer(kieSession);
            long toDeadline = pump.due() == FormulaEngine.NEVER ? left : pump.due() - inbox.horizonByClock();
            clock.advanceTime(
                    Math.max(1, Math.min(Math.min(left, toDeadline), toTimer < 0 ? left : toTimer)),
                    TimeUnit.MILLISECONDS);
        }
        if (!readings.isEmpty()) {
            accept(time, readings);
        }
        fire();
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(inbox.now());
    }

    @Override
    public Watch watch(String formula, Consumer<Formula> listener) {
        return watch(editor.compile(formula), listener);
    }

    @Override
    public Watch watch(CompiledFormula formula, Consumer<Formula> listener) {
        return watch(FormulaTemplate.literal(formula), listener);
    }

    private Watch watch(FormulaTemplate template, Consumer<Formula> listener) {
        requireOpen();
        String key = "watch " + watches.incrementAndGet();
        pump.submit(() -> instants.roster.watch(new Family.OfWatch(key, template, listener)));
        return () -> {
            if (!closed) {
                pump.submit(() -> instants.roster.unwatch(key));
            }
        };
    }

    @Override
    public List<Notification> notifications() {
        return look(instants.notifier::notifications);
    }

    @Override
    public List<FormulaStatus> formulas(int most) {
        return look(() -> instants.roster
                .instances()
                .limit(most)
                .flatMap(Instance::status)
                .limit(most)
                .toList());
    }

    @Override
    public @Nullable Object value(String tag) {
        synchronized (instants) {
            return instants.engine.value(tag);
        }
    }

    @Override
    public boolean acknowledge(String notificationId) {
        Optional<Notifier.Raised> found = look(() -> Optional.ofNullable(instants.notifier.find(notificationId)));
        found.ifPresent(raised -> command(() -> raised.alarm().acknowledge(raised.notification())));
        return found.isPresent();
    }

    @Override
    public boolean shelve(String condition, Map<String, String> device, Instant until) {
        Map<String, String> values = Map.copyOf(device);
        AtomicBoolean found = new AtomicBoolean(look(() -> instants.roster.alarm(condition, values) != null));
        command(() -> {
            Alarm alarm = instants.roster.alarm(condition, values);
            found.set(alarm != null);
            if (alarm != null) {
                alarm.shelve(until.isAfter(now()) ? until : null);
            }
        });
        return found.get();
    }

    @Override
    public void retire(Map<String, String> device) {
        if (device.isEmpty()) {
            throw new IllegalArgumentException("name the device by at least one placeholder");
        }
        Map<String, String> values = Map.copyOf(device);
        command(() -> instants.roster.retire(values));
    }

    @Override
    public void reload(Conditions conditions) {
        requireOpen();
        synchronized (editor) {
            editor.reload(conditions);
        }
        fire();
    }

    @Override
    public void reload(Rulebase rulebase) {
        requireOpen();
        if (container == null) {
            throw new IllegalStateException(
                    "this session's rules are the application's; use TagFormula.updateToVersion on their container");
        }
        synchronized (editor) {
            editor.reload(container, rulebase);
        }
        fire();
    }

    @Override
    public boolean awaitDelivery(Duration timeout) {
        return instants.dispatch.awaitDelivery(timeout);
    }

    @Override
    public SessionStats stats() {
        return look(() -> new SessionStats(
                instants.engine.counts(),
                faults.refused.sum(),
                inbox.queued(),
                pump.firings.sum(),
                instants.notifier.raisedCount(),
                faults.reported.sum(),
                instants.dispatch.undelivered(),
                instants.dispatch.storeFailure(),
                instants.deadlineLag()));
    }

    @Override
    public KieSession kieSession() {
        return kieSession;
    }

    @Override
    public void close() {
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
        if (container != null) {
            kieSession.dispose();
        } else if (DroolsInternals.isAlive(kieSession)) {
            kieSession.removeEventListener(feed);
            kieSession.removeEventListener(pump);
            stopFreeingMatches.run();
            pump.deleteFacts();
        }
    }

    private void command(Runnable action) {
        requireOpen();
        pump.submit(() -> {
            action.run();
            instants.dispatch.hurry();
        });
        fire();
    }

    private <T> T look(Supplier<T> query) {
        synchronized (instants) {
            return query.get();
        }
    }

    /** Makes room for a writer, which must not wait for a session that has ended meanwhile. */
    private void drain() {
        requireOpen();
        if (!DroolsInternals.isAlive(kieSession)) {
            throw new IllegalStateException("the Drools session has been disposed of");
        }
        firing.untilServed();
    }

    /** A reading that was queued while the session closed may have missed the last save and the last count. */
    private void requireTaken() {
        if (closed) {
            throw new IllegalStateException("the session is closed, and may not have taken this reading");
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the session is closed");
        }
    }
}
