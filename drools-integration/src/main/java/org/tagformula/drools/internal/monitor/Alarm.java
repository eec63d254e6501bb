package org.tagformula.drools.internal.monitor;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.Spelling;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.Severity;
import org.tagformula.drools.history.HistoryEntry.What;
import org.tagformula.drools.internal.monitor.Happening.Act;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;
import org.tagformula.drools.internal.plan.spel.MessageScope;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** A condition running for one device: it raises and clears its episodes, and keeps its shelf and its timer. */
final class Alarm extends Instance {
    /** When it must next be judged though no formula changes. */
    long timerAt = FormulaEngine.NEVER;

    @Nullable
    Instant shelvedUntil;

    private @Nullable Episode episode;

    /** Under an allowed lateness, what happened before a shelf was asked for is still to be told. */
    private long shelvedFrom = Long.MIN_VALUE;

    /** A clear that the shelf keeps from listeners. */
    private @Nullable NotificationEvent heldClear;

    /** Tells apart episodes that begin at one instant. */
    private long lastRaisedAt = Long.MIN_VALUE;

    private int raisesAtThatInstant;
    private boolean justEdited;

    Alarm(Context context, PlanEntry entry, Map<String, String> device) {
        super(context, entry, device);
    }

    private CompiledCondition condition() {
        return ((PlanEntry.OfCondition) entry).condition();
    }

    private AlarmFormulae formulae() {
        return new AlarmFormulae(condition(), running);
    }

    long now() {
        return context.engine().now();
    }

    @Override
    List<RunningFormula> define(PlanEntry definition, Inheritance inheritance) {
        List<RunningFormula> replaced = super.define(definition, inheritance);
        justEdited |= !replaced.isEmpty();
        // Its timers and its latch may have been edited, and a formula may have another job.
        if (episode != null) {
            changed();
        }
        return replaced;
    }

    @Override
    void changed() {
        context.notifications().judgeLater(this);
    }

    /** Notes that the definitions of computed tags have been edited, since that is no recovery either. */
    void tagsEdited(Predicate<String> edited) {
        if (episode != null && tags().stream().anyMatch(edited)) {
            justEdited = true;
            changed();
        }
    }

    void raiseIfMet() {
        if (stopped || episode != null || !formulae().isMet() || ((PlanEntry.OfCondition) entry).removed()) {
            return;
        }
        String id;
        do {
            id = nextId();
        } while (!context.notifications().isUnused(id, now()));
        Instant at = Instant.ofEpochMilli(now());
        Severity severity = formulae().severity();
        String message = Objects.requireNonNullElse(
                fill(condition().message(), id, severity, at), condition().name());
        open(id, at, severity, message, running.get(0).explain(), false).markShelf();
        saveLater();
    }

    /** Clears it if it has recovered, and only otherwise lets it escalate. */
    void judge() {
        Episode raised = episode;
        if (raised != null) {
            raised.noteAnswerOfRule();
            Episode.Ending ending = formulae().isMet()
                    ? null
                    : raised.ending == null && formulae().isRecovered() ? recovery(raised.notification) : raised.ending;
            if (ending != null && (!condition().lifecycle().latch() || raised.notification.isAcknowledged())) {
                end(raised, ending);
            } else {
                raised.latch(ending);
                raised.markIfStale(formulae());
                raised.escalateIfDue(formulae());
            }
        }
        justEdited = false;
        setTimer();
    }

    private Episode.Ending recovery(Notification raised) {
        if (justEdited) {
            return new Episode.Ending(Reason.CONDITION_CHANGED, null, Map.of());
        }
        SpelText template = condition().clearMessage();
        return new Episode.Ending(
                Reason.RECOVERED,
                fill(template, raised.getId(), raised.getSeverity(), raised.getRaisedAt()),
                tagValues());
    }

    private Map<String, @Nullable Object> tagValues() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        tags().forEach(tag -> values.put(tag, context.computed().value(tag)));
        return Collections.unmodifiableMap(values);
    }

    private Episode open(
            String id, Instant at, Severity severity, String message, Explanation explanation, boolean restored) {
        Notification opened = context.access()
                .newNotification()
                .make(
                        id,
                        condition().name(),
                        device,
                        at,
                        severity,
                        message,
                        explanation,
                        restored,
                        this::changedByRule);
        episode = new Episode(this, opened);
        context.notifications().raised(this, opened);
        context.effects().insert(opened);
        return episode;
    }

    /** Any thread may call this, so it only queues. */
    private void changedByRule() {
        context.queue().accept(new Input.Review(this::lookAgain));
    }

    private void lookAgain() {
        changed();
        context.notifications().reviewLater(this);
    }

    private String nextId() {
        raisesAtThatInstant = now() == lastRaisedAt ? raisesAtThatInstant + 1 : 0;
        lastRaisedAt = now();
        StringJoiner name = new StringJoiner("\0").add(condition().name()).add(now() + "." + raisesAtThatInstant);
        device.forEach((placeholder, value) -> name.add(placeholder).add(value));
        return UUID.nameUUIDFromBytes(name.toString().getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    private @Nullable String fill(@Nullable SpelText template, String id, Severity severity, Instant raisedAt) {
        if (template == null) {
            return null;
        }
        MessageScope.Raised raised = new MessageScope.Raised(id, condition().name(), severity.label(), raisedAt);
        return template.fill(new MessageScope(raised, device, context.computed()::value), (part, failure) -> {
            if (failure == null) {
                return "n/a";
            }
            report("#{" + part + "} in its message failed: " + failure);
            return "?";
        });
    }

    private void end(Episode ended, Episode.Ending ending) {
        ended.recordSeverity();
        episode = null;
        if (ended.raisedAt() == now()) {
            context.notifications().noteUsed(ended.notification.getId(), now());
        }
        NotificationEvent clear = ended.tellings.clear(now(), ending);
        String reason = Spelling.dashed(ending.reason());
        context.effects().step.history.add(Happening.ofEvent(What.CLEARED, clear, new Act(now(), null, reason)));
        heldClear = ended.tellings.count > 0 ? clear : heldClear;
        saveLater();
        context.notifications().cleared(this, ended.notification);
        context.effects().delete(ended.notification);
    }

    Optional<String> raisedId() {
        return Optional.ofNullable(episode).map(raised -> raised.notification.getId());
    }

    void acknowledge(Act act) {
        Episode raised = Objects.requireNonNull(episode);
        if (!raised.notification.isAcknowledged()) {
            raised.answer(true, act);
            changed();
        } else if (act.comment() != null) {
            record(What.ACKNOWLEDGED, act);
        }
    }

    /** Shelves it between two instants, or with null ends its shelf. */
    void shelve(long from, @Nullable Instant until, Act act) {
        boolean wasShelved = shelvedUntil != null;
        shelvedFrom = wasShelved ? shelvedFrom : from;
        shelvedUntil = until;
        if (wasShelved || until != null) {
            record(until == null ? What.UNSHELVED : What.SHELVED, act);
        }
        if (wasShelved) {
            context.notifications().reviewLater(this);
        }
        saveLater();
        setTimer();
        if (episode != null) {
            episode.tellings.owed |= wasShelved && until == null;
            episode.markShelf();
            episode.update(
                    wasShelved == (until == null) ? List.of("shelved", "shelvedUntil") : List.of("shelvedUntil"));
        }
    }

    boolean isRaised() {
        return episode != null;
    }

    private boolean isShelved() {
        return shelvedUntil != null && now() >= shelvedFrom;
    }

    private long shelfEnd() {
        return shelvedUntil == null ? FormulaEngine.NEVER : Input.millis(shelvedUntil);
    }

    private long reminderAt(Episode raised) {
        return raised.tellings.reminderAt(condition().lifecycle().remindEvery(), context.notifications().upSince);
    }

    private void setTimer() {
        long next = shelfEnd();
        if (episode != null) {
            for (CompiledCondition.TimedStep step : condition().lifecycle().timedSteps()) {
                next = Math.min(next, episode.dueAt(step));
            }
            next = isShelved() ? next : Math.min(next, reminderAt(episode));
        }
        context.notifications().setTimer(this, Math.max(next, now()));
    }

    void timerIsDue() {
        if (shelfEnd() <= now()) {
            shelve(now(), null, Act.at(now()));
        }
        lookAgain();
    }

    /** Hands over the events that listeners are owed, unless the shelf or a rule holds them back. */
    void tell() {
        saveLater();
        List<NotificationEvent> events = context.effects().step.events;
        if (heldClear != null && !isShelved()) {
            events.add(heldClear);
            heldClear = null;
        }
        Episode raised = episode;
        if (raised != null) {
            raised.recordSeverity();
            if (!isShelved()) {
                Optional.ofNullable(raised.tellings.tell(now(), reminderAt(raised) <= now(), this::tagValues))
                        .ifPresent(events::add);
            }
        }
        setTimer();
    }

    void record(What what, Act act) {
        Notification raised = episode == null ? null : episode.notification;
        Instant until = what == What.SHELVED ? shelvedUntil : null;
        context.effects().step.history.add(Happening.ofAlarm(what, condition().name(), device, raised, act, until));
    }

    @Override
    void save(Encoder record) {
        record.optional(episode, (same, raised) -> raised.saveNotification(same))
                .optional(heldClear, EventCodec::writeFirstPart)
                .optional(shelvedUntil, Encoder::instant);
        record.integer(episode == null ? 0 : episode.tellings.count).flag(episode != null && episode.tellings.owed);
        record.integer(lastRaisedAt).integer(raisesAtThatInstant);
        if (episode != null || shelvedUntil != null || heldClear != null) {
            record.integer(shelvedUntil == null ? 0 : shelvedFrom);
        }
        if (episode != null) {
            episode.saveProgress(record);
        }
        if (heldClear != null) {
            EventCodec.writeLastPart(record, heldClear);
        }
    }

    @Override
    void restore(Decoder record) {
        Episode raised = record.optional(this::reopen);
        heldClear = record.optional(EventCodec::firstPart);
        shelvedUntil = record.optional(Decoder::instant);
        int tellings = (int) record.integer();
        boolean owed = record.flag();
        lastRaisedAt = record.integer();
        raisesAtThatInstant = (int) record.integer();
        shelvedFrom = record.hasMore() ? record.integer() : Long.MIN_VALUE;
        if (raised != null) {
            raised.tellings.count = tellings;
            raised.tellings.owed = owed;
            raised.restoreProgress(record);
            raised.markShelf();
        }
        if (heldClear != null && record.hasMore()) {
            heldClear = EventCodec.withLastPart(heldClear, record);
        }
        setTimer();
        if (heldClear != null || (raised != null && raised.tellings.isOwed())) {
            context.notifications().reviewLater(this);
        }
    }

    private Episode reopen(Decoder record) {
        Episode saved = open(
                record.text(),
                record.instant(),
                EventCodec.severity(record),
                record.text(),
                EventCodec.explanation(record),
                true);
        context.access().markNotification().mark(saved.notification, record.flag(), record.flag(), record.flag(), null);
        return saved;
    }

    @Override
    void stop(Reason reason) {
        if (episode != null) {
            end(episode, new Episode.Ending(reason, null, Map.of()));
        }
        shelve(now(), null, Act.at(now()));
        // Its record goes now, so a crash before the listeners' turn would lose the clear.
        tell();
    }

    @Override
    String describe() {
        return "condition \"" + condition().name() + "\"";
    }

    @Override
    Stream<FormulaStatus> status() {
        return running.stream().map(live -> StatusSnapshot.of(live, condition().name(), null, device, shelvedUntil));
    }
}
