package org.tagformula.core.internal.state;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Saved records by key. A key is a letter for the kind of record, and then mostly a number. */
public final class Records {
    private final Map<String, byte[]> records;

    public Records(Map<String, byte[]> records) {
        this.records = records;
    }

    /** Returns a record that another refers to. */
    public Decoder get(String key) {
        byte[] bytes = records.get(key);
        if (bytes == null) {
            throw new IllegalArgumentException("the record " + key + " is missing");
        }
        return new Decoder(bytes);
    }

    /** Returns the records of a kind by number, in order. */
    public SortedMap<Long, Decoder> ofKind(char kind) {
        SortedMap<Long, Decoder> found = new TreeMap<>();
        records.forEach((key, bytes) -> {
            if (!key.isEmpty() && key.charAt(0) == kind) {
                found.put(Long.parseLong(key.substring(1)), new Decoder(bytes));
            }
        });
        return found;
    }

    public Set<String> keys() {
        return records.keySet();
    }

    public boolean isEmpty() {
        return records.isEmpty();
    }
}
