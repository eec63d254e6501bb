package org.tagformula.drools.internal.monitor;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.ReadingCounts;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/**
 * The truth of a session: its tags, instances and notifications. It is given inputs and a time, and returns what is to
 * be done about them. Within an instant, inputs apply in order, then deadlines, and then notifications are raised and cleared.
 */
public final class Monitor {
    private static final String TIME = "n0";
    private static final String LAST_RUNNING = "n1";

    private final Engine engine;
    private final Effects effects = new Effects();
    private final WaitingInputs waiting = new WaitingInputs();
    private final Notifications notifications = new Notifications();
    private final SavedNotes notes = new SavedNotes();
    private final CallFacts callFacts;
    private final RetiredDevices retired;
    private final InstanceRecords records;
    private final ComputedValues computed;
    private final DeviceInstances instances;
    private Input.@Nullable Queued command;
    private boolean started;
    private boolean unsettled;
    private long refused;
    private long healthReadings;
    private long downSince;
    private long deadlineLag;

    /** Makes one whose first instant is {@code start}. A notification that a rule changes says so through the queue. */
    public Monitor(long start, Limits limits, Share share, FactAccess access, Consumer<Input> queue) {
        engine = new Engine(start, TagDeclarations.NONE, limits);
        downSince = start;
        callFacts = new CallFacts(effects, access);
        retired = new RetiredDevices(limits.get(Limit.MAX_RETIRED_DEVICES));
        records = new InstanceRecords(engine.newJournal());
        computed = new ComputedValues(engine, limits);
        Instance.Context context =
                new Instance.Context(engine, computed, access, effects, notifications, records, queue);
        instances = new DeviceInstances(context, callFacts, retired, limits, share);
    }

    public void add(List<Input.Queued> inputs) {
        int from = 0;
        for (int i = 0; i < inputs.size(); i++) {
            Input input = inputs.get(i).input();
            if (input instanceof Input.Notes || input instanceof Input.CaughtUp) {
                waiting.add(inputs.subList(from, i));
                from = i + 1;
                applyAtOnce(input);
            }
        }
        waiting.add(inputs.subList(from, inputs.size()));
    }

    private void applyAtOnce(Input input) {
        if (input instanceof Input.Notes given) {
            notes.add(given);
        } else if (input instanceof Input.CaughtUp end) {
            waiting.placeBacklog(
                    downSince, Math.max(downSince, end.until()), Math.max(engine.now(), downSince - end.lateness()));
            Optional.ofNullable(end.fault()).ifPresent(this::report);
        }
    }

    /** Returns the last instant at which the session that saved the state is known to have run. */
    public long downSince() {
        return downSince;
    }

    /** Returns whether some readings of a backlog have no instant yet. */
    public boolean hasBacklog() {
        return waiting.hasBacklog();
    }

    /** Returns a source's saved notes, once. */
    public Map<String, String> takeNotes(String source) {
        return notes.takeRestored(source);
    }

    /** Sets one of the tags that tell of the session's own health, if it has another value. */
    public void setHealth(String tag, boolean value) {
        if (!Objects.equals(engine.value(tag), value)) {
            set(new Input.Readings(Input.NOW, new String[] {tag}, new Object[] {value}, false), tag, value);
        }
    }

    /** Returns the next instant at which anything is to happen. */
    public long next() {
        return Math.min(waiting.earliest(), Math.min(engine.nextDeadline(), notifications.nextTimer()));
    }

    /** Applies the instants up to a horizon, and stops at a reload or after the first that rules or listeners must see. */
    public Step step(long horizon) {
        Step step = effects.step;
        // The saved instant settles alone, so that its facts are seen before a reading changes them.
        if (step.restored) {
            settle();
        }
        while (!step.restored && !step.needsTurn && !step.atReload && (unsettled || open(horizon))) {
            waiting.takeWhile(engine.now(), this::apply);
            if (!step.atReload) {
                settle();
            }
        }
        step.needsTurn |= step.restored;
        return effects.take(engine.now());
    }

    /** Returns the events of the last step's instant, now that the rules have had their turn to change them. */
    public Step endInstant() {
        notifications.review();
        return effects.take(engine.now());
    }

    private boolean open(long horizon) {
        long instant = next();
        if (instant > horizon) {
            return false;
        }
        if (instant == engine.nextDeadline()) {
            deadlineLag = horizon - instant;
        }
        engine.open(instant);
        return true;
    }

    private void settle() {
        Step step = effects.step;
        unsettled = false;
        engine.settle();
        callFacts.publish();
        notifications.judge(engine.now());
        step.needsTurn = !step.facts.isEmpty() || !step.watchCalls.isEmpty() || notifications.needsReview();
    }

    /** Returns false for an input that must wait until those before it have settled. */
    private boolean apply(Input.Queued queued) {
        Input input = queued.input();
        if (effects.step.atReload || (unsettled && needsSettled(input))) {
            return false;
        }
        if (input instanceof Input.Readings readings) {
            for (int i = 0; i < readings.size(); i++) {
                set(readings, readings.tags()[i], readings.values()[i]);
            }
        } else if (input instanceof Input.Review review) {
            review.action().run();
        } else if (input instanceof Input.Command given) {
            command = queued;
            effects.step.urgent = true;
            run(given);
        } else {
            effects.step.atReload = true;
            return true;
        }
        unsettled = true;
        return true;
    }

    private void run(Input.Command given) {
        try {
            given.action().accept(this);
        } catch (RuntimeException e) {
            report("a command failed: " + e);
        }
    }

    /** Adds a fault to the next step. */
    public void report(String fault) {
        effects.step.faults.add(fault);
    }

    private boolean needsSettled(Input input) {
        return input instanceof Input.Readings readings
                ? !readings.fromFacts() && readings.hasAny(engine::isUnsettled)
                : input instanceof Input.Reload;
    }

    private void set(Input.Readings readings, String tag, @Nullable Object value) {
        try {
            if (!isNews(readings, tag)) {
                return;
            }
            if (computed.isComputed(tag)) {
                refuse("tag " + Excerpts.quoted(tag) + " is computed by a formula");
            } else {
                engine.setChecked(readings.isStamped() ? readings.stamp() : engine.now(), tag, value);
                healthReadings += tag.startsWith(TagPattern.HEALTH) ? 1 : 0;
            }
        } catch (IllegalStateException | IllegalArgumentException e) {
            refuse(String.valueOf(e.getMessage()));
        }
    }

    private void refuse(String cause) {
        refused++;
        report("a reading was refused: " + cause);
    }

    private boolean isNews(Input.Readings readings, String tag) {
        if (!readings.fromFacts() || readings.stamp() == Input.NOW) {
            return true;
        }
        if (readings.stamp() == Input.FACT_GONE) {
            return engine.isRead(tag);
        }
        // Saved state may have counted a reading that was found at the start, and counting it again would renew its
        // age.
        boolean counted = readings.isStamped()
                && !engine.isUnsettled(tag)
                && engine.isReadAfter(tag, readings.stamp(), Long.MIN_VALUE);
        return !counted && !instances.isOfRetiredDevice(tag);
    }

    /** Makes a plan the one that runs, from the present instant. */
    public void follow(Plan plan) {
        effects.step.history.add(
                Happening.ofSession(started ? HistoryEntry.What.RELOADED : HistoryEntry.What.STARTED, engine.now()));
        started = true;
        engine.redeclare(plan.conditions().tags());
        instances.follow(plan, waiting.tags());
        records.follow(plan);
        notifications.rulesWatchMissingTags = plan.rules().watchesMissingTags();
        callFacts.restart(plan.rules().functionsMatched());
        instances.all().forEach(callFacts::add);
        effects.step.plan = plan;
        unsettled = true;
    }

    public void watch(PlanEntry.OfWatch entry) {
        instances.watch(entry);
    }

    public void onStart(StartListener listener) {
        instances.onStart(listener);
    }

    public void unwatch(String key) {
        instances.unwatch(key);
    }

    public void retire(Map<String, String> device) {
        waiting.dropBefore(Objects.requireNonNull(command), instances.retire(device));
    }

    public boolean isRaised(String id) {
        return notifications.find(id) != null;
    }

    public Optional<String> raisedId(String condition, Map<String, String> device) {
        InstanceTable table = instances.ofCondition(condition);
        return table != null && table.get(device) instanceof Alarm alarm ? alarm.raisedId() : Optional.empty();
    }

    public void acknowledge(String id, Happening.Act act) {
        Optional.ofNullable(notifications.find(id))
                .ifPresent(raised -> raised.alarm().acknowledge(act));
    }

    /** Returns whether a condition runs for a device, or will once a reading that waits for its time has applied. */
    public boolean canShelve(String condition, Map<String, String> device) {
        InstanceTable table = instances.ofCondition(condition);
        return table != null
                && (table.get(device) != null
                        || (table.placeholders().equals(device.keySet())
                                && !Collections.disjoint(waiting.tags(), instances.startingTags(table, device))));
    }

    /** Shelves a condition between two instants, or with null ends its shelf. Returns whether it runs for that device. */
    public boolean shelve(
            String condition, Map<String, String> device, long from, @Nullable Instant until, Happening.Act act) {
        InstanceTable table = instances.ofCondition(condition);
        if (table == null || !canShelve(condition, device)) {
            return false;
        }
        if (until != null) {
            instances.start(table, device, Inheritance.none());
        }
        if (table.get(device) instanceof Alarm alarm) {
            alarm.shelve(from, until, act);
        }
        return true;
    }

    public List<Notification> notifications() {
        return notifications.all();
    }

    public List<FormulaStatus> formulas(int most) {
        return instances.all().limit(most).flatMap(Instance::status).limit(most).toList();
    }

    public @Nullable Object value(String tag) {
        return computed.value(tag);
    }

    public Survey survey() {
        return new Survey(instances.tables());
    }

    public TagView tags() {
        return new TagView(engine, computed, instances, retired);
    }

    public record Counts(ReadingCounts readings, long refused, long raised, Duration deadlineLag) {}

    public Counts counts() {
        ReadingCounts all = engine.counts();
        ReadingCounts given =
                new ReadingCounts(all.total() - healthReadings, all.late(), all.dropped(), all.mistyped());
        return new Counts(given, refused, notifications.raisedCount(), Duration.ofMillis(deadlineLag));
    }

    public long readingsWaiting() {
        return waiting.readingsWaiting();
    }

    /** Returns how many of the readings that it was given no longer wait, less the restored ones that still do. */
    public long readingsDone() {
        return waiting.readingsDone();
    }

    /** Returns the time of the monitor that saved some records. */
    public static long timeOf(Records saved) {
        long time = saved.get(TIME).integer();
        if (time != Input.millis(Instant.ofEpochMilli(time))) {
            throw new IllegalArgumentException("the record " + TIME + " holds an impossible time");
        }
        return time;
    }

    /** Brings back what was saved, and keeps track of changes from then on. */
    public void restore(Records saved, Plan plan, FormulaCompiler compiler, long clockTime) {
        effects.step.restored = !saved.isEmpty();
        notifications.upSince = clockTime;
        engine.redeclare(plan.conditions().tags());
        notifications.rulesWatchMissingTags = plan.rules().watchesMissingTags();
        callFacts.restart(plan.rules().functionsMatched());
        records.restore(saved, plan, compiler, instances);
        retired.restore(saved);
        notes.restore(saved);
        if (saved.ofKind('n').keys().anyMatch(LAST_RUNNING::equals)) {
            downSince = Math.max(downSince, saved.get(LAST_RUNNING).integer());
        }
        notifications.restore(saved);
        waiting.restore(saved, engine.now());
    }

    /** Adds a record of the clock's time, since a quiet plant leaves the engine's far behind it. */
    public static void saveLastRunning(Changes changes, long time) {
        changes.put(LAST_RUNNING, new Encoder().integer(time));
    }

    /** Adds the records that have changed since this was last called. */
    public void save(Changes changes) {
        waiting.write(changes);
        retired.write(changes);
        notes.write(changes);
        notifications.write(changes);
        records.write(changes);
        if (!changes.records().isEmpty()) {
            changes.put(TIME, new Encoder().integer(engine.now()));
        }
    }
}
