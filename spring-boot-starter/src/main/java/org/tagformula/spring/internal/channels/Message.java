package org.tagformula.spring.internal.channels;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.UrgentFirst;

/**
 * What mail and chat say, in plain text: one event in full, or a digest of several.
 *
 * @param lines the most needed first, so that a receiver's limit cuts off the least
 * @param severity that of the alarm which is named first
 * @param isAllClear whether it tells only of clears
 */
record Message(String title, List<String> lines, Severity severity, boolean isAllClear) {
    private static final int MOST_COUNTS = 10;
    private static final int MOST_WITHOUT_COUNTS = 10;
    private static final int LONGEST_COUNT = 120;

    /** The events of one condition and device. */
    private record Alarm(NotificationEvent latest, int events, Severity highest, boolean wasRaised) {
        /** What somebody may have to act on comes before mere clears. */
        static final Comparator<Alarm> URGENT_FIRST = Comparator.comparing(Alarm::wasRaised)
                .thenComparing(Alarm::highest)
                .thenComparing(alarm -> alarm.latest().isRaised())
                .reversed();

        Alarm then(Alarm next) {
            return new Alarm(
                    next.latest,
                    events + next.events,
                    Collections.max(List.of(highest, next.highest)),
                    wasRaised || next.wasRaised);
        }

        String outcome() {
            return latest.isRaised() ? "raised" : wasRaised ? "raised and cleared" : "cleared";
        }

        String line() {
            return EventText.time(latest.time()) + " " + EventText.headline(latest)
                    + (events == 1 ? "" : " - last of " + events + " events, up to " + highest.label());
        }
    }

    static Message of(List<NotificationEvent> events) {
        NotificationEvent first = events.get(0);
        return events.size() == 1
                ? new Message(EventText.headline(first), EventText.details(first), first.severity(), !first.isRaised())
                : digest(events);
    }

    private static Message digest(List<NotificationEvent> events) {
        Map<String, Alarm> byName = new LinkedHashMap<>();
        for (NotificationEvent event : events) {
            byName.merge(
                    UrgentFirst.alarmOf(event), new Alarm(event, 1, event.severity(), event.isRaised()), Alarm::then);
        }
        List<Alarm> alarms = byName.values().stream().sorted(Alarm.URGENT_FIRST).toList();
        List<String> lines = alarms.stream().map(Alarm::line).collect(Collectors.toCollection(ArrayList::new));
        if (alarms.size() > MOST_WITHOUT_COUNTS) {
            lines.addAll(0, counts(alarms));
        }
        Alarm leading = alarms.get(0);
        long raised = alarms.stream().filter(alarm -> alarm.latest().isRaised()).count();
        // A title that began with the leading alarm's CLEARED would read as if all were well.
        String state = leading.wasRaised() ? leading.highest().name() : "CLEARED";
        String title = "[" + state + "] " + EventText.subject(leading.latest())
                + (alarms.size() > 1 ? " and " + (alarms.size() - 1) + " more" : "") + ": " + raised + " still raised, "
                + (alarms.size() - raised) + " cleared";
        return new Message(title, lines, leading.highest(), !leading.wasRaised());
    }

    private static List<String> counts(List<Alarm> alarms) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Alarm alarm : alarms) {
            String kind = alarm.latest().condition() + " (" + alarm.highest().label() + ") " + alarm.outcome();
            counts.merge(kind, 1, Integer::sum);
        }
        return counts.entrySet().stream()
                .limit(MOST_COUNTS)
                .map(count -> EventText.line(count.getValue() + " x " + count.getKey(), LONGEST_COUNT))
                .toList();
    }

    /** Returns it with at most so many of its lines, and one that says how many are left out. */
    Message cutTo(int most) {
        if (lines.size() <= most) {
            return this;
        }
        List<String> kept = new ArrayList<>(lines.subList(0, most));
        kept.add("... and " + (lines.size() - most) + " more lines");
        return new Message(title, kept, severity, isAllClear);
    }

    String text() {
        return String.join("\n", lines);
    }
}
