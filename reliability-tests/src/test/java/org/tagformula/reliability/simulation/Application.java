package org.tagformula.reliability.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.Formula;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.TagReading;

/** One run of the simulated application: it starts a session, and turns actions into calls. */
final class Application {
    private static final KieSessionConfiguration PSEUDO_CLOCK =
            KieServices.get().newKieSessionConfiguration();

    static {
        PSEUDO_CLOCK.setOption(ClockTypeOption.PSEUDO);
    }

    final FailingStore store;
    final Callbacks callbacks;
    volatile FormulaSession session;

    /** The conditions and rules that were given last. */
    volatile Action.Reload plan;

    private final Setup setup;
    private final Map<Device, FactHandle> facts = new ConcurrentHashMap<>();
    private volatile FormulaSession.Watch watch;
    private KieSession drools;

    Application(Setup setup, Notes notes, int run, FailingStore store) {
        this.setup = setup;
        this.store = store;
        this.callbacks = new Callbacks(setup, notes, run, this);
    }

    /** Starts the session. The feeds are facts that are there before it. */
    void start(Action.Reload first, int clock, List<Action.Feed> feeds) {
        plan = first;
        Consumer<KieSession> preparation = made -> {
            drools = made;
            made.setGlobal("application", (BiConsumer<String, Formula>) callbacks::onRule);
            feeds.forEach(this::feed);
        };
        SessionBuilder builder = builder().prepare(preparation);
        if (setup.editsRules()) {
            session = builder.pseudoClock(Minutes.at(clock)).start(Rules.build(plan, setup.executableModel()));
        } else {
            drools = Rules.shared(setup.executableModel()).newKieSession(PSEUDO_CLOCK, null);
            jumpTo(clock);
            session = builder.attach(drools, Rules.conditions(plan.conditions()));
        }
    }

    private SessionBuilder builder() {
        SessionBuilder builder = TagFormula.session()
                .allowedLateness(Duration.ofMinutes(setup.lateness()))
                .drainTimeout(Duration.ZERO)
                .onNotification(callbacks::onNotification)
                .onFault(callbacks::onFault);
        if (setup.subscribers()) {
            builder.subscribe("sound", callbacks::deliverSoundly).subscribe("flaky", callbacks::deliverFlakily);
        }
        if (setup.saving() != Setup.Saving.NONE) {
            builder.stateStore(store).saveInterval(Duration.ofMillis(setup.saving() == Setup.Saving.EACH_PASS ? 0 : 2));
        }
        if (setup.tellsUnsaved()) {
            builder.tellUnsavedAfter(Duration.ofMinutes(Setup.TELL_UNSAVED_AFTER));
        }
        if (setup.tight()) {
            builder.limits(
                    Limits.defaults().with(Limit.MAX_UNDELIVERED_EVENTS, 3).with(Limit.MAX_STORED_EVENTS, 6));
        }
        return builder;
    }

    /** Moves Drools' clock behind the session's back. */
    void jumpTo(int minute) {
        SessionPseudoClock clock = drools.getSessionClock();
        clock.advanceTime(Minutes.at(minute).toEpochMilli() - clock.getCurrentTime(), TimeUnit.MILLISECONDS);
    }

    /** Returns the session's answer, or null if the call gives none. */
    Boolean perform(Action action) {
        if (action instanceof Action.Read read) {
            read(read);
        } else if (action instanceof Action.Feed feed) {
            feed(feed);
        } else if (action instanceof Action.Acknowledge acknowledge) {
            return session.acknowledge(session.notifications().stream()
                    .filter(raised -> raised.getCondition().equals(acknowledge.condition())
                            && raised.getDevice().equals(acknowledge.device().placeholders))
                    .map(Notification::getId)
                    .findAny()
                    .orElse("none"));
        } else if (action instanceof Action.Shelve shelve) {
            return session.shelve(shelve.condition(), shelve.device().placeholders, Minutes.at(shelve.until()));
        } else if (action instanceof Action.Retire retire) {
            session.retire(retire.device().placeholders);
        } else if (action instanceof Action.Reload reload) {
            reload(reload);
        } else {
            toggleWatch();
        }
        return null;
    }

    private void read(Action.Read read) {
        Instant time = read.stamp() == null ? null : Minutes.at(read.stamp());
        if (read.asFact()) {
            read.values().forEach((tag, value) -> drools.insert(new TagReading(tag, value, time)));
        } else if (time == null) {
            session.accept(read.values());
        } else {
            session.accept(time, read.values());
        }
    }

    private void feed(Action.Feed feed) {
        FactHandle handle = facts.get(feed.pump());
        if (feed.temperature() == null) {
            if (handle != null) {
                drools.delete(facts.remove(feed.pump()));
            }
        } else if (handle == null) {
            facts.put(feed.pump(), drools.insert(new Rules.Pump(feed.pump().name(), feed.temperature())));
        } else {
            Rules.Pump pump = (Rules.Pump) drools.getObject(handle);
            pump.temperature = feed.temperature();
            drools.update(handle, pump);
        }
    }

    private void reload(Action.Reload reload) {
        if (reload.heldMinutes() == 0) {
            plan = new Action.Reload(reload.conditions(), plan.heldMinutes());
            session.reload(Rules.conditions(reload.conditions()));
        } else {
            plan = reload;
            session.reload(Rules.build(reload, setup.executableModel()));
        }
    }

    private void toggleWatch() {
        FormulaSession.Watch running = watch;
        if (running == null) {
            watch = session.watch(Rules.WATCH.when().text(), result -> callbacks.onRule(Rules.WATCH.name(), result));
        } else {
            watch = null;
            running.cancel();
        }
    }

    void close() {
        callbacks.closing = true;
        session.close();
        if (!setup.editsRules()) {
            drools.dispose();
        }
    }
}
