package org.tagformula.drools;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;

/**
 * What has been handed to a session and not yet applied, by instant. It is the only place where the threads that give
 * readings meet the one that fires rules. It reads the clock under its lock, so nothing is stamped before a pass's horizon
 * once that pass has begun.
 */
final class Inbox {
    /**
     * One go at applying all that is due.
     *
     * @param horizon the last instant to apply: the clock's time less the allowed lateness
     * @param ticket the number of requests that it answers
     */
    record Pass(long horizon, long ticket) {}

    private final Timekeeper time;
    private final long lateness;
    private final long start;
    private final TreeMap<Long, List<Delivery>> instants = new TreeMap<>();
    /** The instant last added to, which the next delivery is most likely for. */
    private @Nullable List<Delivery> recent;

    private long recentInstant;
    private long requests;
    private long served;
    private volatile boolean busy;
    private volatile long queued;

    Inbox(Timekeeper time, Duration lateness) {
        this.time = time;
        this.lateness = lateness.toMillis();
        this.start = time.now();
    }

    long start() {
        return start;
    }

    synchronized long now() {
        return time.now();
    }

    synchronized long horizon() {
        return time.now() - lateness;
    }

    /** Queues readings for their stamp, or for the horizon if that is later. Returns whether the pump needs a cue. */
    synchronized boolean add(long stamp, Delivery readings) {
        long now = time.now();
        queued += readings.size();
        return put(Math.max(stamp == Delivery.NOW ? now : stamp, Math.max(start, now - lateness)), readings);
    }

    /** Queues a command, to apply after all that is due. Returns whether the pump needs a cue. */
    synchronized boolean add(Delivery.Command command) {
        return put(Math.max(start, horizon()), command);
    }

    /** Queues a delivery for an instant that is being published, though the clock is past it. */
    synchronized boolean addAt(long instant, Delivery delivery) {
        queued += delivery.size();
        return put(instant, delivery);
    }

    private boolean put(long instant, Delivery delivery) {
        if (recent == null || recentInstant != instant) {
            recent = instants.computeIfAbsent(instant, key -> new ArrayList<>());
            recentInstant = instant;
        }
        recent.add(delivery);
        return request();
    }

    /** Asks for a pass, and returns whether the pump was at rest and so needs a cue. */
    synchronized boolean request() {
        requests++;
        if (busy) {
            return false;
        }
        busy = true;
        return true;
    }

    synchronized Pass begin() {
        return new Pass(horizon(), requests);
    }

    synchronized long earliest() {
        return instants.isEmpty() ? FormulaEngine.NEVER : instants.firstKey();
    }

    synchronized List<Delivery> take(long instant) {
        List<Delivery> taken = Objects.requireNonNullElse(instants.remove(instant), List.of());
        long readings = 0;
        for (Delivery delivery : taken) {
            readings += delivery.size();
        }
        queued -= readings;
        recent = null;
        return taken;
    }

    /** Ends a pass, and returns whether the pump may rest. */
    synchronized boolean end(Pass pass) {
        served = pass.ticket();
        busy = requests != served;
        notifyAll();
        return !busy;
    }

    boolean isBusy() {
        return busy;
    }

    long queued() {
        return queued;
    }

    synchronized long ticket() {
        return requests;
    }

    /** Returns whether a pass has answered a ticket, waiting a moment if need be. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops, and fires rules between waits.
    synchronized boolean awaitServed(long ticket, long millis) throws InterruptedException {
        if (served < ticket && millis > 0) {
            wait(millis);
        }
        return served >= ticket;
    }
}
