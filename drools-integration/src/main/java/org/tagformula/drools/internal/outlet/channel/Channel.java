package org.tagformula.drools.internal.outlet.channel;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.Subscriber;

/**
 * A subscriber with a backlog of its own. It gets the most severe events first, and those of one condition and device in
 * order. One thread calls all of its methods but {@link #filter}, and no lock is held meanwhile.
 */
public interface Channel extends Subscriber {
    /** Chooses episodes: once one event has passed, the rest of its episode follows. No conditions means all of them. */
    record Filter(Severity minSeverity, Set<String> conditions) {
        public boolean passes(NotificationEvent event) {
            return event.severity().compareTo(minSeverity) >= 0
                    && (conditions.isEmpty() || conditions.contains(event.condition()));
        }
    }

    /** What a channel can ask of whatever feeds it, from any thread. */
    interface Feed {
        /** Returns how many events wait for the channel. */
        long waiting();

        /** Returns how many were dropped for lack of room. */
        long dropped();

        /** Notes in the history, if there is one, that the receiver will never take an event. */
        void refused(NotificationEvent event, String channel, String reason);
    }

    Filter filter();

    /**
     * Is called before the first delivery, and on Kafka again whenever this process gains or loses partitions.
     *
     * @param raised the last event that it was given of each episode whose clear it has not had; these replace any earlier
     */
    void start(Feed feed, List<NotificationEvent> raised);

    /** Returns the most events that it takes in one call. */
    int batchSize();

    /** Returns how much longer to wait before the next call, given the most severe event that waits. Pauses after a failure are its own. */
    Duration pause(Severity mostSevere);

    /** Passes all of the events on, or refuses them for good. If it throws, they wait on, and it has reported why. */
    void deliver(List<NotificationEvent> events) throws Exception;

    @Override
    default void deliver(NotificationEvent event) throws Exception {
        deliver(List.of(event));
    }

    /** Is called between deliveries, and about once a second when there are none. */
    default void tick() {}
}
