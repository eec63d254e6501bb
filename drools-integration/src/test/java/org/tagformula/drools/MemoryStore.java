package org.tagformula.drools;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.tagformula.drools.state.StateStore;

/** A store that tests can look into and break. */
final class MemoryStore implements StateStore {
    final Map<String, byte[]> records = new ConcurrentHashMap<>();
    final AtomicLong bytesSaved = new AtomicLong();
    volatile boolean full;
    volatile long saves;

    /** Returns what a crash at this moment would leave. */
    synchronized MemoryStore copy() {
        MemoryStore copy = new MemoryStore();
        copy.records.putAll(records);
        return copy;
    }

    @Override
    public void load(BiConsumer<String, byte[]> consumer) {
        records.forEach(consumer);
    }

    @Override
    public synchronized void save(Map<String, byte[]> changes) throws IOException {
        if (full) {
            throw new IOException("No space left on device");
        }
        saves++;
        changes.forEach((key, bytes) -> {
            records.compute(key, (same, old) -> bytes);
            bytesSaved.addAndGet(bytes == null ? 0 : bytes.length);
        });
    }
}
