package org.tagformula.drools;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.rule.AgendaFilter;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limits;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.monitor.FactAccess;
import org.tagformula.drools.internal.outlet.OutletOptions;
import org.tagformula.drools.internal.plan.Log;
import org.tagformula.drools.internal.session.Session;
import org.tagformula.drools.internal.session.SessionOptions;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

/** The options of a {@link FormulaSession}. One builder can start any number of sessions. */
public final class SessionBuilder {
    private static final FactAccess FACTS = new FactAccess(
            Formula::new,
            Formula::refresh,
            text -> (call, device, restored) -> CallFact.of(call, text, device, restored),
            CallFact::refresh,
            Notification::new,
            Notification::mark,
            Notification::markProgress,
            Notification::markMissingTags,
            SessionBuilder::markRestored);

    private final List<Consumer<NotificationEvent>> listeners = new ArrayList<>();
    private final List<Consumer<Fault>> faultListeners = new ArrayList<>();
    private final List<Runnable> dueListeners = new ArrayList<>();
    private final Map<String, Duration> catchUps = new LinkedHashMap<>();
    private final Map<String, Subscriber> subscribers = new LinkedHashMap<>();
    private Consumer<Diagnostic> warningListener = Log::warn;
    private Duration drainTimeout = Duration.ofSeconds(10);
    private Duration saveInterval = Duration.ofSeconds(1);
    private Duration keepHistoryFor = Duration.ofDays(90);
    private Duration allowedLateness = Duration.ZERO;
    private @Nullable Duration unmatchedAfter = Duration.ofMinutes(10);
    private Limits limits = Limits.defaults();
    private SessionOptions.Firing firing = SessionOptions.Firing.PLUGIN;
    private @Nullable InstantSource clock;
    private @Nullable AgendaFilter filter;
    private @Nullable StateStore store;
    private @Nullable Duration tellUnsavedAfter;
    private final List<Consumer<KieSession>> preparations = new ArrayList<>();
    private @Nullable Instant pseudoStart;

    SessionBuilder() {}

    /**
     * Adds a listener for raised and cleared notifications. It is called in order: on the thread that fires the rules,
     * or, with a state store and a save interval above zero, on a thread of the plugin's. With a store the event is
     * durable by then.
     */
    public SessionBuilder onNotification(Consumer<NotificationEvent> listener) {
        listeners.add(listener);
        return this;
    }

    /**
     * Adds a subscriber, for delivery that is slow or can fail.
     *
     * @param name tells it from the others in messages and in saved state, so keep it from one run to the next
     */
    public SessionBuilder subscribe(String name, Subscriber subscriber) {
        if (name.isBlank() || subscribers.putIfAbsent(name, subscriber) != null) {
            throw new IllegalArgumentException("a subscriber needs a name of its own, not \"" + name + "\"");
        }
        return this;
    }

    /** Sets how long closing waits for subscribers; 10 seconds by default. */
    public SessionBuilder drainTimeout(Duration timeout) {
        drainTimeout = notNegative("drainTimeout", timeout);
        return this;
    }

    /** Restores the session from a store and saves to it from then on. A store serves one session, which closes it. */
    public SessionBuilder stateStore(StateStore stateStore) {
        store = stateStore;
        return this;
    }

    /**
     * Sets how much of the latest readings a crash may lose; one second by default. Events are saved at once whatever
     * this is. With zero, the thread that fires the rules saves each time that it has applied what is due.
     */
    public SessionBuilder saveInterval(Duration interval) {
        saveInterval = notNegative("saveInterval", interval);
        return this;
    }

    /**
     * Lets events out though they are not durable, once the state store has been failing for this long. A crash during
     * the outage can then repeat or lose them. A session that knows that another has taken its state over stays silent.
     * By default events wait for the store.
     */
    public SessionBuilder tellUnsavedAfter(Duration outage) {
        tellUnsavedAfter = notNegative("tellUnsavedAfter", outage);
        return this;
    }

    /**
     * Sets how long the {@linkplain FormulaSession#history history} is kept; 90 days by default, and with zero there is none.
     * It is kept beside the state in a directory or a database. With any other store, or none, the latest 10,000 entries are
     * kept in memory.
     */
    public SessionBuilder keepHistoryFor(Duration age) {
        keepHistoryFor = notNegative("keepHistoryFor", age);
        return this;
    }

    /**
     * After a restart, holds time at the saved instant until a {@linkplain FormulaSession#source source} has
     * {@linkplain ReadingSource#caughtUp caught up}, so that the downtime's deadlines see its readings. No alarm is raised
     * meanwhile, so once {@code atMost} has passed, time runs on regardless and a {@link Fault} says so.
     */
    public SessionBuilder catchUp(String source, Duration atMost) {
        catchUps.put(source, notNegative("catchUp", atMost));
        return this;
    }

    /** Adds a listener for what goes wrong while the session runs. With none, faults are logged at a bounded rate. */
    public SessionBuilder onFault(Consumer<Fault> listener) {
        faultListeners.add(listener);
        return this;
    }

    /**
     * Gives each warning from {@link #join}, {@link #attach} or {@link FormulaSession#reload(Conditions)} to a listener, in the place
     * of the log. A {@link Rulebase}'s warnings are {@linkplain Rulebase.Builder#onWarning its builder's} to tell.
     */
    public SessionBuilder onWarning(Consumer<Diagnostic> listener) {
        warningListener = listener;
        return this;
    }

    /** Runs the formulae this far behind the clock, so that readings up to this late are put in order. */
    public SessionBuilder allowedLateness(Duration lateness) {
        allowedLateness = notNegative("allowedLateness", lateness);
        return this;
    }

    /**
     * Sets how long a condition or rule may wait for a tag, once readings have begun, before it is
     * {@linkplain FormulaSession#unmatched reported}; ten minutes by default. With null, nothing is reported.
     */
    public SessionBuilder reportUnmatchedAfter(@Nullable Duration wait) {
        unmatchedAfter = wait == null ? null : notNegative("reportUnmatchedAfter", wait);
        return this;
    }

    /** Sets the limits on formulae, readings and devices. */
    public SessionBuilder limits(Limits settings) {
        limits = settings;
        return this;
    }

    /** Takes the time from a clock of the application's, and not from the Drools session's real-time clock. */
    public SessionBuilder clock(InstantSource source) {
        clock = source;
        return this;
    }

    /**
     * Makes {@link #start} use a pseudo clock that shows this time, and moves only when it is advanced. It replaces
     * a {@link #clock} that was set before.
     */
    public SessionBuilder pseudoClock(Instant start) {
        clock = null;
        pseudoStart = start;
        return this;
    }

    /** Leaves firing to the application in real time: it calls {@code fireUntilHalt}, or {@code fireAllRules} often enough. */
    public SessionBuilder manualFiring() {
        firing = SessionOptions.Firing.MANUAL;
        return this;
    }

    /**
     * Adds a listener for a session whose rules the application fires. It is called, on a thread of the plugin's, when a
     * reading, a deadline or the timer of a rule on the plugin's facts is due, and no firing is under way;
     * and again if a firing leaves some of that undone.
     */
    public SessionBuilder onDue(Runnable listener) {
        dueListeners.add(listener);
        return this;
    }

    /** Sets the agenda filter for when the plugin fires the rules. */
    public SessionBuilder agendaFilter(AgendaFilter agendaFilter) {
        filter = agendaFilter;
        return this;
    }

    /** Adds a step to run on the Drools session before any rule fires: to set globals, insert facts or add listeners. */
    public SessionBuilder prepare(Consumer<KieSession> preparation) {
        preparations.add(preparation);
        return this;
    }

    /** Makes a new Drools session on a rulebase, with its conditions. Closing the result disposes of that session. */
    public FormulaSession start(Rulebase rulebase) {
        KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
        configuration.setOption(pseudoStart == null ? ClockTypeOption.REALTIME : ClockTypeOption.PSEUDO);
        KieSession session = rulebase.kieBase().newKieSession(configuration, null);
        try {
            if (pseudoStart != null) {
                SessionPseudoClock pseudo = session.getSessionClock();
                pseudo.advanceTime(pseudoStart.toEpochMilli() - pseudo.getCurrentTime(), TimeUnit.MILLISECONDS);
            }
            return open(session, rulebase.conditions(), BuiltRulebase.of(rulebase), firing);
        } catch (RuntimeException e) {
            session.dispose();
            throw e;
        }
    }

    /**
     * Joins a session that the application has, and goes on owning and firing. The plugin has no thread that fires.
     * A command such as {@link FormulaSession#acknowledge} applies at the application's next firing, unless its
     * caller is the only thread that fires and has nothing waiting to fire: then it fires what it causes.
     *
     * @throws FormulaException if a formula or condition is bad, or a pattern could never fire
     * @throws StateException if its saved state cannot be opened
     * @throws IllegalArgumentException with the reason, if the session's configuration cannot work
     */
    public FormulaSession join(KieSession session, Conditions conditions) {
        return openExisting(session, conditions, SessionOptions.Firing.JOINED);
    }

    /**
     * Like {@link #join}, but in real time a thread of the plugin's fires the rules, unless {@link #manualFiring} is set.
     * It warns once if the application also fires, halts or sets the focus.
     */
    public FormulaSession attach(KieSession session, Conditions conditions) {
        return openExisting(session, conditions, firing);
    }

    private FormulaSession openExisting(KieSession session, Conditions conditions, SessionOptions.Firing whoFires) {
        if (pseudoStart != null) {
            throw new IllegalStateException("an existing session keeps its own clock; pseudoClock is for start");
        }
        return open(session, conditions, null, whoFires);
    }

    private static void markRestored(Object fact) {
        if (fact instanceof Formula formula) {
            formula.markRestored();
        } else if (fact instanceof CallFact call) {
            call.markRestored();
        } else if (fact instanceof Notification notification) {
            notification.markRestored();
        }
    }

    private static Duration notNegative(String setting, Duration value) {
        if (value.isNegative() || value.toDays() > 36_500) {
            throw new IllegalArgumentException(setting + " must be from zero to 100 years, not " + value);
        }
        return value;
    }

    private FormulaSession open(
            KieSession session, Conditions conditions, @Nullable BuiltRulebase owned, SessionOptions.Firing whoFires) {
        String unsuitable = DroolsInternals.unsuitable(session);
        if (unsuitable == null && clock != null && session.getSessionClock() instanceof SessionPseudoClock) {
            unsuitable = "it has a pseudo clock, so it cannot also take its time from another";
        }
        if (unsuitable != null) {
            throw new IllegalArgumentException("the plugin cannot attach to this session: " + unsuitable);
        }
        preparations.forEach(preparation -> preparation.accept(session));
        OutletOptions outlets = new OutletOptions(
                List.copyOf(listeners),
                new LinkedHashMap<>(subscribers),
                drainTimeout,
                store,
                saveInterval,
                tellUnsavedAfter,
                keepHistoryFor);
        return new Session(
                session,
                conditions,
                owned,
                new SessionOptions(
                        outlets,
                        faultListeners,
                        warningListener,
                        allowedLateness,
                        Map.copyOf(catchUps),
                        unmatchedAfter,
                        limits,
                        whoFires,
                        List.copyOf(dueListeners),
                        clock,
                        filter,
                        FACTS));
    }
}
