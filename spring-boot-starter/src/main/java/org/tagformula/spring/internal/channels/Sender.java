package org.tagformula.spring.internal.channels;

import java.util.List;
import org.tagformula.drools.NotificationEvent;

/** Speaks to one receiver. Its channel decides when, and what comes of a failure. */
@FunctionalInterface
interface Sender {
    void send(List<NotificationEvent> events) throws Failure, InterruptedException;

    /** Takes the last event sent of each episode that is still raised, in place of what it knew. */
    default void restore(List<NotificationEvent> raised) {}

    /** Returns events that the receiver forgets unless they are sent again now. */
    default List<NotificationEvent> dueAgain(int most) {
        return List.of();
    }
}
