package org.tagformula.drools;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;

/** Keeps the raised notifications and the shelves, and gathers what listeners are to be told. */
final class Notifier {
    record Raised(Alarm alarm, Notification notification) {}

    private final Consumer<NotificationEvent> outbox;
    private final Consumer<Runnable> submit;
    private final Map<String, Raised> raised = new LinkedHashMap<>();
    private final TreeMap<Long, Set<Alarm>> shelves = new TreeMap<>();

    // Replaced and not cleared, since clearing costs as much as the largest instant that there has been.
    private Set<Alarm> toJudge = new LinkedHashSet<>();
    private Set<Alarm> toReview = new LinkedHashSet<>();
    private List<Runnable> calls = new ArrayList<>();
    private Set<String> idsOfInstant = new HashSet<>();
    private long instantOfIds;
    private long raisedCount;

    Notifier(Consumer<NotificationEvent> outbox, Consumer<Runnable> submit) {
        this.outbox = outbox;
        this.submit = submit;
    }

    void judgeLater(Alarm alarm) {
        toJudge.add(alarm);
    }

    /** Notes a change that a rule made, perhaps between instants. Any thread may call it. */
    void reviewSoon(Alarm alarm) {
        submit.accept(() -> toReview.add(alarm));
    }

    /** Returns whether an id is unused. A device that is retired and comes back within an instant would repeat one. */
    boolean claim(String id, long now) {
        if (now != instantOfIds) {
            instantOfIds = now;
            idsOfInstant = new HashSet<>();
        }
        return idsOfInstant.add(id);
    }

    void raised(Alarm alarm, Notification notification) {
        raised.put(notification.getId(), new Raised(alarm, notification));
        raisedCount++;
        toReview.add(alarm);
    }

    /** Takes up an alarm as it was saved, which may owe listeners an event. */
    void restored(Alarm alarm, @Nullable Notification notification) {
        if (notification != null) {
            raised.put(notification.getId(), new Raised(alarm, notification));
        }
        toReview.add(alarm);
    }

    void cleared(Alarm alarm, Notification notification) {
        raised.remove(notification.getId());
        toReview.add(alarm);
    }

    void moveShelf(Alarm alarm, @Nullable Instant from, @Nullable Instant to) {
        if (from != null) {
            shelves.computeIfPresent(
                    Intake.millis(from), (end, alarms) -> alarms.remove(alarm) && alarms.isEmpty() ? null : alarms);
            toReview.add(alarm);
        }
        if (to != null) {
            shelves.computeIfAbsent(Intake.millis(to), end -> new LinkedHashSet<>())
                    .add(alarm);
        }
    }

    long nextShelfEnd() {
        return shelves.isEmpty() ? FormulaEngine.NEVER : shelves.firstKey();
    }

    /** Ends the shelves that are due, and hands the instant's verdicts to the plugin's rules. */
    void publish(long now, Memory memory) {
        while (nextShelfEnd() <= now) {
            List.copyOf(shelves.firstEntry().getValue()).forEach(alarm -> alarm.shelve(null));
        }
        if (!toJudge.isEmpty()) {
            toJudge.stream().filter(Alarm::needsVerdict).forEach(memory::post);
            toJudge = new LinkedHashSet<>();
        }
    }

    void call(Runnable listener) {
        calls.add(listener);
    }

    boolean hasNews() {
        return !calls.isEmpty() || !toReview.isEmpty();
    }

    List<Runnable> takeCalls(long now) {

        if (!hasNews()) {
            return List.of();
        }
        for (Alarm alarm : toReview) {
            alarm.tell(now, outbox);
        }
        List<Runnable> taken = calls;
        toReview = new LinkedHashSet<>();
        calls = new ArrayList<>();
        return taken;
    }

    @Nullable
    Raised find(String id) {
        return raised.get(id);
    }

    List<Notification> notifications() {
        return raised.values().stream()
                .map(Raised::notification)
                .sorted(Comparator.comparing(Notification::getRaisedAt))
                .toList();
    }

    long raisedCount() {
        return raisedCount;
    }
}
