package org.tagformula.drools;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ReadingCounts;

/** A session's counts since it started. Only the plugin implements this interface. */
public interface SessionStats {
    /** Returns the readings that have reached the engine. */
    ReadingCounts readings();

    /** Returns how many readings were refused as no value, as over a limit, or as for a computed tag. */
    long refusedReadings();

    /** Returns how many readings are accepted and waiting now. */
    long queuedReadings();

    /** Returns how often the application's rules have fired. */
    long firings();

    /** Returns how many notifications have been raised. */
    long raised();

    /** Returns how many {@link Fault}s have been reported. */
    long faults();

    /** Returns how many events wait for a subscriber or for the state store. */
    long undeliveredEvents();

    /** Returns how many events have been dropped, as whole finished episodes, because there was no room for them to wait. */
    default long droppedEvents() {
        // The plugin overrides this. It has a body so that a stand-in written for an earlier release still compiles.
        return 0;
    }

    /** Returns why the state cannot be saved at present, or null if it can. */
    @Nullable
    String storeFailure();

    /** Returns why the history cannot be written at present, or null if it can. */
    default @Nullable String historyFailure() {
        return null;
    }

    /** Returns how long after its time the latest deadline was handled, beyond the allowed lateness. */
    Duration deadlineLag();

    /** Returns the sources for which time is {@linkplain SessionBuilder#catchUp held back} at present. */
    default Set<String> catchingUp() {
        return Set.of();
    }
}
