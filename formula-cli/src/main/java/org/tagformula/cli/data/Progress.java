package org.tagformula.cli.data;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Words;

/** A line on a terminal that says how far long work has come. Quick work shows nothing. */
public final class Progress {
    private static final long FIRST_DELAY = TimeUnit.MILLISECONDS.toNanos(700);
    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);
    private static final String ERASE_LINE = "\r\033[K";

    private final @Nullable PrintWriter terminal;
    private final LongSupplier nanoTime;
    private long due;
    private boolean shown;

    Progress(@Nullable PrintWriter terminal, LongSupplier nanoTime) {
        this.terminal = terminal;
        this.nanoTime = nanoTime;
        due = nanoTime.getAsLong() + FIRST_DELAY;
    }

    public static Progress on(PrintWriter terminal) {
        return new Progress(terminal, System::nanoTime);
    }

    public static Progress none() {
        return new Progress(null, () -> 0);
    }

    public void update(String work, long done, long total) {
        if (terminal != null && nanoTime.getAsLong() - due >= 0) {
            due = nanoTime.getAsLong() + INTERVAL;
            shown = true;
            String amount = total > 0 ? Math.min(100, 100 * done / total) + "%" : Words.count(done, "row");
            terminal.print(ERASE_LINE + work + ": " + amount);
            terminal.flush();
        }
    }

    /** Erases the line, so that other output can take its place. */
    public void clear() {
        if (terminal != null && shown) {
            shown = false;
            terminal.print(ERASE_LINE);
            terminal.flush();
        }
    }
}
