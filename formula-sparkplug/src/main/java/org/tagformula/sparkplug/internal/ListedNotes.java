package org.tagformula.sparkplug.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.tagformula.drools.SourceNotes;

/** Notes that can be listed after a restart. Each is kept with its key in a numbered slot, and the slots have no holes. */
final class ListedNotes {
    /** No topic has one. */
    private static final char SEPARATOR = '#';

    private final List<String> keys = new ArrayList<>();
    private final Map<String, Integer> slots = new HashMap<>();
    private SourceNotes notes;

    ListedNotes(SourceNotes notes, BiConsumer<String, String> found) {
        this.notes = notes;
        for (String entry = notes.recall(slot(0)); entry != null; entry = notes.recall(slot(keys.size()))) {
            String key = entry.substring(0, entry.indexOf(SEPARATOR));
            slots.put(key, append(key));
            found.accept(key, entry.substring(key.length() + 1));
        }
    }

    /** A session may hand out a new view of the same notes with each message. */
    ListedNotes in(SourceNotes view) {
        notes = view;
        return this;
    }

    void put(String key, String note) {
        String slot = slot(slots.computeIfAbsent(key, this::append));
        String entry = key + SEPARATOR + note;
        if (!entry.equals(notes.recall(slot))) {
            notes.remember(slot, entry);
        }
    }

    void remove(String key) {
        Integer hole = slots.remove(key);
        if (hole == null) {
            return;
        }
        int last = keys.size() - 1;
        String moved = keys.remove(last);
        if (hole != last) {
            keys.set(hole, moved);
            slots.put(moved, hole);
            notes.remember(slot(hole), Objects.requireNonNull(notes.recall(slot(last))));
        }
        notes.remember(slot(last), null);
    }

    private int append(String key) {
        keys.add(key);
        return keys.size() - 1;
    }

    private static String slot(int number) {
        return "sparkplug/" + number;
    }
}
