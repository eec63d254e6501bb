package org.tagformula.drools;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.internal.StatusSnapshot;
import org.tagformula.drools.internal.Verdict;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;
import org.tagformula.drools.internal.plan.spel.MessageScope;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** A condition running for one device: its notification, its shelf, and what listeners have been told. */
final class Alarm extends Instance implements Verdict {
    private @Nullable Notification notification;
    private @Nullable Instant shelvedUntil;
    /** A clear that the shelf keeps from listeners. */
    private @Nullable NotificationEvent heldClear;
    /** How often listeners have been told that this episode is raised, and whether they are owed another telling. */
    private int tellings;

    private boolean owed;
    /** Tells apart episodes that begin at one instant. */
    private long lastRaisedAt = Long.MIN_VALUE;

    private int raisesAtThatInstant;
    private boolean justEdited;

    Alarm(Instants session, Family family, Map<String, String> device) {
        super(session, family, device);
    }

    private CompiledCondition condition() {
        return ((Family.OfCondition) family).condition();
    }

    @Override
    List<RunningFormula> define(Family definition, Inheritance inheritance) {
        List<RunningFormula> replaced = super.define(definition, inheritance);
        justEdited |= !replaced.isEmpty();
        return replaced;
    }

    @Override
    void changed() {
        session.notifier.judgeLater(this);
    }

    /** Returns whether the plugin's rules have anything to do for this instant. */
    boolean needsVerdict() {
        boolean needed = notification == null
                ? isMet() && !((Family.OfCondition) family).removed()
                : isRecovered() || notification.stale != isUnknown();
        justEdited &= needed && isRecovered();
        return needed;
    }

    @Override
    public boolean isMet() {
        return running.get(0).holds();
    }

    @Override
    public boolean isRecovered() {
        return running.size() == 1
                ? running.get(0).isKnownFalse()
                : !isMet() && running.get(1).holds();
    }

    private boolean isUnknown() {
        return !isMet() && !running.stream().allMatch(RunningFormula::isKnownFalse);
    }

    @Override
    public boolean isRaised() {
        return notification != null;
    }

    @Override
    public void raise() {
        synchronized (session) {
            Instant now = Instant.ofEpochMilli(session.engine.now());
            String id;
            do {
                id = nextId(now.toEpochMilli());
            } while (!session.notifier.claim(id, now.toEpochMilli()));
            Notification raised = new Notification(
                    id,
                    condition().name(),
                    device,
                    now,
                    condition().severity(),
                    message(id, now),
                    running.get(0).explain(),
                    this::changedByRule);
            raised.shelvedUntil = shelvedUntil;
            notification = raised;
            tellings = 0;
            owed = true;
            saveLater();
            session.notifier.raised(this, raised);
            session.memory.insert(raised);
        }
    }

    private void changedByRule() {
        session.notifier.reviewSoon(this);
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
        return template.fill(new MessageScope(raised, device, session.engine::value), (part, failure) -> {
            if (failure == null) {
                return "n/a";
            }
            report("#{" + part + "} in its message failed: " + failure);
            return "?";
        });
    }

    @Override
    public void clear() {
        synchronized (session) {
            end(justEdited ? NotificationEvent.Reason.CONDITION_CHANGED : NotificationEvent.Reason.RECOVERED);
        }
    }

    private void end(NotificationEvent.Reason reason) {
        Notification ended = notification;
        justEdited = false;
        if (ended != null) {
            notification = null;
            heldClear = tellings > 0 ? event(ended, "cleared", session.engine.now(), reason) : heldClear;
            saveLater();
            session.notifier.cleared(this, ended);
            session.memory.delete(ended);
        }
    }

    @Override
    public void updateStaleness() {
        synchronized (session) {
            if (notification != null) {
                notification.stale = isUnknown();
                saveLater();
                session.memory.update(notification, List.of("stale"), false);
            }
        }
    }

    void acknowledge(Notification expected) {
        if (expected.equals(notification) && !expected.isAcknowledged()) {
            expected.setAcknowledged(true);
            saveLater();
            session.memory.update(expected, List.of("acknowledged"), false);
        }
    }

    /** Shelves it until an instant, or ends its shelf. */
    void shelve(@Nullable Instant until) {
        session.notifier.moveShelf(this, shelvedUntil, until);
        owed |= until == null && shelvedUntil != null;
        boolean toggled = (until == null) != (shelvedUntil == null);
        shelvedUntil = until;
        saveLater();
        if (notification != null) {
            notification.shelvedUntil = until;
            session.memory.update(
                    notification, toggled ? List.of("shelved", "shelvedUntil") : List.of("shelvedUntil"), false);
        }
    }

    /** Hands over the events that listeners are owed, unless the shelf or a rule holds them back. */
    void tell(long now, Consumer<NotificationEvent> listeners) {
        saveLater();
        if (shelvedUntil != null) {
            return;
        }
        if (heldClear != null) {
            listeners.accept(heldClear);
            heldClear = null;
        }
        if (notification != null && owed && !notification.isSuppressed()) {
            owed = false;
            listeners.accept(event(notification, ++tellings == 1 ? "raised" : "raised-" + tellings, now, null));
        }
    }

    private static NotificationEvent event(
            Notification of, String suffix, long time, NotificationEvent.@Nullable Reason reason) {
        return new NotificationEvent(
                of.getId() + "-" + suffix,
                reason == null ? NotificationEvent.Kind.RAISED : NotificationEvent.Kind.CLEARED,
                Instant.ofEpochMilli(time),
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
        record.optional(notification, (same, raised) -> raised.save(same))
                .optional(heldClear, EventCodec::write)
                .optional(shelvedUntil, Encoder::instant);
        record.integer(tellings).flag(owed).integer(lastRaisedAt).integer(raisesAtThatInstant);
    }

    @Override
    void restore(Decoder record) {
        notification =
                record.optional(same -> Notification.restore(same, condition().name(), device, this::changedByRule));
        heldClear = record.optional(EventCodec::event);
        shelvedUntil = record.optional(Decoder::instant);
        tellings = (int) record.integer();
        owed = record.flag();
        lastRaisedAt = record.integer();
        raisesAtThatInstant = (int) record.integer();
        session.notifier.moveShelf(this, null, shelvedUntil);
        session.notifier.restored(this, notification);
        if (notification != null) {
            notification.shelvedUntil = shelvedUntil;
            session.memory.insert(notification);
        }
    }

    @Override
    void stop(NotificationEvent.Reason reason) {
        end(reason);
        shelve(null);
        // Its record goes now, so a crash before the listeners' turn would lose the clear.
        tell(session.engine.now(), session.dispatch::add);
    }

    @Override
    String describe() {
        return "condition \"" + condition().name() + "\"";
    }

    @Override
    Stream<FormulaStatus> status() {
        return running.stream().map(live -> StatusSnapshot.of(live, condition().name(), device, shelvedUntil));
    }
}
