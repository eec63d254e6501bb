package org.tagformula.cli.internal.replay;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Words;
import org.tagformula.drools.NotificationEvent;

/**
 * What an edit does to one episode. At least one side has it.
 *
 * @param remark what the times alone do not tell, or empty
 */
record Change(Kind kind, @Nullable Episode before, @Nullable Episode after, String remark) {
    enum Kind {
        ADDED,
        REMOVED,
        /** It overlaps its former self, with another start or end. */
        MOVED,
        /** It has the same times, and another severity or message. */
        CHANGED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns the episode as it is now, or as it was if it is gone. */
    Episode episode() {
        return after != null ? after : Objects.requireNonNull(before);
    }

    /** Pairs the episodes of one subject and device, each list in order of time, and leaves out the equal pairs. */
    static List<Change> between(List<Episode> old, List<Episode> edited) {
        List<Change> changes = new ArrayList<>();
        Deque<Episode> befores = new ArrayDeque<>(old);
        Deque<Episode> afters = new ArrayDeque<>(edited);
        Episode lastBefore = null;
        Episode lastAfter = null;
        while (!befores.isEmpty() || !afters.isEmpty()) {
            Episode before = befores.peek();
            Episode after = afters.peek();
            if (before != null && after != null && overlap(before, after)) {
                lastBefore = befores.remove();
                lastAfter = afters.remove();
                ofPair(before, after).ifPresent(changes::add);
            } else if (before != null && (after == null || before.from() < after.from())) {
                String remark = isPartOf(before, lastAfter) ? "now part of the episode before" : "";
                changes.add(new Change(Kind.REMOVED, befores.remove(), null, remark));
            } else {
                String remark = isPartOf(afters.element(), lastBefore) ? "was part of the episode before" : "";
                changes.add(new Change(Kind.ADDED, null, afters.remove(), remark));
            }
        }
        return changes;
    }

    private static boolean overlap(Episode one, Episode other) {
        return one.from() == other.from() || (one.from() < other.to() && other.from() < one.to());
    }

    private static boolean isPartOf(Episode episode, @Nullable Episode earlier) {
        return earlier != null && episode.from() < earlier.to();
    }

    private static Optional<Change> ofPair(Episode before, Episode after) {
        if (before.from() != after.from() || before.to() != after.to() || before.open() != after.open()) {
            // Its message may quote the readings, so only the severity is worth a remark.
            String was = severity(before);
            String is = severity(after);
            return Optional.of(new Change(Kind.MOVED, before, after, was.equals(is) ? "" : is + " (was " + was + ")"));
        }
        String was = before.first().wording();
        String is = after.first().wording();
        return was.equals(is)
                ? Optional.empty()
                : Optional.of(new Change(Kind.CHANGED, before, after, is + " (was " + was + ")"));
    }

    private static String severity(Episode episode) {
        NotificationEvent raise = episode.first().notification();
        return raise == null ? "" : raise.severity().label();
    }

    /** Says how long it is, or how it moved. */
    String detail() {
        Episode episode = episode();
        List<String> parts = new ArrayList<>();
        if (kind == Kind.MOVED && before != null) {
            shift("starts", episode.from() - before.from(), parts);
            if (episode.open() == before.open()) {
                shift("ends", episode.to() - before.to(), parts);
            } else {
                parts.add(episode.open() ? "no longer ends" : "now ends after " + length(episode));
            }
        } else if (kind != Kind.CHANGED && !episode.first().isFiring()) {
            parts.add("for " + length(episode) + (episode.open() ? ", to the end" : ""));
        }
        if (!remark.isEmpty()) {
            parts.add(remark);
        }
        return String.join(", ", parts);
    }

    private static String length(Episode episode) {
        return Words.length(episode.to() - episode.from());
    }

    private static void shift(String verb, long millis, List<String> parts) {
        if (millis != 0) {
            parts.add(verb + " " + Words.length(Math.abs(millis)) + (millis < 0 ? " earlier" : " later"));
        }
    }
}
