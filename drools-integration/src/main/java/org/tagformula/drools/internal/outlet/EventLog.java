package org.tagformula.drools.internal.outlet;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.monitor.EventCodec;
import org.tagformula.drools.internal.outlet.channel.ChannelBacklog;

/** How far each reader has got through the {@link Backlog}, and how much of it is saved. Readers see released events.
 * Channels share its numbers and its lock. */
final class EventLog {
    /** The name of the reader that calls the listeners. A subscriber's name cannot be empty. */
    static final String LISTENERS = "";

    private static final String EVENT = "e";
    private static final String READERS = "o0";
    private static final String GAPS = "o1";
    private static final int MOST_TOLD_UNSAVED = 10_000;
    private static final Duration PATIENCE_WITH_A_LISTENER = Duration.ofSeconds(10);
    private static final Duration PATIENCE_WITH_A_SLOW_READER = Duration.ofSeconds(1);

    /** A reader's next event, which is null if it waits in the store. */
    record Next(long number, @Nullable NotificationEvent event) {}

    private final Backlog backlog = new Backlog();
    private final ChannelBacklogs channels;
    private final long mostInMemory;

    /** For each reader, the lowest number that it may still need. */
    private final Map<String, Long> cursors = new TreeMap<>();

    private final Map<String, Long> savedCursors = new HashMap<>();
    private final Set<String> failing = new HashSet<>();
    private List<Long> toDelete = new ArrayList<>();

    // Each is the number after the last event of its kind.
    private long added;
    private long gathered;
    private long durable;
    private long released;
    private long evicted;

    /** A reader may have had the events before this number, in a run that crashed before it saved that. */
    private long maybeTold;

    private long savedGaps;
    private long dropped;
    private long nextDropAt;
    private boolean unsaved;
    private boolean closed;

    EventLog(Collection<String> readers, ChannelBacklogs channels, long mostInMemory) {
        this.channels = channels;
        this.mostInMemory = mostInMemory;
        readers.forEach(reader -> cursors.put(reader, 0L));
    }

    static boolean isEvent(String key) {
        return key.startsWith(EVENT) || key.startsWith(ChannelBacklog.KEY);
    }

    static String key(long number) {
        return EVENT + number;
    }

    synchronized void add(List<NotificationEvent> events) {
        if (cursors.isEmpty() && channels.all().isEmpty()) {
            return;
        }
        for (NotificationEvent event : events) {
            long number = added++;
            if (!cursors.isEmpty()) {
                backlog.add(new Backlog.Entry(number, event, true));
            }
            channels.all().forEach(channel -> channel.offer(number, event));
        }
        unsaved = true;
    }

    /** Looks at a channel's backlog, given the number before which events are released. */
    synchronized <T> T locked(LongFunction<T> look) {
        return look.apply(released);
    }

    synchronized void await(LongPredicate givenReleased, Duration patience) {
        awaitUntil(() -> givenReleased.test(released), patience);
    }

    /** Changes a channel's backlog. One that closing has interrupted may return as if it had delivered, which does not count. */
    synchronized void change(Runnable change) {
        if (!closed) {
            change.run();
            notifyAll();
        }
    }

    /** Returns how many events wait for whoever is furthest behind. */
    synchronized int size() {
        return channels.all().stream().mapToInt(ChannelBacklog::size).reduce(backlog.size(), Math::max);
    }

    synchronized long dropped() {
        return dropped
                + channels.all().stream().mapToLong(ChannelBacklog::dropped).sum();
    }

    synchronized long end() {
        return added;
    }

    synchronized void release(long end) {
        if (end > released) {
            released = end;
            notifyAll();
        }
    }

    /** Releases events that are now durable. Those that only a failing reader needs, or that are too many, leave memory. */
    synchronized void saved(long end) {
        durable = end;
        release(end);
        channels.all().forEach(ChannelBacklog::saved);
        long needed = cursors.keySet().stream()
                .filter(reader -> !failing.contains(reader))
                .mapToLong(this::cursor)
                .min()
                .orElse(end);
        long upTo = Math.min(end, Math.max(needed, added - mostInMemory));
        backlog.from(evicted).stream().takeWhile(entry -> entry.number < upTo).forEach(entry -> entry.event = null);
        evicted = Math.max(evicted, upTo);
    }

    private long cursor(String reader) {
        return backlog.ceiling(cursors.getOrDefault(reader, added), added);
    }

    /** Returns a reader's next event, or null if none is released within the time or the log has closed. */
    synchronized @Nullable Next next(String reader, Duration patience) {
        if (!awaitUntil(() -> cursor(reader) < released, patience) || closed) {
            return null;
        }
        Backlog.Entry entry = backlog.from(cursor(reader)).get(0);
        return new Next(entry.number, entry.event);
    }

    /** Returns the keys of up to so many events that wait in the store, from a number on. */
    synchronized Set<String> keysFrom(long number, int most) {
        return backlog.from(number).stream()
                .limit(Math.min(most, mostInMemory))
                .takeWhile(entry -> entry.event == null)
                .map(entry -> key(entry.number))
                .collect(Collectors.toSet());
    }

    /** Moves a reader on. One that closing has interrupted may return as if it had delivered, which does not count. */
    synchronized void delivered(String reader, long number) {
        if (!closed) {
            cursors.put(reader, number + 1);
            failing.remove(reader);
            unsaved = true;
            backlog.removeBefore(Collections.min(cursors.values()), this::delete);
            notifyAll();
        }
    }

    private void delete(Backlog.Entry entry) {
        entry.event = null;
        unsaved = true;
        if (entry.number < gathered) {
            toDelete.add(entry.number);
        }
    }

    synchronized void failed(String reader) {
        failing.add(reader);
        notifyAll();
    }

    synchronized long durable() {
        return durable;
    }

    private int countBetween(long from, long end) {
        return backlog.from(from).size() - backlog.from(end).size();
    }

    /** Waits while the backlog is over a limit only because a reader is slow. */
    synchronized void awaitSlowReaders(long limit, long end) {
        for (String reader : cursors.keySet()) {
            awaitWhileMoving(reader, () -> countBetween(cursor(reader), end) > limit, PATIENCE_WITH_A_SLOW_READER);
        }
        for (ChannelBacklog channel : channels.all()) {
            while (channel.size() > limit && channel.mostSevere(released) != null && !channel.failing) {
                int before = channel.size();
                channel.failing |= !awaitUntil(() -> channel.size() < before, PATIENCE_WITH_A_SLOW_READER);
            }
        }
    }

    /** Drops reminders and finished episodes for those that have more events waiting than a limit, and names those who have lost any. */
    synchronized List<String> makeRoom(long limit, boolean amongUnsaved, long end) {
        long from = amongUnsaved ? durable : 0;
        List<String> losers = new ArrayList<>(makeRoomForReaders(limit, from, end));
        for (ChannelBacklog channel : channels.all()) {
            if (channel.makeRoom(limit, from, end)) {
                losers.add(channel.name);
            }
        }
        return losers;
    }

    /** It makes a tenth more room than is needed, since it looks at all of the events. */
    private List<String> makeRoomForReaders(long limit, long from, long end) {
        int size = countBetween(from, end);
        if (size <= limit || size < nextDropAt) {
            nextDropAt = size <= limit ? 0 : nextDropAt;
            return List.of();
        }
        Map<String, Long> at = cursors.keySet().stream().collect(Collectors.toMap(reader -> reader, this::cursor));
        Predicate<String> isFull = reader -> countBetween(Math.max(from, cursor(reader)), end) > limit;
        List<String> full = cursors.keySet().stream().filter(isFull).toList();
        // A reader that has had a raise, or is being given it, needs the clear.
        List<Backlog.Entry> gone = backlog.dropFinished(
                Math.max(from, maybeTold),
                size - limit + limit / 10,
                (raise, clear) -> at.entrySet().stream()
                        .allMatch(reader -> reader.getValue() > clear
                                || (reader.getValue() < raise && full.contains(reader.getKey()))));
        gone.forEach(this::delete);
        dropped += gone.size();
        nextDropAt = (size - gone.size()) * 11L / 10;
        notifyAll();
        return gone.isEmpty() ? List.of() : full;
    }

    synchronized boolean areListenersBehind() {
        return cursor(LISTENERS) < released;
    }

    /** Waits until the listeners have had all that is released, unless one of them is stuck. */
    synchronized void awaitListeners() {
        long end = released;
        awaitWhileMoving(LISTENERS, () -> cursor(LISTENERS) < end, PATIENCE_WITH_A_LISTENER);
    }

    /** Waits while a reader is behind. One that delivers nothing in time counts as failing, until it does. */
    private void awaitWhileMoving(String reader, BooleanSupplier isBehind, Duration patience) {
        while (!failing.contains(reader)
                && !closed
                && !Thread.currentThread().isInterrupted()
                && isBehind.getAsBoolean()) {
            long before = cursor(reader);
            if (!awaitUntil(() -> cursor(reader) > before || failing.contains(reader), patience)) {
                failing.add(reader);
            }
        }
    }

    /** Waits until every reader has had all events so far, and returns whether they have. */
    synchronized boolean awaitAll(Duration patience) {
        long end = added;
        return awaitUntil(
                () -> backlog.ceiling(0, end) >= end
                        && channels.all().stream().allMatch(channel -> channel.mostSevere(end) == null),
                patience);
    }

    synchronized boolean awaitClosed(Duration patience) {
        return awaitUntil(() -> closed, patience);
    }

    private synchronized boolean awaitUntil(BooleanSupplier condition, Duration patience) {
        Threads.await(this, () -> closed || condition.getAsBoolean(), patience);
        return condition.getAsBoolean();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Adds the events that are new or done with, and returns the number up to which they will then be durable. */
    synchronized long save(Changes changes) {
        channels.save(changes);
        if (unsaved) {
            toDelete.forEach(number -> changes.delete(key(number)));
            toDelete = new ArrayList<>();
            backlog.from(gathered)
                    .forEach(entry -> changes.put(
                            key(entry.number), EventCodec.write(new Encoder(), Objects.requireNonNull(entry.event))));
            changes.put(
                    READERS,
                    new Encoder()
                            .integer(added)
                            .list(
                                    cursors.entrySet(),
                                    (record, cursor) ->
                                            record.text(cursor.getKey()).integer(cursor.getValue())));
            if (gaps() > 0) {
                changes.put(GAPS, new Encoder().integer(gaps()));
            } else if (savedGaps > 0) {
                changes.delete(GAPS);
            }
            savedGaps = gaps();
            gathered = added;
            unsaved = false;
        }
        return added;
    }

    private long gaps() {
        return added - backlog.ceiling(0, added) - backlog.size();
    }

    /** Takes a saved record if it is one of the log's, and returns whether it was. */
    synchronized boolean restore(String key, byte[] bytes) {
        Decoder record = new Decoder(bytes);
        if (key.startsWith(ChannelBacklog.KEY)) {
            channels.restore(key, bytes);
        } else if (key.startsWith(EVENT)) {
            backlog.add(new Backlog.Entry(Long.parseLong(key.substring(1)), EventCodec.event(record), false));
        } else if (key.equals(GAPS)) {
            savedGaps = record.integer();
        } else if (key.equals(READERS)) {
            added = record.integer();
            // A reader that the saved state does not know starts at the oldest event, as it may be an old one renamed.
            record.list(same -> savedCursors.put(same.text(), Math.min(added, same.integer())));
            savedCursors.forEach(cursors::replace);
        } else {
            return false;
        }
        return true;
    }

    synchronized void endRestore(SealedStore store) throws IOException {
        backlog.sort();
        if (gaps() != savedGaps || !backlog.from(added).isEmpty()) {
            throw new IllegalArgumentException(
                    "the record " + (added == 0 ? READERS : "of an undelivered event") + " is missing");
        }
        for (ChannelBacklog channel : channels.all()) {
            takeOverFromSubscriber(channel, store);
            channel.endRestore();
        }
        gathered = added;
        maybeTold = backlog.from(0).stream()
                .skip(MOST_TOLD_UNSAVED)
                .mapToLong(entry -> entry.number)
                .findFirst()
                .orElse(added);
        saved(added);
        backlog.removeBefore(cursors.isEmpty() ? added : Collections.min(cursors.values()), this::delete);
    }

    /** Gives a channel the events that waited for a plain subscriber of its name, as the webhook was in the first release. */
    private void takeOverFromSubscriber(ChannelBacklog channel, SealedStore store) throws IOException {
        List<Backlog.Entry> waiting = backlog.from(savedCursors.getOrDefault(channel.name, added));
        if (!waiting.isEmpty()) {
            Map<String, byte[]> records =
                    store.read(waiting.stream().map(entry -> key(entry.number)).collect(Collectors.toSet()));
            waiting.forEach(entry -> channel.offer(
                    entry.number,
                    EventCodec.event(new Decoder(Objects.requireNonNull(records.remove(key(entry.number)))))));
            unsaved = true;
        }
    }
}
