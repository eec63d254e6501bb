package org.tagformula.drools.internal.outlet;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.state.StateStore;

/** Where a session's events and state go. */
public record OutletOptions(
        List<Consumer<NotificationEvent>> listeners,
        Map<String, Subscriber> subscribers,
        Duration drainTimeout,
        @Nullable StateStore store,
        Duration saveInterval,
        @Nullable Duration tellUnsavedAfter,
        Duration keepHistoryFor) {}
