package org.tagformula.json.internal.payload;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.SourceNotes;

/** Notes for a reader that is given none. When they outgrow their room, the least used are forgotten. */
public final class MemoryNotes implements SourceNotes {
    private static final int MOST_CHARACTERS = 32 << 20;
    private static final int ENTRY_OVERHEAD = 100;

    private final Cache<String, String> notes = Caffeine.newBuilder()
            .maximumWeight(MOST_CHARACTERS)
            .weigher((String key, String note) -> ENTRY_OVERHEAD + key.length() + note.length())
            .executor(Runnable::run)
            .build();

    @Override
    public @Nullable String recall(String key) {
        return notes.getIfPresent(key);
    }

    @Override
    public void remember(String key, @Nullable String note) {
        if (note == null) {
            notes.invalidate(key);
        } else {
            notes.put(key, note);
        }
    }
}
