package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ReadingCounts;
import org.tagformula.drools.SessionStats;

/** A session's counts at one moment. */
record StatsSnapshot(
        ReadingCounts readings,
        long refusedReadings,
        long queuedReadings,
        long firings,
        long raised,
        long faults,
        long undeliveredEvents,
        long droppedEvents,
        @Nullable String storeFailure,
        @Nullable String historyFailure,
        Duration deadlineLag,
        Set<String> catchingUp)
        implements SessionStats {}
