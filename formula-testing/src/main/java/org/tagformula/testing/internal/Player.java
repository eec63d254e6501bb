package org.tagformula.testing.internal;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whatever a test's readings and actions are played on. Its time only moves forward. */
public interface Player {
    /** Moves to an instant, and gives its readings. */
    void advanceTo(Instant time, Map<String, @Nullable Object> readings);

    void acknowledge(String condition, Map<String, String> device);

    void shelve(String condition, Map<String, String> device, Instant until);

    /** Stops now, and starts again later with the readings of the time between, as a broker would have kept them. */
    void restart(Instant until, Map<Instant, Map<String, @Nullable Object>> backlog);
}
