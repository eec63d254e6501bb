package org.tagformula.drools;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;
import org.tagformula.core.Diagnostic;

/** Counts what goes wrong and tells the listeners, or else the log. */
final class Faults {
    private static final Logger LOG = LoggerFactory.getLogger(FormulaSession.class);
    private static final int MOST_LOGGED_A_MINUTE = 60;

    final LongAdder refused = new LongAdder();
    final LongAdder reported = new LongAdder();

    private final List<Consumer<Fault>> listeners;
    private long minuteStart = System.nanoTime();
    private long inThisMinute;

    Faults(List<Consumer<Fault>> listeners) {
        this.listeners = listeners.isEmpty() ? List.of(this::log) : List.copyOf(listeners);
    }

    static void logWarning(Diagnostic warning) {
        warn(warning.toString(), null);
    }

    /** A plain Drools application often has no SLF4J provider, and a fault must not vanish for want of one. */
    private static void warn(String message, @Nullable Throwable cause) {
        if (LOG instanceof NOPLogger) {
            System.getLogger(FormulaSession.class.getName()).log(System.Logger.Level.WARNING, message, cause);
        } else {
            LOG.warn(message, cause);
        }
    }

    void report(String message, @Nullable Throwable cause) {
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
    void guard(String what, Runnable code) {
        try {
            code.run();
        } catch (Exception | Error e) {
            report(what + " failed: " + e, e);
        }
    }

    private synchronized void log(Fault fault) {
        if (System.nanoTime() - minuteStart > TimeUnit.MINUTES.toNanos(1)) {
            minuteStart = System.nanoTime();
            inThisMinute = 0;
        }
        if (++inThisMinute <= MOST_LOGGED_A_MINUTE) {
            warn(fault.message(), fault.cause());
        } else if (inThisMinute == MOST_LOGGED_A_MINUTE + 1) {
            warn("further faults in this minute are counted but not logged", null);
        }
    }
}
