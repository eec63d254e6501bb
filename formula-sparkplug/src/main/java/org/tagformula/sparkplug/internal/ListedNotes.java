package org.tagformula.sparkplug.internal;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.function.BiConsumer;
import org.tagformula.drools.SourceNotes;

/** Notes that can be listed after a restart. Each is kept with its key in a numbered slot. */
final class ListedNotes {
    /** No topic has one. */
    private static final char SEPARATOR = '#';

    private static final String COUNT = "sparkplug/slots";

    private final Queue<Integer> free = new ArrayDeque<>();
    private final Map<String, Integer> slots = new HashMap<>();
    private SourceNotes notes;

    ListedNotes(SourceNotes notes, BiConsumer<String, String> found) {
        this.notes = notes;
        int count = Integer.parseInt(Objects.requireNonNullElse(notes.recall(COUNT), "0"));
        for (int i = 0; i < count; i++) {
            // A session that is past its limit on notes forgets some.
            String entry = notes.recall(slot(i));
            if (entry != null) {
                int end = entry.indexOf(SEPARATOR);
                slots.put(entry.substring(0, end), i);
                found.accept(entry.substring(0, end), entry.substring(end + 1));
            } else {
                free.add(i);
            }
        }
    }

    /** A session may hand out a new view of the same notes with each message. */
    ListedNotes in(SourceNotes view) {
        notes = view;
        return this;
    }

    void put(String key, String note) {
        Integer number = slots.get(key);
        if (number == null) {
            number = free.isEmpty() ? slots.size() : free.remove();
            slots.put(key, number);
            notes.remember(COUNT, String.valueOf(slots.size() + free.size()));
        }
        notes.remember(slot(number), key + SEPARATOR + note);
    }

    void remove(String key) {
        Integer number = slots.remove(key);
        if (number != null) {
            free.add(number);
            notes.remember(slot(number), null);
        }
    }

    private static String slot(int number) {
        return "sparkplug/" + number;
    }
}
