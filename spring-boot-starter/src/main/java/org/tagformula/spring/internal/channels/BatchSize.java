package org.tagformula.spring.internal.channels;

/** How many events go in one call. A refused batch is halved until the event at fault is alone. */
final class BatchSize {
    private final int full;
    private int size;
    private boolean faultFound;

    BatchSize(int full) {
        this.full = full;
        size = full;
    }

    int get() {
        return size;
    }

    boolean isReduced() {
        return size < full;
    }

    void refused(int events) {
        faultFound = events == 1;
        if (!faultFound) {
            size = events / 2;
        }
    }

    void taken() {
        size = faultFound ? full : Math.min(2 * size, full);
        faultFound = false;
    }
}
