package org.tagformula.core.internal.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.Values;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** A deque of values, each with a time, which is saved in chunks. */
class Samples {
    /** Begins the key of a record of {@link #CHUNK_SIZE} entries. Only the chunks that change are saved again. */
    static final String CHUNK = "w";

    private static final int CHUNK_SIZE = 32;
    private static final int SMALLEST_RING = 4;
    /** A ring this small is not worth shrinking: a wandering value would soon grow it again. */
    private static final int SMALLEST_SHRUNK = 64;

    private static final long[] EMPTY = new long[0];

    /** Each entry is a value's bits and then its time, side by side so that they share a cache line. */
    private long[] ring = EMPTY;

    /** Each entry's boolean or string, or null where all are numbers. */
    private @Nullable Object @Nullable [] objects;

    private int head;
    private int size;
    // The head entry again, since it is read for every value and its place in the ring is seldom in the cache.
    private double headValue;
    private long headTime;

    /** The head's position among all the entries that there have been, which is what chunks are numbered by. */
    private long first;

    private long lowestChanged;
    private long savedFrom;
    private long savedTo;

    static Samples ofAnyType() {
        Samples samples = new Samples();
        samples.objects = new Object[0];
        return samples;
    }

    final int size() {
        return size;
    }

    final double firstValue() {
        return headValue;
    }

    /** Returns the first entry's time, or never if there is none. */
    final long firstTime() {
        return size > 0 ? headTime : FormulaEngine.NEVER;
    }

    final void removeFirst() {
        if (objects != null) {
            objects[head / 2] = null;
        }
        head = index(1);
        first++;
        size--;
        headValue = value(0);
        headTime = time(0);
        shrinkIfSparse();
    }

    final void removeLast() {
        size--;
        shrinkIfSparse();
    }

    final void clear() {
        size = 0;
        resize(SMALLEST_RING);
    }

    /** Saves each full chunk that has changed as a record, and the entries after them in the call's own. */
    final void save(Encoder record, Changes parts, String name) {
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

    final void restore(Decoder record, Records parts, String name) {
        first = record.integer();
        long end = first + record.integer();
        for (long chunk = first / CHUNK_SIZE; chunk < end / CHUNK_SIZE; chunk++) {
            read(parts.take(CHUNK + name + chunk), (chunk + 1) * CHUNK_SIZE);
        }
        read(record, end);
        markSaved();
    }

    final void delete(Changes parts, String name) {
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
        long previousTime = 0;
        for (long position = start; position < to; position++) {
            int offset = (int) (position - first);
            if (objects == null) {
                record.number(value(offset));
            } else {
                record.value(object(offset) != null ? object(offset) : Values.of(value(offset)));
            }
            record.integer(time(offset) - previousTime);
            previousTime = time(offset);
        }
        return record;
    }

    /** Reads entries that end at a position. A chunk may still have some that have since left the window. */
    private void read(Decoder record, long end) {
        Cell entry = new Cell();
        long time = 0;
        for (int left = record.count(); left > 0; left--) {
            entry.set(objects == null ? Double.valueOf(record.number()) : record.value());
            time += record.integer();
            if (end - left >= first) {
                append(entry.number(), entry.object(), time);
            }
        }
    }

    final void append(double value, @Nullable Object object, long time) {
        if (2 * size == ring.length) {
            resize(Math.max(SMALLEST_RING, size * 2));
        }
        lowestChanged = Math.min(lowestChanged, first + size);
        ring[index(size)] = Double.doubleToRawLongBits(value);
        ring[index(size) + 1] = time;
        if (objects != null) {
            objects[index(size) / 2] = object;
        }
        if (size++ == 0) {
            headValue = value;
            headTime = time;
        }
    }

    private void shrinkIfSparse() {
        if (ring.length > 2 * SMALLEST_SHRUNK && size < ring.length / 16) {
            resize(Math.max(SMALLEST_SHRUNK, Integer.highestOneBit(size) * 4));
        }
    }

    private void resize(int capacity) {
        long[] resized = new long[2 * capacity];
        int beforeWrap = Math.min(2 * size, ring.length - head);
        System.arraycopy(ring, head, resized, 0, beforeWrap);
        System.arraycopy(ring, 0, resized, beforeWrap, 2 * size - beforeWrap);
        if (objects != null) {
            @Nullable Object[] moved = new Object[capacity];
            Arrays.setAll(moved, offset -> offset < size ? object(offset) : null);
            objects = moved;
        }
        ring = resized;
        head = 0;
    }

    final double value(int offset) {
        return Double.longBitsToDouble(ring[index(offset)]);
    }

    final @Nullable Object object(int offset) {
        return objects == null ? null : objects[index(offset) / 2];
    }

    final long time(int offset) {
        return ring[index(offset) + 1];
    }

    private int index(int offset) {
        return (head + 2 * offset) & (ring.length - 1);
    }
}
