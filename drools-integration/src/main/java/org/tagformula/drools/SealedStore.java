package org.tagformula.drools;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

/** Gives each record a format version and a checksum on its way into a store, and checks them on the way out. */
final class SealedStore {
    private static final byte VERSION = 1;
    private static final int CHECKSUM_BYTES = Integer.BYTES;

    /** A builder can start many sessions, and would hand each of them the same store. */
    private static final Set<StateStore> IN_USE =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private final StateStore store;
    private boolean claimed;

    SealedStore(StateStore store) {
        this.store = store;
    }

    Records load() {
        claimed = IN_USE.add(store);
        if (!claimed) {
            throw refusal(new IOException("another session in this process is using it"));
        }
        Records records = new Records();
        try {
            store.load((key, stored) -> records.add(key, unseal(key, stored)));
            return records;
        } catch (IOException | RuntimeException e) {
            throw refusal(e);
        }
    }

    /** Runs a step of restoring. Records with good checksums can still be impossible, or not fit together. */
    <T> T read(Supplier<T> step) {
        try {
            return step.get();
        } catch (RuntimeException e) {
            throw refusal(e);
        }
    }

    StateException refusal(Exception cause) {
        String why = cause instanceof AccessDeniedException
                ? "permission denied for " + cause.getMessage()
                : cause instanceof IOException || cause instanceof IllegalArgumentException
                        ? cause.getMessage()
                        : "its records cannot be restored: " + cause;
        return new StateException(
                "cannot open the state in " + store + ": " + why + ". It has been left as it was.", cause);
    }

    void closeAfter(RuntimeException failure) {
        try {
            close();
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }

    void save(Changes changes) throws IOException {
        Map<String, byte @Nullable []> stored = new LinkedHashMap<>();
        changes.records().forEach((key, bytes) -> stored.put(key, bytes == null ? null : seal(key, bytes)));
        store.save(stored);
    }

    void close() throws IOException {
        if (claimed) {
            claimed = false;
            try {
                store.close();
            } finally {
                IN_USE.remove(store);
            }
        }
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

    @Override
    public String toString() {
        return store.toString();
    }
}
