package org.tagformula.drools;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** The events that some reader has yet to deliver, in order. Readers see an event once it is released: once it is durable. */
final class Outbox {
    /** The name of the reader that calls the listeners. A subscriber's name cannot be empty. */
    static final String LISTENERS = "";

    private static final char EVENT = 'e';

    private final TreeMap<Long, NotificationEvent> events = new TreeMap<>();
    /** For each reader, the number of the next event that it needs. */
    private final Map<String, Long> cursors = new TreeMap<>();

    private long next;
    private long released;
    /** The store has the events from the first of these numbers up to the second. */
    private long savedFrom;

    private long savedTo;
    private boolean unsaved;
    private boolean closed;
    private volatile int size;

    Outbox(Collection<String> readers) {
        readers.forEach(reader -> cursors.put(reader, 0L));
    }

    synchronized void add(NotificationEvent event) {
        if (!cursors.isEmpty()) {
            events.put(next++, event);
            size = events.size();
            unsaved = true;
        }
    }

    int size() {
        return size;
    }

    /** Returns the number that the next event will have. */
    synchronized long end() {
        return next;
    }

    synchronized long releasedEnd() {
        return released;
    }

    synchronized void release(long end) {
        if (end > released) {
            released = end;
            notifyAll();
        }
    }

    /** Returns a reader's next event, or null if it has none yet. */
    synchronized @Nullable NotificationEvent peek(String reader) {
        long cursor = cursors.getOrDefault(reader, released);
        return cursor < released ? events.get(cursor) : null;
    }

    /** Waits for a reader's next event, and returns null once closed. */
    synchronized @Nullable NotificationEvent await(String reader) throws InterruptedException {
        while (!closed && peek(reader) == null) {
            wait();
        }
        return closed ? null : peek(reader);
    }

    synchronized void delivered(String reader) {
        cursors.merge(reader, 1L, Long::sum);
        dropDelivered();
        unsaved = true;
        notifyAll();
    }

    private void dropDelivered() {
        long first = cursors.isEmpty() ? next : Collections.min(cursors.values());
        while (!events.isEmpty() && events.firstKey() < first) {
            events.pollFirstEntry();
        }
        size = events.size();
    }

    /** Waits until one reader, or with null each, has delivered the events before a number. Returns whether it has. */
    boolean awaitDelivered(@Nullable String reader, long end, Duration patience) {
        return awaitUntil(
                () -> reader == null
                        ? events.isEmpty() || events.firstKey() >= end
                        : cursors.getOrDefault(reader, end) >= end,
                patience);
    }

    boolean awaitFewerThan(long most, Duration patience) {
        return awaitUntil(() -> size < most, patience);
    }

    /** Pauses a reader, and returns whether the outbox has closed meanwhile. */
    boolean awaitClosed(Duration patience) {
        return awaitUntil(() -> closed, patience);
    }

    private synchronized boolean awaitUntil(BooleanSupplier condition, Duration patience) {
        long start = System.nanoTime();
        long nanos = TimeUnit.NANOSECONDS.convert(patience);
        try {
            while (!condition.getAsBoolean() && !closed && System.nanoTime() - start < nanos) {
                TimeUnit.NANOSECONDS.timedWait(this, nanos - (System.nanoTime() - start));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return condition.getAsBoolean();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Adds the events that are new or done with, and returns the number up to which they will then be durable. */
    synchronized long save(Changes changes) {
        if (unsaved) {
            long first = events.isEmpty() ? next : events.firstKey();
            for (long number = savedFrom; number < Math.min(first, savedTo); number++) {
                changes.delete(EVENT + Long.toString(number));
            }
            events.tailMap(savedTo)
                    .forEach((number, event) ->
                            changes.put(EVENT + number.toString(), EventCodec.write(new Encoder(), event)));
            changes.put(
                    "o0",
                    new Encoder()
                            .integer(next)
                            .list(
                                    cursors.entrySet(),
                                    (record, cursor) ->
                                            record.text(cursor.getKey()).integer(cursor.getValue())));
            savedFrom = first;
            savedTo = next;
            unsaved = false;
        }
        return next;
    }

    /** A reader that the saved state does not know starts at the oldest event, as it may be an old one renamed. */
    synchronized void restore(Records records) {
        if (records.ofKind('o').isEmpty() && records.ofKind(EVENT).isEmpty()) {
            return;
        }
        Decoder head = records.get("o0");
        records.ofKind(EVENT).forEach((number, record) -> events.put(number, EventCodec.event(record)));
        next = head.integer();
        savedFrom = events.isEmpty() ? next : events.firstKey();
        if (next - savedFrom != events.size() || events.ceilingKey(next) != null) {
            throw new IllegalArgumentException("the record of an undelivered event is missing");
        }
        savedTo = next;
        released = next;
        cursors.replaceAll((reader, cursor) -> savedFrom);
        head.list(record -> Map.entry(record.text(), record.integer()))
                .forEach(saved ->
                        cursors.replace(saved.getKey(), Math.max(savedFrom, Math.min(next, saved.getValue()))));
        dropDelivered();
    }
}
