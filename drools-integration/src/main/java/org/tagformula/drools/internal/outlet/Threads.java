package org.tagformula.drools.internal.outlet;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Starting threads, and waiting for a bounded time. */
public final class Threads {
    private Threads() {}

    /** Waits on a monitor that the caller holds. An interrupt ends the wait and stays set. Returns whether the condition holds. */
    public static boolean await(Object monitor, BooleanSupplier condition, Duration patience) {
        long start = System.nanoTime();
        long nanos = TimeUnit.NANOSECONDS.convert(patience);
        try {
            for (long left = nanos; left > 0 && !condition.getAsBoolean(); left = nanos - (System.nanoTime() - start)) {
                TimeUnit.NANOSECONDS.timedWait(monitor, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return condition.getAsBoolean();
    }

    /** Lets some time pass. An interrupt ends that and stays set. */
    public static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Makes a thread that does not keep the JVM alive. This class is at the foot of its stack, which marks it as ours. */
    public static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(() -> work.run(), "tagformula-" + name);
        thread.setDaemon(true);
        return thread;
    }
}
