package org.tagformula.drools.internal.monitor;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;
import org.tagformula.drools.internal.plan.spel.MessageScope;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** A condition running for one device: its notification, its shelf, and what listeners have been told. */
final class Alarm extends Instance {
    private @Nullable Notification notification;
    private @Nullable Instant shelvedUntil;
    /** Under an allowed lateness, what happened before a shelf was asked for is still to be told. */
    private long shelvedFrom = Long.MIN_VALUE;
    /** A clear that the shelf keeps from listeners. */
    private @Nullable NotificationEvent heldClear;
    /** How often listeners have been told that this episode is raised, and whether they are owed another telling. */
    private int tellings;

    private boolean owed;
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

    @Override
    List<RunningFormula> define(PlanEntry definition, Inheritance inheritance) {
        List<RunningFormula> replaced = super.define(definition, inheritance);
        justEdited |= !replaced.isEmpty();
        return replaced;
    }

    @Override
    void changed() {
        context.notifications().judgeLater(this);
    }

    void raiseIfMet() {
        if (stopped || notification != null || !isMet() || ((PlanEntry.OfCondition) entry).removed()) {
            return;
        }
        Instant now = Instant.ofEpochMilli(context.engine().now());
        String id;
        do {
            id = nextId(now.toEpochMilli());
        } while (!context.notifications().isUnused(id, now.toEpochMilli()));
        Notification raised = open(
                id,
                now,
                condition().severity(),
                message(id, now),
                running.get(0).explain(),
                false);
        mark(raised, false, false);
        tellings = 0;
        owed = true;
        saveLater();
    }

    /** Missing data is no recovery: the notification stays raised, and is stale until the state is known again. */
    void clearIfRecovered() {
        if (isRecovered()) {
            end(justEdited ? NotificationEvent.Reason.CONDITION_CHANGED : NotificationEvent.Reason.RECOVERED);
        } else if (notification != null) {
            markIfStale(notification);
        }
        justEdited = false;
    }

    private void markIfStale(Notification raised) {
        if (raised.isStale() != isUnknown()) {
            mark(raised, raised.isAcknowledged(), isUnknown());
            saveLater();
            context.effects().update(raised, List.of("stale"));
        }
        List<String> missing = !raised.isStale()
                ? List.of()
                : running.stream()
                        .flatMap(live -> live.followMissingTags().stream())
                        .distinct()
                        .toList();
        if (!missing.equals(raised.getMissingTags())) {
            context.access().markMissingTags().accept(raised, missing);
            // A pattern that hands the whole fact to a function fires again at every update, so only on request.
            if (context.notifications().rulesWatchMissingTags) {
                context.effects().update(raised, List.of("missingTags"));
            }
        }
    }

    /** Notes that the definitions of computed tags have been edited, since that is no recovery either. */
    void tagsEdited(Predicate<String> edited) {
        if (notification != null && tags().stream().anyMatch(edited)) {
            justEdited = true;
            changed();
        }
    }

    private boolean isMet() {
        return running.get(0).holds();
    }

    private boolean isRecovered() {
        return running.size() == 1
                ? running.get(0).isKnownFalse()
                : !isMet() && running.get(1).holds();
    }

    private boolean isUnknown() {
        return !isMet() && !running.stream().allMatch(RunningFormula::isKnownFalse);
    }

    private Notification open(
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
        notification = opened;
        context.notifications().raised(this, opened);
        context.effects().insert(opened);
        return opened;
    }

    private void mark(Notification raised, boolean acknowledged, boolean stale) {
        context.access().markNotification().mark(raised, acknowledged, raised.isSuppressed(), stale, shelvedUntil);
    }

    /** Any thread may call this, so it only queues. */
    private void changedByRule() {
        context.queue().accept(new Input.Review(() -> context.notifications().reviewLater(this)));
    }

    private String nextId(long now) {
        raisesAtThatInstant = now == lastRaisedAt ? raisesAtThatInstant + 1 : 0;
        lastRaisedAt = now;
        StringJoiner name = new StringJoiner("\0").add(condition().name()).add(now + "." + raisesAtThatInstant);
        device.forEach((placeholder, value) -> name.add(placeholder).add(value));
        return UUID.nameUUIDFromBytes(name.toString().getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    private String message(String id, Instant now) {
        CompiledCondition condition = condition();
        SpelText template = condition.message();
        if (template == null) {
            return condition.name();
        }
        MessageScope.Raised raised = new MessageScope.Raised(
                id, condition.name(), condition.severity().label(), now);
        return template.fill(new MessageScope(raised, device, context.computed()::value), (part, failure) -> {
            if (failure == null) {
                return "n/a";
            }
            report("#{" + part + "} in its message failed: " + failure);
            return "?";
        });
    }

    private void end(NotificationEvent.Reason reason) {
        Notification ended = notification;
        if (ended != null) {
            notification = null;
            if (ended.getRaisedAt().toEpochMilli() == context.engine().now()) {
                context.notifications().noteUsed(ended.getId(), context.engine().now());
            }
            heldClear = tellings > 0 ? event(ended, "cleared", reason) : heldClear;
            saveLater();
            context.notifications().cleared(this, ended);
            context.effects().delete(ended);
        }
    }

    void acknowledge() {
        if (notification != null && !notification.isAcknowledged()) {
            mark(notification, true, notification.isStale());
            saveLater();
            context.effects().update(notification, List.of("acknowledged"));
        }
    }

    void shelve(long from, @Nullable Instant until) {
        shelvedFrom = shelvedUntil == null ? from : shelvedFrom;
        shelve(until);
    }

    /** Shelves it until an instant, or ends its shelf. */
    void shelve(@Nullable Instant until) {
        context.notifications().moveShelf(this, shelvedUntil, until);
        owed |= until == null && shelvedUntil != null;
        boolean toggled = (until == null) != (shelvedUntil == null);
        shelvedUntil = until;
        saveLater();
        if (notification != null) {
            mark(notification, notification.isAcknowledged(), notification.isStale());
            context.effects()
                    .update(notification, toggled ? List.of("shelved", "shelvedUntil") : List.of("shelvedUntil"));
        }
    }

    /** Hands over the events that listeners are owed, unless the shelf or a rule holds them back. */
    void tell() {
        saveLater();
        if (shelvedUntil != null && context.engine().now() >= shelvedFrom) {
            return;
        }
        if (heldClear != null) {
            context.effects().step.events.add(heldClear);
            heldClear = null;
        }
        if (notification != null && owed && !notification.isSuppressed()) {
            owed = false;
            context.effects()
                    .step
                    .events
                    .add(event(notification, ++tellings == 1 ? "raised" : "raised-" + tellings, null));
        }
    }

    private NotificationEvent event(Notification of, String suffix, NotificationEvent.@Nullable Reason reason) {
        return new NotificationEvent(
                of.getId() + "-" + suffix,
                reason == null ? NotificationEvent.Kind.RAISED : NotificationEvent.Kind.CLEARED,
                Instant.ofEpochMilli(context.engine().now()),
                of.getId(),
                of.getCondition(),
                of.getDevice(),
                of.getSeverity(),
                of.getMessage(),
                of.getRaisedAt(),
                reason,
                of.getExplanation());
    }

    @Override
    void save(Encoder record) {
        record.optional(notification, Alarm::save)
                .optional(heldClear, EventCodec::write)
                .optional(shelvedUntil, Encoder::instant);
        record.integer(tellings).flag(owed).integer(lastRaisedAt).integer(raisesAtThatInstant);
        if (shelvedUntil != null && shelvedFrom > context.engine().now()) {
            record.integer(shelvedFrom);
        }
    }

    private static void save(Encoder record, Notification raised) {
        record.text(raised.getId()).instant(raised.getRaisedAt());
        record.text(raised.getSeverity().name()).text(raised.getMessage());
        EventCodec.writeExplanation(record, raised.getExplanation());
        record.flag(raised.isAcknowledged()).flag(raised.isSuppressed()).flag(raised.isStale());
    }

    @Override
    void restore(Decoder record) {
        if (record.flag()) {
            Notification saved = open(
                    record.text(),
                    record.instant(),
                    Severity.valueOf(record.text()),
                    record.text(),
                    EventCodec.explanation(record),
                    true);
            context.access().markNotification().mark(saved, record.flag(), record.flag(), record.flag(), null);
        }
        heldClear = record.optional(EventCodec::event);
        shelvedUntil = record.optional(Decoder::instant);
        tellings = (int) record.integer();
        owed = record.flag();
        lastRaisedAt = record.integer();
        raisesAtThatInstant = (int) record.integer();
        shelvedFrom = record.hasMore() ? record.integer() : Long.MIN_VALUE;
        context.notifications().moveShelf(this, null, shelvedUntil);
        if (notification != null) {
            mark(notification, notification.isAcknowledged(), notification.isStale());
        }
        if (heldClear != null || (notification != null && owed)) {
            context.notifications().reviewLater(this);
        }
    }

    @Override
    void stop(NotificationEvent.Reason reason) {
        end(reason);
        shelve(null);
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
