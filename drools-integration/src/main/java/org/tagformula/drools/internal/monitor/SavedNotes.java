package org.tagformula.drools.internal.monitor;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** The records of the sources' notes. Each source holds its notes itself. */
final class SavedNotes {
    private static final char NOTE = 's';

    private record Key(String source, String key) {}

    private final Map<Key, Long> ids = new HashMap<>();
    private final Map<String, Map<String, String>> restored = new HashMap<>();
    private Map<Key, @Nullable String> unsaved = new HashMap<>();
    private boolean saving;
    private long lastId;

    void add(Input.Notes notes) {
        if (saving) {
            notes.changes().forEach((key, note) -> unsaved.put(new Key(notes.source(), key), note));
        }
    }

    Map<String, String> takeRestored(String source) {
        return Objects.requireNonNullElse(restored.remove(source), Map.of());
    }

    void write(Changes changes) {
        unsaved.forEach((key, note) -> {
            if (note != null) {
                long id = ids.computeIfAbsent(key, absent -> ++lastId);
                changes.put(
                        NOTE + Long.toString(id),
                        new Encoder().text(key.source()).text(key.key()).text(note));
            } else if (ids.containsKey(key)) {
                changes.delete(NOTE + String.valueOf(ids.remove(key)));
            }
        });
        unsaved = new HashMap<>();
    }

    void restore(Records records) {
        saving = true;
        records.ofKind(NOTE).forEach((id, record) -> {
            Key key = new Key(record.text(), record.text());
            ids.put(key, id);
            restored.computeIfAbsent(key.source(), absent -> new LinkedHashMap<>())
                    .put(key.key(), record.text());
            lastId = id;
        });
    }
}
