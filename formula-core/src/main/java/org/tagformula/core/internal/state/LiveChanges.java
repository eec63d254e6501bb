package org.tagformula.core.internal.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the changes of a history that still count: each key's last, unless that deletes it. A map of strings would take
 * half as much memory as the state itself, so the keys are packed into one array.
 */
public final class LiveChanges {
    private static final int HEAD_BYTES = 2 * Integer.BYTES;

    /** Bits are only ever set: clearing the highest would search for the next, again and again. */
    private final BitSet dead = new BitSet();
    /** For each key: the number of its last change, its length, and its bytes. */
    private ByteBuffer keys = ByteBuffer.allocate(1_024).position(1);
    /** A hash table of places in {@link #keys}, with 0 for none. */
    private int[] places = new int[64];

    private int keyCount;
    private int changeCount;

    /** Notes the next change. They are numbered from 0. */
    public void add(String key, boolean deletes) {
        byte[] name = key.getBytes(StandardCharsets.UTF_8);
        int slot = slotOf(name, 0, name.length);
        if (places[slot] == 0) {
            places[slot] = append(name);
        } else {
            dead.set(keys.getInt(places[slot]));
        }
        keys.putInt(places[slot], changeCount);
        if (deletes) {
            dead.set(changeCount);
        }
        changeCount++;
        if (keyCount > places.length / 4 * 3) {
            growTable();
        }
    }

    /** Returns the numbers of the changes that still count. */
    public BitSet numbers() {
        BitSet live = new BitSet();
        live.set(0, changeCount);
        live.andNot(dead);
        return live;
    }

    private int append(byte[] name) {
        if (keys.remaining() < HEAD_BYTES + name.length) {
            keys = ByteBuffer.allocate(keys.capacity() + keys.capacity() / 2 + HEAD_BYTES + name.length)
                    .put(keys.flip());
        }
        int place = keys.position();
        keys.putInt(0).putInt(name.length).put(name);
        keyCount++;
        return place;
    }

    private void growTable() {
        int[] old = places;
        places = new int[2 * old.length];
        for (int place : old) {
            if (place != 0) {
                places[slotOf(keys.array(), place + HEAD_BYTES, endOf(place))] = place;
            }
        }
    }

    /** Returns the slot that holds a key, or the free one where it belongs. */
    private int slotOf(byte[] bytes, int from, int to) {
        long hash = 0;
        for (int i = from; i < to; i++) {
            hash = (hash + bytes[i]) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        int slot = (int) hash & (places.length - 1);
        while (places[slot] != 0
                && !Arrays.equals(keys.array(), places[slot] + HEAD_BYTES, endOf(places[slot]), bytes, from, to)) {
            slot = (slot + 1) & (places.length - 1);
        }
        return slot;
    }

    private int endOf(int place) {
        return place + HEAD_BYTES + keys.getInt(place + Integer.BYTES);
    }
}
