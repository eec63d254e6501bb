package org.tagformula.drools;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.plan.Share;

/**
 * Applies a session's instants one after another: readings and commands, then deadlines, then the facts that changed.
 * Its lock guards the engine and all that hangs on it.
 */
final class Instants {
    final Engine engine;
    final Memory memory;
    final Faults faults;
    final Notifier notifier;
    final CallFacts callFacts;
    final Roster roster;
    final Dispatch dispatch;

    private final Inbox inbox;
    /** The open instant's deliveries, and how many are applied. The rest wait if one would overwrite an unsettled reading. */
    private List<Delivery> open = List.of();

    private int applied;
    private @Nullable Ledger ledger;
    private @Nullable WaitingReadings waiting;

    private volatile long deadlineLag;

    Instants(
            KieSession session,
            Inbox inbox,
            Faults faults,
            SessionBuilder options,
            Share share,
            Consumer<Runnable> submit) {
        this.inbox = inbox;
        this.faults = faults;
        this.engine = new Engine(inbox.start(), TagDeclarations.NONE, options.limits);
        this.memory = new Memory(session);
        this.dispatch = new Dispatch(options, faults);
        this.notifier = new Notifier(dispatch::add, submit);
        this.callFacts = new CallFacts(memory);
        this.roster = new Roster(this, options.limits, share);
        engine.onFirstReading(roster::discover);
    }

    /** Returns the next instant at which anything is to happen. */
    synchronized long next() {
        return Math.min(inbox.earliest(), Math.min(engine.nextDeadline(), notifier.nextShelfEnd()));
    }

    /** Applies instants up to a horizon, and stops after the first that rules or listeners must see. Returns whether it met one. */
    synchronized boolean publishNext(long horizon) {
        while (applied < open.size() || openNext(horizon)) {
            applyDeliveries();
            engine.settle();
            callFacts.publish();
            notifier.publish(engine.now(), memory);
            if (memory.takeChanged() || notifier.hasNews()) {
                return true;
            }
        }
        return false;
    }

    private boolean openNext(long horizon) {
        long instant = next();
        if (instant > horizon) {
            return false;
        }
        if (instant == engine.nextDeadline()) {
            deadlineLag = horizon - instant;
        }
        engine.open(instant);
        open = inbox.take(instant);
        applied = 0;
        if (waiting != null) {
            waiting.taken(instant);
        }
        return true;
    }

    private void applyDeliveries() {
        for (int first = applied; applied < open.size(); applied++) {
            if (applied > first && overwrites(open.get(applied))) {
                return;
            }
            apply(open.get(applied));
        }
        open = List.of();
        applied = 0;
    }

    private boolean overwrites(Delivery delivery) {
        if (delivery instanceof Delivery.Readings readings) {
            return !readings.fromFacts() && Arrays.stream(readings.tags()).anyMatch(engine::isUnsettled);
        }
        return delivery instanceof Delivery.Reading reading && engine.isUnsettled(reading.tag());
    }

    private void apply(Delivery delivery) {
        if (delivery instanceof Delivery.Reading reading) {
            set(reading.stamp(), reading.tag(), reading.value());
        } else if (delivery instanceof Delivery.Readings readings) {
            for (int i = 0; i < readings.size(); i++) {
                set(readings.stamp(), readings.tags()[i], readings.values()[i]);
            }
        } else {
            faults.guard("a command", ((Delivery.Command) delivery).action());
        }
    }

    private void set(long stamp, String tag, @Nullable Object value) {
        try {
            engine.setChecked(stamp == Delivery.NOW ? engine.now() : stamp, tag, value);
        } catch (IllegalStateException | IllegalArgumentException e) {
            faults.refused.increment();
            faults.report("a reading was refused: " + e.getMessage(), null);
        }
    }

    /** Tells the listeners what the last instant meant, now that the rules have had their turn. */
    void tellListeners() {
        List<Runnable> calls;
        synchronized (this) {
            calls = notifier.takeCalls(engine.now());
        }
        calls.forEach(call -> faults.guard("a listener", call));
        dispatch.send();
    }

    /** Brings back what was saved, and keeps track of changes from then on. */
    synchronized void restore(Records records, Plan plan, FormulaCompiler compiler) {
        ledger = new Ledger(this);
        waiting = new WaitingReadings(inbox);
        if (!records.isEmpty()) {
            // The saved instant settles alone, so that its verdicts and facts are seen before a reading changes them.
            open = List.of(new Delivery.Command(() -> {}));
            callFacts.markRestored();
        }
        ledger.restore(records, plan, compiler);
        waiting.restore(records);
    }

    synchronized void save(Changes changes) {
        Objects.requireNonNull(waiting).write(changes, engine.now(), open.subList(applied, open.size()));
        Objects.requireNonNull(ledger).write(changes);
    }

    /** Tells the ledger, if state is being saved. */
    void note(Consumer<Ledger> change) {
        if (ledger != null) {
            change.accept(ledger);
        }
    }

    synchronized long now() {
        return engine.now();
    }

    Duration deadlineLag() {
        return Duration.ofMillis(deadlineLag);
    }
}
