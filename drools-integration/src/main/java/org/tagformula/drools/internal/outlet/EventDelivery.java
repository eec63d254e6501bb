package org.tagformula.drools.internal.outlet;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Intervals;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.internal.monitor.EventCodec;

/** Takes the log's events to one reader, in order: a subscriber, or the listeners together. */
final class EventDelivery {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    private static final int EVENTS_PER_READ = 10_000;

    private final String name;
    private final Subscriber subscriber;
    private final EventLog log;
    private final @Nullable SealedStore store;
    private final Faults faults;
    private Map<String, byte[]> page = new HashMap<>();
    private Duration pause = FIRST_PAUSE;

    EventDelivery(String name, Subscriber subscriber, EventLog log, @Nullable SealedStore store, Faults faults) {
        this.name = name;
        this.subscriber = subscriber;
        this.log = log;
        this.store = store;
        this.faults = faults;
    }

    static String describe(String name) {
        return name.equals(EventLog.LISTENERS) ? "the listeners" : "the subscriber \"" + name + "\"";
    }

    /** Delivers on this thread until the log closes. Whenever there has been no event for a while, it does a chore. */
    void runUntilClosed(Duration idle, Runnable chore) {
        while (!log.awaitClosed(Duration.ZERO)) {
            boolean delivered = deliverReleased(idle);
            // Only closing ends this thread, whatever a subscriber has done to it.
            Thread.interrupted();
            if (delivered) {
                chore.run();
            } else {
                log.awaitClosed(pause);
                pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
            }
        }
    }

    /** Delivers until no event comes within the time, and returns false if one could not be delivered. */
    boolean deliverReleased(Duration patience) {
        try {
            for (EventLog.Next next = log.next(name, patience); next != null; next = log.next(name, patience)) {
                subscriber.deliver(next.event() != null ? next.event() : read(next.number()));
                log.delivered(name, next.number());
                if (!page.isEmpty()) {
                    page.remove(EventLog.key(next.number()));
                }
                pause = FIRST_PAUSE;
            }
            return true;
        } catch (Exception | Error e) {
            log.failed(name);
            if (!log.awaitClosed(Duration.ZERO)) {
                faults.report(
                        describe(name) + " failed, and is tried again in " + Intervals.format(pause) + ": " + e, e);
            }
            return false;
        }
    }

    private NotificationEvent read(long number) throws IOException {
        String key = EventLog.key(number);
        if (!page.containsKey(key)) {
            page = Objects.requireNonNull(store).read(log.keysFrom(number, EVENTS_PER_READ));
        }
        return EventCodec.event(
                new Decoder(Objects.requireNonNull(page.get(key), "the store has lost the record " + key)));
    }
}
