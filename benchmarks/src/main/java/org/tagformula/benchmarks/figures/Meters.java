package org.tagformula.benchmarks.figures;

import java.lang.management.ManagementFactory;

/** Reads the heap and the clock, and stops a figure whose work was not done. */
final class Meters {
    private Meters() {}

    /** Returns the bytes in use after full collections; the second frees what the first handed to cleaners. */
    static long liveBytes() {
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    static double nanos(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (double) (System.nanoTime() - start);
    }

    static void requireCount(String what, long actual, long expected) {
        if (actual != expected) {
            throw new IllegalStateException("expected " + expected + " " + what + ", but there were " + actual);
        }
    }
}
