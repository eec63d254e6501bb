package org.tagformula.drools;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.CompiledFormula;
import org.tagformula.drools.internal.StatsSnapshot;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** Hands each call of the public interface to the part that does it. */
final class Session implements FormulaSession {
    private final SessionParts parts;
    private final Instants instants;
    private final Pump pump;
    private final AtomicLong watches = new AtomicLong();

    Session(SessionParts parts) {
        this.parts = parts;
        this.instants = parts.instants;
        this.pump = parts.pump;
    }

    @Override
    public void accept(String tag, @Nullable Object value) {
        parts.requireOpen();
        parts.intake.accept(tag, value);
        requireTaken();
    }

    @Override
    public void accept(Map<String, ?> readings) {
        parts.requireOpen();
        parts.intake.accept(Delivery.NOW, readings);
        requireTaken();
    }

    @Override
    public void accept(Instant time, Map<String, ?> readings) {
        parts.requireOpen();
        parts.intake.accept(Intake.millis(time), readings);
        requireTaken();
    }

    @Override
    public void fire() {
        parts.requireOpen();
        parts.firing.untilServed();
        if (!pump.isCallerFiring()) {
            instants.dispatch.awaitListeners();
        }
    }

    @Override
    public void advance(Duration duration) {
        advanceTo(now().plus(duration));
    }

    @Override
    public void advanceTo(Instant time, Map<String, ?> readings) {
        if (!(parts.kieSession.getSessionClock() instanceof SessionPseudoClock clock)) {
            throw new IllegalStateException("only a pseudo clock can be advanced; this session runs in real time");
        }
        parts.requireOpen();
        long target = Intake.millis(time);
        if (target < clock.getCurrentTime()) {
            throw new IllegalArgumentException("time cannot go back from " + now() + " to " + time);
        }
        parts.firing.moveClock(clock, target);
        if (!readings.isEmpty()) {
            accept(time, readings);
        }
        fire();
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(parts.inbox.now());
    }

    @Override
    public Watch watch(String formula, Consumer<Formula> listener) {
        return watch(parts.editor.compile(formula), listener);
    }

    @Override
    public Watch watch(CompiledFormula formula, Consumer<Formula> listener) {
        return watch(FormulaTemplate.literal(formula), listener);
    }

    private Watch watch(FormulaTemplate template, Consumer<Formula> listener) {
        parts.requireOpen();
        String key = "watch " + watches.incrementAndGet();
        pump.submit(() -> instants.roster.watch(new Family.OfWatch(key, template, listener)));
        return () -> {
            if (!parts.isClosed()) {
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
        parts.requireOpen();
        parts.editor.reload(conditions);
        fire();
    }

    @Override
    public void reload(Rulebase rulebase) {
        parts.requireOpen();
        BuiltRulebase running = parts.rulebase;
        if (running == null) {
            throw new IllegalStateException(
                    "this session's rules are the application's; use TagFormula.updateToVersion on their container");
        }
        parts.editor.reload(running.container(), BuiltRulebase.of(rulebase));
        fire();
    }

    @Override
    public boolean awaitDelivery(Duration timeout) {
        return instants.dispatch.awaitDelivery(timeout);
    }

    @Override
    public SessionStats stats() {
        return look(() -> new StatsSnapshot(
                instants.engine.counts(),
                parts.faults.refused.sum(),
                parts.inbox.queued(),
                pump.firings.sum(),
                instants.notifier.raisedCount(),
                parts.faults.reported.sum(),
                instants.dispatch.undelivered(),
                instants.dispatch.storeFailure(),
                instants.deadlineLag()));
    }

    @Override
    public KieSession kieSession() {
        return parts.kieSession;
    }

    @Override
    public void close() {
        Interrupts.setAsideFor(parts::close);
    }

    private void command(Runnable action) {
        parts.requireOpen();
        pump.submit(() -> {
            action.run();
            instants.dispatch.hurry();
        });
        Interrupts.setAsideFor(this::fire);
    }

    private <T> T look(Supplier<T> query) {
        synchronized (instants) {
            return query.get();
        }
    }

    /** A reading that was queued while the session closed may have missed the last save and the last count. */
    private void requireTaken() {
        if (parts.isClosed()) {
            throw new IllegalStateException("the session is closed, and may not have taken this reading");
        }
    }
}
