package org.tagformula.reliability.simulation;

import org.tagformula.drools.NotificationEvent;

/** What is compared of a notification event. A raise has no reason. */
record Event(String condition, Device device, int minute, int raisedAt, NotificationEvent.Reason reason) {
    /** An event that the model expects. Those of one rank may be told in any order. */
    record Expected(Event event, Object episode, int rank) {}

    static Event of(NotificationEvent event) {
        return new Event(
                event.condition(),
                Device.of(event.device()),
                Minutes.of(event.time()),
                Minutes.of(event.raisedAt()),
                event.reason());
    }

    boolean isRaise() {
        return reason == null;
    }

    @Override
    public String toString() {
        return (isRaise() ? "raised " : reason + " ") + condition + " " + device + " at " + minute + " of " + raisedAt;
    }
}
