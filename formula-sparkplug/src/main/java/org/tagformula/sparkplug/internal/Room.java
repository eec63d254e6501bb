package org.tagformula.sparkplug.internal;

/** A limit that all nodes share. */
final class Room {
    private long left;

    Room(long size) {
        left = size;
    }

    boolean isFull() {
        return left <= 0;
    }

    /** It may be overdrawn, as when saved state is read under a lower limit. */
    void take(long amount) {
        left -= amount;
    }

    void giveBack(long amount) {
        left += amount;
    }
}
