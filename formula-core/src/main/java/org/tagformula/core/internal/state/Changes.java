package org.tagformula.core.internal.state;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The records that have changed since the last save: for each key its new bytes, or null if it is deleted. */
public final class Changes {
    private final Map<String, byte @Nullable []> records = new LinkedHashMap<>();

    public void put(String key, Encoder record) {
        records.put(key, record.toBytes());
    }

    public void delete(String key) {
        records.put(key, null);
    }

    public Map<String, byte @Nullable []> records() {
        return records;
    }
}
