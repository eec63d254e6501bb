package org.tagformula.drools.internal.outlet;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.Fault;
import org.tagformula.drools.internal.plan.Log;

/** Counts what goes wrong and tells the listeners, or else the log. */
public final class Faults {
    private static final int MOST_LOGGED_A_MINUTE = 60;

    private final LongAdder reported = new LongAdder();

    private final List<Consumer<Fault>> listeners;
    private long minuteStart = System.nanoTime();
    private long inThisMinute;

    public Faults(List<Consumer<Fault>> listeners) {
        this.listeners = listeners.isEmpty() ? List.of(this::log) : List.copyOf(listeners);
    }

    public long count() {
        return reported.sum();
    }

    public void report(String message, @Nullable Throwable cause) {
        reported.increment();
        Fault fault = new Fault(message, cause);
        for (Consumer<Fault> listener : listeners) {
            try {
                listener.accept(fault);
            } catch (Exception | Error e) {
                log(new Fault("a fault listener failed on: " + message, e));
            }
        }
    }

    /** Runs the application's code, which must not stop the session whatever it throws. */
    public void guard(String what, Runnable code) {
        try {
            code.run();
        } catch (Exception | Error e) {
            report(what + " failed: " + e, e);
        }
    }

    private void log(Fault fault) {
        long count = countInThisMinute();
        if (count <= MOST_LOGGED_A_MINUTE) {
            Log.warn(fault.message(), fault.cause());
        } else if (count == MOST_LOGGED_A_MINUTE + 1) {
            Log.warn("further faults in this minute are counted but not logged", null);
        }
    }

    private synchronized long countInThisMinute() {
        if (System.nanoTime() - minuteStart > TimeUnit.MINUTES.toNanos(1)) {
            minuteStart = System.nanoTime();
            inThisMinute = 0;
        }
        return ++inThisMinute;
    }
}
