package org.tagformula.json.internal.payload;

import java.time.Instant;
import java.util.Set;
import java.util.SortedSet;

/**
 * Makes null what an array has lost. A session drops the nulls of a late message, so they are repeated until one has a
 * stamp that no earlier reading can pass. That spares a note of each message's stamp.
 */
final class Elements {
    private static final int MOST_TO_REPEAT = 1_000;

    private final Message message;
    private final Notes notes;

    Elements(Message message) {
        this.message = message;
        notes = message.notes;
    }

    /** Takes the array's tags less its own name, and whether a plain value of that name is lost too. */
    void replace(Place place, SortedSet<String> elements, boolean wasPlain) {
        String key = "array:" + place.tag();
        SortedSet<String> lost = notes.names(key);
        if (!lost.equals(elements)) {
            notes.setNames(key, elements);
        }
        lost.removeAll(elements);
        if (wasPlain) {
            lost.add("");
        }
        clear(place, lost, elements);
    }

    /** Takes a plain value, which has its array's own name. */
    void replaceByValue(Place place) {
        String key = "array:" + place.tag();
        SortedSet<String> lost = notes.names(key);
        if (!lost.isEmpty()) {
            notes.remember(key, null);
        }
        clear(place, lost, Set.of(""));
    }

    private void clear(Place place, SortedSet<String> newlyLost, Set<String> present) {
        String lostKey = "lost:" + place.tag();
        SortedSet<String> lost = notes.names(lostKey);
        if (lost.isEmpty() && newlyLost.isEmpty()) {
            return;
        }
        lost.removeAll(present);
        lost.addAll(newlyLost);
        lost.forEach(element -> message.add(place.named(place.tag() + element), null));

        String untilKey = "lost-until:" + place.tag();
        String noted = newlyLost.isEmpty() ? notes.recall(untilKey) : null;
        Instant until = noted == null ? message.stamps.latestUsable() : Instant.parse(noted);
        if (place.time() == null || !place.time().isBefore(until)) {
            lost.clear();
        } else if (lost.size() > MOST_TO_REPEAT) {
            lost.retainAll(newlyLost);
        }
        notes.setNames(lostKey, lost);
        notes.remember(untilKey, lost.isEmpty() ? null : until.toString());
    }
}
