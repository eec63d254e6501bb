package org.tagformula.drools.internal.outlet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;

/** The events that some reader has yet to deliver, by rising number. Those that were dropped leave gaps. */
final class Backlog {
    /** An event, or just enough to find and to drop one that waits in the store. */
    static final class Entry {
        final long number;
        final long episode;
        final boolean begins;
        final boolean ends;
        final boolean reminds;

        @Nullable
        NotificationEvent event;

        Entry(long number, NotificationEvent event, boolean inMemory) {
            UUID id = UUID.fromString(event.notificationId());
            this.number = number;
            this.episode = id.getMostSignificantBits() ^ id.getLeastSignificantBits();
            this.begins = event.eventId().endsWith("-raised");
            this.ends = !event.isRaised();
            this.reminds = event.cause() == NotificationEvent.Cause.REMINDER;
            this.event = inMemory ? event : null;
        }
    }

    /** Those before {@code head} are done with, and are removed in bulk. */
    private List<Entry> entries = new ArrayList<>();

    private int head;

    void add(Entry entry) {
        entries.add(entry);
    }

    void sort() {
        entries.sort(Comparator.comparingLong(entry -> entry.number));
    }

    /** Returns a view of the entries with this number or a higher one. */
    List<Entry> from(long number) {
        int low = head;
        for (int high = entries.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (entries.get(middle).number < number) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return entries.subList(low, entries.size());
    }

    int size() {
        return entries.size() - head;
    }

    /** Returns the lowest number in it that is at least this one, or else the fallback. */
    long ceiling(long number, long fallback) {
        List<Entry> rest = from(number);
        return rest.isEmpty() ? fallback : rest.get(0).number;
    }

    void removeBefore(long number, Consumer<Entry> removed) {
        for (; size() > 0 && entries.get(head).number < number; head++) {
            removed.accept(entries.get(head));
        }
        if (head > size()) {
            entries = new ArrayList<>(entries.subList(head, entries.size()));
            head = 0;
        }
    }

    /**
     * Removes reminders and whole episodes that began at or after a number, those that finished first, until enough events are gone.
     *
     * @param droppable is given the numbers of an episode's first raise and of its clear, or a reminder's twice
     */
    List<Entry> dropFinished(long from, long enough, BiPredicate<Long, Long> droppable) {
        Map<Long, List<Entry>> unfinished = new HashMap<>();
        List<Entry> dropped = new ArrayList<>();
        for (Iterator<Entry> each = from(from).iterator(); each.hasNext() && dropped.size() < enough; ) {
            Entry entry = each.next();
            if (entry.reminds && droppable.test(entry.number, entry.number)) {
                dropped.add(entry);
                continue;
            }
            if (entry.begins) {
                unfinished.put(entry.episode, new ArrayList<>(2));
            }
            List<Entry> episode = entry.ends ? unfinished.remove(entry.episode) : unfinished.get(entry.episode);
            if (episode != null) {
                episode.add(entry);
                if (entry.ends && droppable.test(episode.get(0).number, entry.number)) {
                    dropped.addAll(episode);
                }
            }
        }
        entries.removeAll(new HashSet<>(dropped));
        return dropped;
    }
}
