package org.tagformula.drools.internal.monitor;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.Notification;

/** Keeps the raised notifications and the alarms' timers, and knows which alarms an instant has touched. */
final class Notifications {
    record Raised(Alarm alarm, Notification notification) {}

    boolean rulesWatchMissingTags;

    /** When the downtime ended, by the clock. */
    long upSince = Long.MIN_VALUE;

    private final Map<String, Raised> raised = new LinkedHashMap<>();
    private final TreeMap<Long, Set<Alarm>> timers = new TreeMap<>();

    // Replaced and not cleared, since clearing costs as much as the largest instant that there has been.
    private Set<Alarm> toJudge = new LinkedHashSet<>();
    private Set<Alarm> toReview = new LinkedHashSet<>();
    private Set<String> idsOfInstant = new HashSet<>();
    private long instantOfIds;
    private boolean idsUnsaved;
    private long raisedCount;

    void judgeLater(Alarm alarm) {
        toJudge.add(alarm);
    }

    void reviewLater(Alarm alarm) {
        toReview.add(alarm);
    }

    /** Returns whether an id is unused. A device that is retired and comes back within an instant would repeat one. */
    boolean isUnused(String id, long now) {
        return now != instantOfIds || !idsOfInstant.contains(id);
    }

    /** Notes the id of an episode that has ended at the instant at which it began. */
    void noteUsed(String id, long now) {
        if (now != instantOfIds) {
            instantOfIds = now;
            idsOfInstant = new HashSet<>();
        }
        idsUnsaved |= idsOfInstant.add(id);
    }

    void write(Changes changes) {
        if (idsUnsaved) {
            changes.put("u0", new Encoder().integer(instantOfIds).list(idsOfInstant, Encoder::text));
            idsUnsaved = false;
        }
    }

    void restore(Records records) {
        records.ofKind('u').forEach((number, record) -> {
            instantOfIds = record.integer();
            idsOfInstant = new HashSet<>(record.list(Decoder::text));
        });
    }

    void raised(Alarm alarm, Notification notification) {
        raised.put(notification.getId(), new Raised(alarm, notification));
        if (!notification.isRestored()) {
            raisedCount++;
            toReview.add(alarm);
        }
    }

    void cleared(Alarm alarm, Notification notification) {
        raised.remove(notification.getId());
        toReview.add(alarm);
    }

    void setTimer(Alarm alarm, long at) {
        if (at != alarm.timerAt) {
            timers.computeIfPresent(
                    alarm.timerAt, (same, alarms) -> alarms.remove(alarm) && alarms.isEmpty() ? null : alarms);
            alarm.timerAt = at;
            if (at != FormulaEngine.NEVER) {
                timers.computeIfAbsent(at, none -> new LinkedHashSet<>()).add(alarm);
            }
        }
    }

    long nextTimer() {
        return timers.isEmpty() ? FormulaEngine.NEVER : timers.firstKey();
    }

    /** Raises, clears and escalates what the instant has changed, or has made due. */
    void judge(long now) {
        if (nextTimer() <= now) {
            timers.headMap(now, true).values().stream()
                    .flatMap(Set::stream)
                    .toList()
                    .forEach(Alarm::timerIsDue);
        }
        if (!toJudge.isEmpty()) {
            toJudge.forEach(Alarm::raiseIfMet);
            toJudge.forEach(Alarm::judge);
            toJudge = new LinkedHashSet<>();
        }
    }

    boolean needsReview() {
        return !toReview.isEmpty();
    }

    void review() {
        if (needsReview()) {
            toReview.forEach(Alarm::tell);
            toReview = new LinkedHashSet<>();
        }
    }

    @Nullable
    Raised find(String id) {
        return raised.get(id);
    }

    List<Notification> all() {
        return raised.values().stream().map(Raised::notification).toList();
    }

    long raisedCount() {
        return raisedCount;
    }
}
