package org.tagformula.drools;

/** Passes notification events on, from a thread of its own: in order, and at least once. */
@FunctionalInterface
public interface Subscriber {
    /**
     * Passes one event on. If this throws, it is called again with the same event after a pause that grows to 30 seconds,
     * and later events wait. If too many do, its oldest finished episodes are dropped.
     */
    void deliver(NotificationEvent event) throws Exception;
}
