package org.tagformula.core.internal.state;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the changes of a history that still count: each key's last, unless that deletes it. A map of strings would take
 * half as much memory as the state itself, so the keys are packed into one text.
 */
public final class LiveChanges {
    /** Bits are only ever set: clearing the highest would search for the next, again and again. */
    private final BitSet dead = new BitSet();

    private final StringBuilder keys = new StringBuilder();
    // By a key's number, which starts at 1: where it ends in the text, and its last change.
    private int[] ends = new int[48];
    private int[] lastChanges = new int[ends.length];
    /** A hash table of the keys' numbers, with 0 for none. It is at most three quarters full. */
    private int[] table = new int[64];

    private int keyCount;
    private int changeCount;

    /** Notes the next change. They are numbered from 0. */
    public void add(String key, boolean deletes) {
        if (keyCount + 1 == ends.length) {
            grow();
        }
        int slot = slotOf(key);
        if (table[slot] == 0) {
            table[slot] = ++keyCount;
            ends[keyCount] = keys.append(key).length();
        } else {
            dead.set(lastChanges[table[slot]]);
        }
        if (deletes) {
            dead.set(changeCount);
        }
        lastChanges[table[slot]] = changeCount++;
    }

    /** Returns the numbers of the changes that still count. */
    public BitSet numbers() {
        BitSet live = new BitSet();
        live.set(0, changeCount);
        live.andNot(dead);
        return live;
    }

    private void grow() {
        ends = Arrays.copyOf(ends, 2 * ends.length);
        lastChanges = Arrays.copyOf(lastChanges, ends.length);
        table = new int[2 * table.length];
        for (int number = 1; number <= keyCount; number++) {
            table[slotOf(key(number))] = number;
        }
    }

    /** Returns the slot that holds a key, or the free one where it belongs. */
    private int slotOf(String key) {
        // Keys that count up have neighbouring hashes, which the multiplication scatters.
        int slot = (key.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(table.length - 1);
        while (table[slot] != 0 && !key.equals(key(table[slot]))) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    private String key(int number) {
        return keys.substring(ends[number - 1], ends[number]);
    }
}
