package org.tagformula.drools;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.TagDeclarations;

/**
 * Applies a session's instants one after another: readings and commands, then deadlines, then the facts that changed.
 * Its lock guards the engine and all that hangs on it.
 */
final class Instants {
    final FormulaEngine engine;
    final Memory memory;
    final Faults faults;
    final Notifier notifier;
    final CallFacts callFacts;
    final Roster roster;

    private final Inbox inbox;
    /** What is left of the open instant's deliveries. */
    private Iterator<Delivery> open = Collections.emptyIterator();
    /** A delivery that would overwrite an unsettled reading, and so waits until that has been published. */
    private @Nullable Delivery heldOver;

    private volatile long deadlineLag;

    Instants(KieSession session, Inbox inbox, Faults faults, SessionBuilder options, Consumer<Runnable> submit) {
        this.inbox = inbox;
        this.faults = faults;
        this.engine = new FormulaEngine(inbox.start(), TagDeclarations.NONE, options.limits);
        this.memory = new Memory(session);
        this.notifier = new Notifier(options.listeners, submit);
        this.callFacts = new CallFacts(memory);
        this.roster = new Roster(this, options.limits);
        engine.onFirstReading(roster::discover);
    }

    /** Returns the next instant at which anything is to happen. */
    synchronized long next() {
        return Math.min(inbox.earliest(), Math.min(engine.nextDeadline(), notifier.nextShelfEnd()));
    }

    /** Applies instants up to a horizon, and stops after the first that rules or listeners must see. Returns whether it met one. */
    synchronized boolean publishNext(long horizon) {
        while (heldOver != null || openNext(horizon)) {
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
        open = inbox.take(instant).iterator();
        return true;
    }

    private void applyDeliveries() {
        if (heldOver != null) {
            apply(heldOver);
            heldOver = null;
        } else if (open.hasNext()) {
            apply(open.next());
        }
        while (open.hasNext()) {
            Delivery delivery = open.next();
            if (overwrites(delivery)) {
                heldOver = delivery;
                return;
            }
            apply(delivery);
        }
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
            engine.set(stamp == Delivery.NOW ? engine.now() : stamp, tag, value);
        } catch (IllegalStateException e) {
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
    }

    synchronized long now() {
        return engine.now();
    }

    Duration deadlineLag() {
        return Duration.ofMillis(deadlineLag);
    }
}
