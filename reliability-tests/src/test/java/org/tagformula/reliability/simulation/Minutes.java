package org.tagformula.reliability.simulation;

import java.time.Duration;
import java.time.Instant;

/** Everything in the simulation happens at a whole minute, so the model can visit every instant. */
final class Minutes {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private Minutes() {}

    static Instant at(int minute) {
        return START.plus(Duration.ofMinutes(minute));
    }

    static int of(Instant time) {
        int minute = (int) Duration.between(START, time).toMinutes();
        if (!at(minute).equals(time)) {
            throw new AssertionError(time + " is not a whole minute");
        }
        return minute;
    }
}
