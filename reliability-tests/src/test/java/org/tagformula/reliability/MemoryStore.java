package org.tagformula.reliability;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.tagformula.drools.state.StateStore;

/** Records in a map of its own. */
final class MemoryStore implements StateStore {
    final Map<String, byte[]> records;

    MemoryStore(Map<String, byte[]> records) {
        this.records = new HashMap<>(records);
    }

    @Override
    public void load(BiConsumer<String, byte[]> consumer) {
        records.forEach(consumer);
    }

    @Override
    public void save(Map<String, byte[]> changes) {
        changes.forEach((key, bytes) -> records.compute(key, (same, old) -> bytes));
    }
}
