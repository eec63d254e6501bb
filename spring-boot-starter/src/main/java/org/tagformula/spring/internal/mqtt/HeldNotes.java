package org.tagformula.spring.internal.mqtt;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.SourceNotes;

/** The notes of a message that may yet turn out to be a replay, whose readings would not apply. */
final class HeldNotes implements SourceNotes {
    private final SourceNotes saved;
    private final Map<String, @Nullable String> held = new HashMap<>();

    HeldNotes(SourceNotes saved) {
        this.saved = saved;
    }

    @Override
    public @Nullable String recall(String key) {
        return held.containsKey(key) ? held.get(key) : saved.recall(key);
    }

    @Override
    public void remember(String key, @Nullable String note) {
        held.put(key, note);
    }

    void keep() {
        held.forEach(saved::remember);
    }
}
