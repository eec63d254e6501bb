package org.tagformula.drools.internal.outlet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.drools.internal.outlet.store.Rereadable;
import org.tagformula.drools.state.StateStore;

/** Gives each record a format version and a checksum on its way into a store, and checks them on the way out. */
final class SealedStore {
    private static final byte VERSION = 1;
    private static final int CHECKSUM_BYTES = Integer.BYTES;

    private final StateStore store;

    /** The events' records, for a store that gives nothing back after its load. */
    private final Map<String, byte[]> copies = new ConcurrentHashMap<>();

    SealedStore(StateStore store) {
        this.store = store;
    }

    void load(BiConsumer<String, byte[]> records) throws IOException {
        store.load((key, stored) -> {
            records.accept(key, unseal(key, stored));
            keepCopy(key, stored);
        });
    }

    void save(Changes changes) throws IOException {
        Map<String, byte @Nullable []> stored = new LinkedHashMap<>();
        changes.records().forEach((key, bytes) -> stored.put(key, bytes == null ? null : seal(key, bytes)));
        stored.forEach(this::keepCopy);
        store.save(stored);
    }

    private void keepCopy(String key, byte @Nullable [] stored) {
        if (!(store instanceof Rereadable) && EventLog.isEvent(key)) {
            copies.compute(key, (same, old) -> stored);
        }
    }

    /** Returns those of some events' records that exist. Any thread may call it. */
    Map<String, byte[]> read(Set<String> keys) throws IOException {
        Map<String, byte[]> stored = store instanceof Rereadable rereadable ? rereadable.read(keys) : copies;
        Map<String, byte[]> found = new HashMap<>();
        keys.forEach(key ->
                Optional.ofNullable(stored.get(key)).ifPresent(bytes -> found.put(key, unseal(key, bytes))));
        return found;
    }

    private static byte[] seal(String key, byte[] bytes) {
        ByteBuffer stored = ByteBuffer.allocate(1 + bytes.length + CHECKSUM_BYTES)
                .put(VERSION)
                .put(bytes);
        return stored.putInt(checksum(key, stored.array())).array();
    }

    private static byte[] unseal(String key, byte[] stored) {
        int end = stored.length - CHECKSUM_BYTES;
        if (end > 0 && stored[0] > VERSION) {
            throw new IllegalArgumentException("the record " + key + " has format version " + stored[0]
                    + ", which is newer than this release's " + VERSION);
        }
        if (end < 1 || ByteBuffer.wrap(stored).getInt(end) != checksum(key, stored)) {
            throw new IllegalArgumentException("the record " + key + " is damaged");
        }
        return Arrays.copyOfRange(stored, 1, end);
    }

    private static int checksum(String key, byte[] stored) {
        CRC32C crc = new CRC32C();
        crc.update(key.getBytes(StandardCharsets.US_ASCII));
        crc.update(stored, 0, stored.length - CHECKSUM_BYTES);
        return (int) crc.getValue();
    }
}
