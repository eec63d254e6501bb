package org.tagformula.drools.internal.monitor;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.Severity;
import org.tagformula.drools.history.HistoryEntry.What;
import org.tagformula.drools.internal.monitor.Happening.Act;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;

/** A raised notification, and the changes that it goes through: escalated, acknowledged, latched and stale. */
final class Episode {
    /** How it ended, or for a latched one will once it is acknowledged. With no message, the notification's stands. */
    record Ending(Reason reason, @Nullable String message, Map<String, @Nullable Object> tags) {}

    final Notification notification;
    final Tellings tellings;

    /** Set while it has recovered and is latched. */
    @Nullable
    Ending ending;

    private final Alarm alarm;

    /** The highest severity that the history has of it; null until that has its raise. A rule may have lowered its own. */
    private @Nullable Severity highest;

    /** The highest severity of the formula steps that have applied, or else the one that it was raised at. */
    private Severity reachedByFormula;

    /** Since when it has been unacknowledged, or {@code NEVER}. A step that came due before then has been answered. */
    private long unansweredSince;

    Episode(Alarm alarm, Notification notification) {
        this.alarm = alarm;
        this.notification = notification;
        reachedByFormula = notification.getSeverity();
        tellings = new Tellings(notification);
        unansweredSince = raisedAt();
    }

    long raisedAt() {
        return notification.getRaisedAt().toEpochMilli();
    }

    void latch(@Nullable Ending end) {
        ending = end;
        if (notification.isLatched() != (end != null)) {
            markProgress(notification.getSeverity(), notification.getAcknowledgedBy());
            update(List.of("latched"));
        }
    }

    void markIfStale(AlarmFormulae formulae) {
        if (notification.isStale() != (ending == null && formulae.isUnknown())) {
            mark(notification.isAcknowledged(), !notification.isStale());
            update(List.of("stale"));
        }
        List<String> missing = notification.isStale() ? formulae.missingTags() : List.of();
        if (!missing.equals(notification.getMissingTags())) {
            alarm.context.access().markMissingTags().accept(notification, missing);
            // A pattern that hands the whole fact to a function fires again at every update, so only on request.
            if (alarm.context.notifications().rulesWatchMissingTags) {
                alarm.context.effects().update(notification, List.of("missingTags"));
            }
        }
    }

    void escalateIfDue(AlarmFormulae formulae) {
        Severity byFormula = formulae.severity();
        if (byFormula != formulae.condition().severity()
                && ending == null
                && byFormula.compareTo(reachedByFormula) > 0) {
            reachedByFormula = byFormula;
            alarm.saveLater();
            int rise = byFormula.compareTo(notification.getSeverity());
            if (rise >= 0 && notification.isAcknowledged()) {
                answer(false, Act.at(alarm.now()));
            }
            if (rise > 0) {
                forgetHigherSeverity();
                escalate(byFormula);
            }
        }
        for (CompiledCondition.TimedStep step : formulae.condition().lifecycle().timedSteps()) {
            if (dueAt(step) <= alarm.now()) {
                escalate(step.to());
            }
        }
    }

    /** After a rule has lowered the severity, a step that raises it again is news. */
    private void forgetHigherSeverity() {
        Severity present = notification.getSeverity();
        highest = highest == null ? null : Collections.min(List.of(highest, present));
        tellings.highestTold = Collections.min(List.of(tellings.highestTold, present));
    }

    private boolean isBelow(Severity severity) {
        return severity.compareTo(notification.getSeverity()) > 0
                && (highest == null || severity.compareTo(highest) > 0);
    }

    long dueAt(CompiledCondition.TimedStep step) {
        long due = raisedAt() + step.after();
        return isBelow(step.to()) && !notification.isAcknowledged() && due >= unansweredSince
                ? due
                : FormulaEngine.NEVER;
    }

    private void escalate(Severity to) {
        markProgress(to, notification.getAcknowledgedBy());
        recordSeverity();
        update(List.of("severity"));
        alarm.context.notifications().reviewLater(alarm);
    }

    /** Puts a raise, or a rise in severity, in the history. That is done as late as may be, so it has what the rules changed. */
    void recordSeverity() {
        Severity severity = notification.getSeverity();
        if (highest == null || severity.compareTo(highest) > 0) {
            alarm.record(highest == null ? What.RAISED : What.ESCALATED, Act.at(alarm.now()));
            highest = severity;
        }
    }

    /** Acknowledges it, or takes that back. */
    void answer(boolean acknowledged, Act act) {
        mark(acknowledged, notification.isStale());
        noteAnswer(act);
        update(List.of("acknowledged", "acknowledgedBy"));
    }

    void noteAnswerOfRule() {
        if (notification.isAcknowledged() != (unansweredSince == FormulaEngine.NEVER)) {
            noteAnswer(Act.at(alarm.now()));
        }
    }

    private void noteAnswer(Act act) {
        boolean acknowledged = notification.isAcknowledged();
        unansweredSince = acknowledged ? FormulaEngine.NEVER : alarm.now();
        markProgress(notification.getSeverity(), act.by());
        alarm.saveLater();
        if (acknowledged) {
            recordSeverity();
            alarm.record(What.ACKNOWLEDGED, act);
        }
    }

    /** Gives the fact the alarm's shelf. */
    void markShelf() {
        mark(notification.isAcknowledged(), notification.isStale());
    }

    private void mark(boolean acknowledged, boolean stale) {
        alarm.context
                .access()
                .markNotification()
                .mark(notification, acknowledged, notification.isSuppressed(), stale, alarm.shelvedUntil);
    }

    private void markProgress(Severity severity, @Nullable String acknowledgedBy) {
        alarm.context.access().markProgress().mark(notification, severity, acknowledgedBy, ending != null);
    }

    void update(List<String> properties) {
        alarm.saveLater();
        alarm.context.effects().update(notification, properties);
    }

    void saveNotification(Encoder record) {
        record.text(notification.getId()).instant(notification.getRaisedAt());
        record.text(notification.getSeverity().name()).text(notification.getMessage());
        EventCodec.writeExplanation(record, notification.getExplanation());
        record.flag(notification.isAcknowledged())
                .flag(notification.isSuppressed())
                .flag(notification.isStale());
    }

    void saveProgress(Encoder record) {
        record.optional(highest, EventCodec::writeSeverity)
                .text(tellings.highestTold.name())
                .text(reachedByFormula.name());
        record.integer(tellings.toldAt)
                .integer(unansweredSince)
                .optional(notification.getAcknowledgedBy(), Encoder::text);
        record.optional(
                ending,
                (same, end) -> EventCodec.writeTags(
                        same.text(end.reason.name()).optional(end.message, Encoder::text), end.tags));
    }

    /** A record of the first release ends before the progress, which then follows from the notification. */
    void restoreProgress(Decoder record) {
        if (!record.hasMore()) {
            highest = notification.getSeverity();
            unansweredSince = notification.isAcknowledged() ? FormulaEngine.NEVER : raisedAt();
            return;
        }
        highest = record.optional(EventCodec::severity);
        tellings.highestTold = EventCodec.severity(record);
        reachedByFormula = EventCodec.severity(record);
        tellings.toldAt = record.integer();
        unansweredSince = record.integer();
        String by = record.optional(Decoder::text);
        ending = record.optional(
                same -> new Ending(Reason.valueOf(same.text()), same.optional(Decoder::text), EventCodec.tags(same)));
        markProgress(notification.getSeverity(), by);
    }
}
