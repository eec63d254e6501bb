package org.tagformula.spring.internal;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.springframework.util.StringUtils;

/** Logs a few warnings a minute, so that a flood of bad input cannot fill a disk. */
public final class BoundedLog {
    private static final int MOST_A_MINUTE = 10;
    private static final int LONGEST = 500;

    private final Logger log;
    private long minuteStart = System.nanoTime();
    private long inThisMinute;

    public BoundedLog(Logger log) {
        this.log = log;
    }

    public synchronized void warn(String message, @Nullable Throwable cause) {
        if (System.nanoTime() - minuteStart > TimeUnit.MINUTES.toNanos(1)) {
            minuteStart = System.nanoTime();
            inThisMinute = 0;
        }
        if (++inThisMinute <= MOST_A_MINUTE) {
            log.warn(StringUtils.truncate(message, LONGEST).replaceAll("\\p{Cc}", " "), cause);
        } else if (inThisMinute == MOST_A_MINUTE + 1) {
            log.warn("Further warnings of this kind are not logged for the rest of this minute");
        }
    }
}
