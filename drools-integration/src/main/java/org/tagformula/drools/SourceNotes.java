package org.tagformula.drools;

import org.jspecify.annotations.Nullable;

/** What a source of readings must still know after a restart, such as how far it has read. It is for one thread at a time. */
public interface SourceNotes {
    /** Returns the note under a key, or null if there is none. */
    @Nullable
    String recall(String key);

    /** Sets a note, or with null removes it. A session saves it together with the readings of the same message. */
    void remember(String key, @Nullable String note);
}
