package org.tagformula.drools;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limit;
import org.tagformula.core.TagDeclarations;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.state.StateException;

/**
 * The handle of a Drools session that has the plugin in it. It takes readings, and any thread may use it.
 *
 * <p>A reading is queued, and applies when rules next fire. In a joined session the application fires them, and
 * otherwise, in real time, the plugin's own thread. On a pseudo clock, call {@link #fire}, {@link #advance} or the Drools session's {@code fireAllRules}.
 *
 * <p>Commands apply in the order of their calls, and do not wait for readings that wait for their time. No method waits when it is called from a consequence, a
 * listener or a subscriber, of this session or of another; its effect then follows as soon as the rules allow.
 *
 * <p>In a {@linkplain SessionBuilder#join joined} session, a command that would have to fire the rules behind the
 * application's back does not wait either: it applies at the application's next firing.
 *
 * <p>While the session {@linkplain SessionBuilder#catchUp catches up}, only acknowledging and shelving apply. Other commands
 * do not wait, and apply afterwards.
 *
 * <p>Only the plugin implements this interface, to which a later release may add methods.
 */
public interface FormulaSession extends AutoCloseable {
    // The plugin overrides the defaults that do nothing. They let a stand-in written for an earlier release still
    // compile.

    /**
     * Takes a reading, stamped now. While {@link Limit#MAX_QUEUED_READINGS} are waiting, it first waits for them to apply.
     *
     * @param value any {@link Number}, a boolean, a string, an enum constant, or null for "not available"
     * @throws IllegalArgumentException naming the tag, if the reading is no value or is over a limit
     * @throws IllegalStateException if the session is closed, or its queue is full of readings that are not yet due
     */
    void accept(String tag, @Nullable Object value);

    /**
     * Takes readings that apply together, stamped now. If it throws, it has taken none. A new tag past
     * {@link Limit#MAX_TAGS} is refused later and alone, as a {@link Fault}.
     */
    void accept(Map<String, ?> readings);

    /**
     * Takes readings that apply together at their own time. If that time is past the allowed lateness, each applies now,
     * unless its tag has a newer reading. If it is ahead, by at most {@link Limit#MAX_READING_LEAD_MILLIS}, they wait for it.
     */
    void accept(Instant time, Map<String, ?> readings);

    /** Returns the source with a name, which is the same at each call and keeps its notes through a restart. */
    default ReadingSource source(String name) {
        throw new UnsupportedOperationException("only the plugin's own session has sources");
    }

    /**
     * Fires the rules, and returns once all that is due has been applied and the listeners have been told, unless a
     * state store is failing. What a consequence throws becomes a {@link Fault}.
     */
    void fire();

    /**
     * Moves a pseudo clock forward. It stops at each deadline and Drools timer on the way, to fire the rules there.
     *
     * @throws IllegalStateException if the session has no pseudo clock
     */
    void advance(Duration duration);

    /** Moves a pseudo clock like {@link #advance}, to an instant. */
    default void advanceTo(Instant time) {
        advanceTo(time, Map.of());
    }

    /** Moves a pseudo clock like {@link #advance}, to an instant whose readings apply before its deadlines. */
    void advanceTo(Instant time, Map<String, ?> readings);

    /** Returns the clock's time. */
    Instant now();

    /**
     * Runs a formula that no rule names, from now on. It is not a fact.
     *
     * @param listener called with the first result and each change, for each device if the formula has placeholders
     * @throws FormulaException if the formula is rejected
     */
    Watch watch(String formula, Consumer<Formula> listener);

    /** Runs a formula like {@link #watch(String, Consumer)}, but takes its tags' names literally, braces included. */
    Watch watch(CompiledFormula formula, Consumer<Formula> listener);

    /** Returns the raised notifications, oldest first, with those that are shelved or suppressed. */
    List<Notification> notifications();

    /** Returns the state and explanation of the running formulae, up to a number of them. */
    List<FormulaStatus> formulas(int most);

    /** Returns a tag's present value. */
    @Nullable
    Object value(String tag);

    /** Returns what is declared of each tag. The result follows reloads, and asking it compiles nothing. */
    default TagDeclarations declarations() {
        return TagDeclarations.NONE;
    }

    /**
     * Returns the tags that have had a reading and the computed tags that run, in order of name, up to a number of them.
     * Readings go on applying meanwhile, so the values need not be of one instant.
     *
     * @param named chooses among the names; for the next page, let it refuse those up to the last one returned
     */
    default List<SessionTag> tags(Predicate<String> named, int most) {
        return List.of();
    }

    /**
     * Returns the conditions and rules that have {@linkplain SessionBuilder#reportUnmatchedAfter for a while} matched no
     * device, or read a tag that has never arrived, with the serious ones first. It gives the result of the latest
     * check, which the session makes about every ten seconds of its clock.
     */
    default List<UnmatchedTagReport> unmatched() {
        return List.of();
    }

    /** Acknowledges a notification and waits for the effect. Returns false if none with that id is raised. */
    boolean acknowledge(String notificationId);

    /** Acknowledges a notification like {@link #acknowledge(String)}, and notes who did so and why in the history. */
    default boolean acknowledge(String notificationId, @Nullable String by, @Nullable String comment) {
        return acknowledge(List.of(notificationId), by, comment) > 0;
    }

    /** Acknowledges many notifications in one command, and returns how many of them are raised. */
    default int acknowledge(Collection<String> notificationIds, @Nullable String by, @Nullable String comment) {
        return (int)
                notificationIds.stream().distinct().filter(this::acknowledge).count();
    }

    /**
     * Shelves a condition for one device, raised or not, and waits for the effect. It is still tracked, but listeners
     * hear nothing until the shelf ends: then they are told of a clear that they missed, and of a notification that is
     * still raised. A time that is not in the future ends the shelf.
     *
     * @param device the value of each placeholder; empty if the condition has none
     * @return false if the condition is not running for that device
     */
    boolean shelve(String condition, Map<String, String> device, Instant until);

    /** Shelves a condition like {@link #shelve(String, Map, Instant)}, and notes who did so and why in the history. */
    default boolean shelve(
            String condition,
            Map<String, String> device,
            Instant until,
            @Nullable String by,
            @Nullable String comment) {
        return shelve(condition, device, until);
    }

    /**
     * Returns entries of the {@linkplain SessionBuilder#keepHistoryFor history}, the latest first.
     *
     * @throws StateException if the history cannot be read
     */
    default List<HistoryEntry> history(HistoryQuery query) {
        return List.of();
    }

    /**
     * Retires every device that has these placeholder values, and waits for the effect. Its notifications clear, and its
     * formulae, tags and waiting readings are freed. Only a reading that is given afterwards starts it afresh.
     */
    void retire(Map<String, String> device);

    /**
     * Replaces all of the conditions, and waits for the effect. Temporal calls that are unchanged keep their state.
     *
     * @throws FormulaException if the new conditions are rejected; the old ones then run on
     */
    void reload(Conditions conditions);

    /**
     * Replaces the rules and the conditions with those of another rulebase, keeping facts and unchanged temporal calls.
     * Other sessions on the same rulebase get the new rules too, and the new conditions when they reload. The
     * rulebase that this session started from starts no more sessions, though a reload can go back to it. Drools
     * edits no rule while rules fire, so this waits for the other sessions' consequences: for ten seconds at most, after
     * which a {@link Fault} says that the reload is still to come. Alarms go on meanwhile.
     *
     * @throws IllegalArgumentException if the other is built with the other model, or changes a {@code declare} of the
     *     executable model
     * @throws IllegalStateException if the session was attached and not started; update its {@code KieContainer} instead
     */
    void reload(Rulebase rulebase);

    /** Waits until the listeners and subscribers have had every event so far, and returns false if the time runs out. */
    boolean awaitDelivery(Duration timeout);

    /** Returns the counts so far. */
    SessionStats stats();

    /** Returns the Drools session. */
    KieSession kieSession();

    /**
     * Applies what is due and stops. A session that the plugin started is disposed of; one that it was attached to loses
     * the plugin's facts and is otherwise left as it is. A call from a consequence or a listener only begins this.
     */
    @Override
    void close();

    /** A formula that {@link #watch} started. Only the plugin implements this interface. */
    interface Watch {
        /** Stops it. */
        void cancel();
    }
}
