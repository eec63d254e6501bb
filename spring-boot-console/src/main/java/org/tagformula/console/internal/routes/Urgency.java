package org.tagformula.console.internal.routes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.tagformula.drools.Notification;
import org.tagformula.drools.Severity;

/** Puts notifications in the order in which they need an operator. */
final class Urgency {
    private static final List<Severity> MOST_SEVERE_FIRST =
            Stream.of(Severity.values()).sorted(Collections.reverseOrder()).toList();
    private static final int SEVERITIES = MOST_SEVERE_FIRST.size();

    private Urgency() {}

    /** Orders those that are given oldest first: unacknowledged, then acknowledged, then held back; each by severity, then newest. */
    static List<Notification> mostUrgentFirst(List<Notification> oldestFirst) {
        List<Notification> newestFirst = new ArrayList<>(oldestFirst);
        Collections.reverse(newestFirst);
        return sorted(newestFirst, raised -> bySeverity(raised) + (raised.isAcknowledged() ? SEVERITIES : 0));
    }

    /** Ranks the most severe first, and those that are held back after all others. */
    static int bySeverity(Notification raised) {
        return (isHeldBack(raised) ? 2 * SEVERITIES : 0) + MOST_SEVERE_FIRST.indexOf(raised.getSeverity());
    }

    static boolean isHeldBack(Notification raised) {
        return raised.isShelved() || raised.isSuppressed();
    }

    /** Keeps the order within a rank. Each is ranked once, since a rule may change it at any moment. */
    static List<Notification> sorted(List<Notification> all, ToIntFunction<Notification> rank) {
        TreeMap<Integer, List<Notification>> ranks = new TreeMap<>();
        all.forEach(raised -> ranks.computeIfAbsent(rank.applyAsInt(raised), none -> new ArrayList<>())
                .add(raised));
        return ranks.values().stream().flatMap(List::stream).toList();
    }
}
