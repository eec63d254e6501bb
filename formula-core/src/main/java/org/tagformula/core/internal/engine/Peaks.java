package org.tagformula.core.internal.engine;

import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** A monotonic deque: the past values that no later one has equalled, each with the instant it leaves the window. */
final class Peaks {
    /** Begins the key of a record of {@link #CHUNK_SIZE} entries. Only the chunks that change are saved again. */
    static final String CHUNK = "w";

    private static final int CHUNK_SIZE = 32;
    private static final int SMALLEST_RING = 4;
    /** A ring this small is not worth shrinking: a wandering value would soon grow it again. */
    private static final int SMALLEST_SHRUNK = 64;

    private static final long[] EMPTY = new long[0];

    /** Each entry is a value's bits and then its exit, side by side so that they share a cache line. */
    private long[] ring = EMPTY;

    private int head;
    private int size;
    // The head entry again, since it is read for every value and its place in the ring is seldom in the cache.
    private double headValue;
    private long headExit;

    /** The head's position among all the entries that there have been, which is what chunks are numbered by. */
    private long first;

    private long lowestChanged;
    private long savedFrom;
    private long savedTo;

    /** Notes that {@code previous} has become {@code current}, and returns the window's highest value or NaN. */
    double advance(double previous, double current, long now, long leavesAt) {
        while (size > 0 && headExit <= now) {
            head = index(1);
            first++;
            size--;
            headValue = value(0);
            headExit = exit(0);
        }
        if (current >= previous || Double.isNaN(previous)) {
            while (size > 0 && value(size - 1) <= current) {
                size--;
            }
        } else if (leavesAt > now) {
            append(previous, leavesAt);
        }
        if (ring.length > 2 * SMALLEST_SHRUNK && size < ring.length / 16) {
            resize(Math.max(SMALLEST_SHRUNK, Integer.highestOneBit(size) * 4));
        }
        return size > 0 ? headValue : current;
    }

    long nextExit() {
        return size > 0 ? headExit : FormulaEngine.NEVER;
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    /** Saves each full chunk that has changed as a record, and the entries after them in the window's own. */
    void save(Encoder record, Changes parts, String name) {
        long end = first + size;
        long from = first / CHUNK_SIZE;
        long to = end / CHUNK_SIZE;
        deleteChunks(parts, name, savedFrom, Math.min(savedTo, from));
        deleteChunks(parts, name, Math.max(savedFrom, to), savedTo);
        for (long chunk = Math.max(from, Math.min(savedTo, lowestChanged / CHUNK_SIZE)); chunk < to; chunk++) {
            parts.put(CHUNK + name + chunk, write(new Encoder(), chunk * CHUNK_SIZE, (chunk + 1) * CHUNK_SIZE));
        }
        write(record.integer(first).integer(size), to * CHUNK_SIZE, end);
        markSaved();
    }

    void restore(Decoder record, Records parts, String name) {
        first = record.integer();
        long end = first + record.integer();
        for (long chunk = first / CHUNK_SIZE; chunk < end / CHUNK_SIZE; chunk++) {
            read(parts.take(CHUNK + name + chunk), (chunk + 1) * CHUNK_SIZE);
        }
        read(record, end);
        markSaved();
    }

    void delete(Changes parts, String name) {
        deleteChunks(parts, name, savedFrom, savedTo);
    }

    private void markSaved() {
        savedFrom = first / CHUNK_SIZE;
        savedTo = (first + size) / CHUNK_SIZE;
        lowestChanged = Long.MAX_VALUE;
    }

    private static void deleteChunks(Changes parts, String name, long from, long to) {
        for (long chunk = from; chunk < to; chunk++) {
            parts.delete(CHUNK + name + chunk);
        }
    }

    private Encoder write(Encoder record, long from, long to) {
        long start = Math.max(from, first);
        record.integer(to - start);
        long previousExit = 0;
        for (long position = start; position < to; position++) {
            int offset = (int) (position - first);
            record.number(value(offset)).integer(exit(offset) - previousExit);
            previousExit = exit(offset);
        }
        return record;
    }

    /** Reads entries that end at a position. A chunk may still have some that have since left the window. */
    private void read(Decoder record, long end) {
        long exit = 0;
        for (int left = record.count(); left > 0; left--) {
            double value = record.number();
            exit += record.integer();
            if (end - left >= first) {
                append(value, exit);
            }
        }
    }

    private void append(double value, long exit) {
        if (2 * size == ring.length) {
            resize(Math.max(SMALLEST_RING, size * 2));
        }
        lowestChanged = Math.min(lowestChanged, first + size);
        ring[index(size)] = Double.doubleToRawLongBits(value);
        ring[index(size) + 1] = exit;
        if (size++ == 0) {
            headValue = value;
            headExit = exit;
        }
    }

    private void resize(int capacity) {
        long[] resized = new long[2 * capacity];
        int beforeWrap = Math.min(2 * size, ring.length - head);
        System.arraycopy(ring, head, resized, 0, beforeWrap);
        System.arraycopy(ring, 0, resized, beforeWrap, 2 * size - beforeWrap);
        ring = resized;
        head = 0;
    }

    private double value(int offset) {
        return Double.longBitsToDouble(ring[index(offset)]);
    }

    private long exit(int offset) {
        return ring[index(offset) + 1];
    }

    private int index(int offset) {
        return (head + 2 * offset) & (ring.length - 1);
    }
}
