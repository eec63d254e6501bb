package org.tagformula.core.internal.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Saved records on their way back into a session. A key is a letter for the kind of record, and then mostly a number.
 * Each record is one array, which goes once it is taken, so the records shrink as the state that they restore grows.
 */
public final class Records {
    private static final int SHARED_TEXTS = 4_096;
    private static final byte[] GONE = {};

    private final Map<Character, Kind> kinds = new HashMap<>();
    private final String[] recentTexts = new String[SHARED_TEXTS];

    /** Adds a record, which is not empty, under a key that is new. */
    public void add(String key, byte[] bytes) {
        byte[] record = pack(key, bytes);
        Kind kind = kinds.computeIfAbsent(key.charAt(0), letter -> new Kind());
        kind.records.add(record);
        kind.sorted = false;
    }

    /** Returns whether no record was ever added. */
    public boolean isEmpty() {
        return kinds.isEmpty();
    }

    /** Returns a record that another refers to. */
    public Decoder get(String key) {
        Kind kind = ofKind(key.charAt(0));
        return decoder(kind.records.get(kind.indexOf(key)));
    }

    /** Returns a record for the last time. */
    public Decoder take(String key) {
        Kind kind = ofKind(key.charAt(0));
        // The key stays, so that the others can still be searched for.
        return decoder(kind.records.set(kind.indexOf(key), pack(key, GONE)));
    }

    public Kind ofKind(char letter) {
        Kind kind = kinds.get(letter);
        return kind != null ? kind : new Kind();
    }

    /** The records whose keys begin with one letter. */
    public final class Kind {
        private final ArrayList<byte[]> records = new ArrayList<>();
        private boolean sorted;
        private boolean allTaken;

        private Kind() {}

        /** Returns whether no record of this kind was ever added. */
        public boolean isEmpty() {
            return records.isEmpty() && !allTaken;
        }

        /** Takes every record, in order of number. It can be done once. */
        public void forEach(BiConsumer<Long, Decoder> action) {
            List<byte[]> all = inOrder();
            allTaken = true;
            for (int i = 0; i < all.size(); i++) {
                byte[] record = all.set(i, GONE);
                action.accept(Long.parseLong(keyOf(record).substring(1)), decoder(record));
            }
            records.clear();
            records.trimToSize();
        }

        /** Returns the keys of the records that have not been taken. */
        public Stream<String> keys() {
            return records.stream().filter(Records::hasFields).map(Records::keyOf);
        }

        private int indexOf(String key) {
            int index = Collections.binarySearch(inOrder(), pack(key, GONE), Records::compareKeys);
            if (index < 0 || !hasFields(records.get(index))) {
                throw new IllegalArgumentException("the record " + key + " is missing");
            }
            return index;
        }

        private List<byte[]> inOrder() {
            if (allTaken) {
                throw new IllegalStateException("the records of this kind have been taken");
            }
            if (!sorted) {
                records.sort(Records::compareKeys);
                sorted = true;
            }
            return records;
        }
    }

    /** Returns the key's length in one byte, the key in ASCII, and the fields. */
    private static byte[] pack(String key, byte[] fields) {
        if (key.isEmpty() || key.length() > Byte.MAX_VALUE) {
            throw new IllegalArgumentException("a record's key has " + key.length() + " characters");
        }
        byte[] record = new byte[1 + key.length() + fields.length];
        record[0] = (byte) key.length();
        for (int i = 0; i < key.length(); i++) {
            record[1 + i] = (byte) key.charAt(i);
        }
        System.arraycopy(fields, 0, record, 1 + key.length(), fields.length);
        return record;
    }

    /** The length comes first, which puts numbers in order. */
    private static int compareKeys(byte[] a, byte[] b) {
        return Arrays.compare(a, 0, 1 + a[0], b, 0, 1 + b[0]);
    }

    private static String keyOf(byte[] record) {
        char[] key = new char[record[0]];
        for (int i = 0; i < key.length; i++) {
            key[i] = (char) record[1 + i];
        }
        return new String(key);
    }

    private static boolean hasFields(byte[] record) {
        return record.length > 0 && record.length > 1 + record[0];
    }

    private Decoder decoder(byte[] record) {
        return new Decoder(record, 1 + record[0], this::shared);
    }

    /** A running session has one copy of a formula's text for all of its devices, and so must a restored one. */
    private String shared(String text) {
        int slot = text.hashCode() & (SHARED_TEXTS - 1);
        if (!text.equals(recentTexts[slot])) {
            recentTexts[slot] = text;
        }
        return recentTexts[slot];
    }
}
