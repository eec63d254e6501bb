package org.tagformula.json.internal.payload;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.SourceNotes;

/** What earlier messages have shown. One message's changes are held back until it has been read to its end. */
final class Notes {
    /** A topic can be far longer than a tag, and a store should not be handed such a key. */
    private static final int LONGEST_TOPIC = 1024;

    private final String topic;
    private final SourceNotes saved;
    private final Map<String, @Nullable String> changed = new HashMap<>();

    Notes(String topic, SourceNotes saved) {
        this.topic = topic.substring(0, Math.min(topic.length(), LONGEST_TOPIC));
        this.saved = saved;
    }

    /** Returns the key for something that is known of the message's topic. */
    String ofTopic(String what) {
        return what + ":" + topic;
    }

    boolean isSet(String key) {
        return recall(key) != null;
    }

    void set(String key, boolean on) {
        changed.put(key, on ? "yes" : null);
    }

    SortedSet<String> names(String key) {
        String note = Objects.requireNonNullElse(recall(key), "");
        SortedSet<String> names = new TreeSet<>();
        int next = 0;
        while (next < note.length()) {
            int start = note.indexOf(':', next) + 1;
            next = start + Integer.parseInt(note, next, start - 1, 10);
            names.add(note.substring(start, next));
        }
        return names;
    }

    /** A name may hold any character, so each follows its length. */
    void setNames(String key, SortedSet<String> names) {
        StringBuilder note = new StringBuilder();
        names.forEach(name -> note.append(name.length()).append(':').append(name));
        changed.put(key, names.isEmpty() ? null : note.toString());
    }

    /** Adds to the names under a key, and returns false if they would be too many. */
    boolean addNames(String key, Collection<String> more, int most) {
        SortedSet<String> names = names(key);
        if (names.addAll(more)) {
            if (names.size() > most) {
                return false;
            }
            setNames(key, names);
        }
        return true;
    }

    void remember(String key, @Nullable String note) {
        changed.put(key, note);
    }

    /** Returns a note as it was before this message. */
    @Nullable
    String recallEarlier(String key) {
        return saved.recall(key);
    }

    @Nullable
    String recall(String key) {
        return changed.containsKey(key) ? changed.get(key) : saved.recall(key);
    }

    void save() {
        changed.forEach((key, note) -> {
            if (!Objects.equals(note, saved.recall(key))) {
                saved.remember(key, note);
            }
        });
    }
}
