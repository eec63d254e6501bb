package org.tagformula.kafka;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.state.StateStore;

/** A session's records in a task's store. One that is too large for the changelog goes in pieces. */
final class TaskStore implements StateStore {
    private static final String PIECE = "+";

    private final KeyValueStore<String, byte[]> store;
    /** How many pieces follow the first, for the few records that have any. */
    private final Map<String, Integer> morePieces = new HashMap<>();

    private Map<String, byte @Nullable []> unsaved = new HashMap<>();

    TaskStore(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    @Override
    public void load(BiConsumer<String, byte[]> records) {
        try (KeyValueIterator<String, byte[]> stored = store.all()) {
            stored.forEachRemaining(record -> {
                if (record.key.contains(PIECE)) {
                    morePieces.merge(record.key.substring(0, record.key.indexOf(PIECE)), 1, Integer::sum);
                } else if (record.value.length < RecordSize.MOST_BYTES) {
                    records.accept(record.key, record.value);
                } else {
                    records.accept(record.key, join(record.key, record.value));
                }
            });
        }
    }

    /** The record's checksum tells of a piece that is missing. */
    private byte[] join(String key, byte[] first) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        byte[] piece = first;
        for (int next = 1; piece != null; next++) {
            whole.writeBytes(piece);
            piece = store.get(key + PIECE + next);
        }
        return whole.toByteArray();
    }

    /** Holds the changes back until {@link #flush}. */
    @Override
    public void save(Map<String, byte @Nullable []> changes) {
        unsaved.putAll(changes);
    }

    void flush() {
        unsaved.forEach(this::write);
        unsaved = new HashMap<>();
    }

    private void write(String key, byte @Nullable [] record) {
        int more = record == null ? 0 : (record.length - 1) / RecordSize.MOST_BYTES;
        Integer before = more == 0 ? morePieces.remove(key) : morePieces.put(key, more);
        store.put(key, more == 0 ? record : piece(record, 0));
        for (int piece = Math.max(more, before == null ? 0 : before); piece > 0; piece--) {
            store.put(key + PIECE + piece, piece(record, piece));
        }
    }

    private static byte @Nullable [] piece(byte @Nullable [] record, int number) {
        int start = number * RecordSize.MOST_BYTES;
        return record == null || start >= record.length
                ? null
                : Arrays.copyOfRange(record, start, Math.min(record.length, start + RecordSize.MOST_BYTES));
    }

    @Override
    public String toString() {
        return "the store " + store.name();
    }
}
