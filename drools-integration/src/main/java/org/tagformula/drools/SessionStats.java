package org.tagformula.drools;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ReadingCounts;

/**
 * A session's counts since it started.
 *
 * @param readings the readings that have reached the engine
 * @param refusedReadings those refused as no value or as over a limit
 * @param queuedReadings those accepted and waiting now
 * @param firings how often the application's rules have fired
 * @param raised how many notifications have been raised
 * @param faults how many {@link Fault}s have been reported
 * @param undeliveredEvents the events that wait for a subscriber or for the state store
 * @param storeFailure why the state cannot be saved at present, or null if it can
 * @param deadlineLag how long after its time the latest deadline was handled, beyond the allowed lateness
 */
public record SessionStats(
        ReadingCounts readings,
        long refusedReadings,
        long queuedReadings,
        long firings,
        long raised,
        long faults,
        long undeliveredEvents,
        @Nullable String storeFailure,
        Duration deadlineLag) {}
