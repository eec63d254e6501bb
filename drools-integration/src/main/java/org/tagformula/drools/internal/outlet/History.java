package org.tagformula.drools.internal.outlet;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.internal.monitor.Happening;
import org.tagformula.drools.internal.outlet.store.HistoryArchive;
import org.tagformula.drools.internal.outlet.store.HistorySearch;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

/**
 * Numbers what happens, and keeps it. An entry is saved with the state that it tells of, and a thread then moves it to the
 * archive. So a crash neither loses nor repeats one, and an archive that fails holds up no alarm.
 */
final class History {
    private static final String BATCH = "h";
    private static final String NEXT_NUMBER = "h0";
    private static final int BATCH_SIZE = 2_000;
    private static final int MOST_WITH_NO_ARCHIVE = 10_000;
    private static final int MOST_WAITING = 500_000;
    private static final Duration REST = Duration.ofSeconds(1);
    private static final Duration RETRY = Duration.ofSeconds(15);
    private static final Duration EXPIRE_EVERY = Duration.ofHours(1);
    private static final Duration PATIENCE_AT_CLOSE = Duration.ofSeconds(5);

    private final @Nullable HistoryArchive archive;
    private final long keepFor;
    private final Faults faults;
    private LongSupplier clock = () -> 0;

    /** The entries that are in no batch yet; with no archive, all that there are. */
    private Deque<Happening> latest = new ArrayDeque<>();

    /** The saved batches that the archive has yet to take, by their first number. */
    private final NavigableMap<Long, List<Happening>> batches = new TreeMap<>();

    private List<Long> toDelete = new ArrayList<>();

    /** It starts from the time, so that a state that is reset or put back does not repeat the archive's numbers. */
    private long next = TimeUnit.MILLISECONDS.toMicros(System.currentTimeMillis());

    private int waitingInBatches;
    private long gathered;
    private long durable;
    private long lost;
    private long lostReported;
    private @Nullable String failure;
    private boolean mayHandBack;
    private boolean archiving;
    private boolean closed;

    History(@Nullable StateStore store, Duration keepFor, Faults faults) {
        this.archive = store instanceof HistoryArchive.Source source && !keepFor.isZero() ? source.history() : null;
        this.mayHandBack = store instanceof HistoryArchive.Source source && source.isShared();
        this.keepFor = keepFor.toMillis();
        this.faults = faults;
    }

    synchronized void add(Happening entry) {
        if (archive == null && latest.size() == MOST_WITH_NO_ARCHIVE) {
            latest.removeFirst();
        }
        if (archive != null && latest.size() + waitingInBatches >= MOST_WAITING) {
            lost++;
        } else if (keepFor > 0) {
            latest.add(entry.numbered(next++));
        }
    }

    /** Adds to all other changes. A start and a stop alone are no reason to take the state from another process for good. */
    synchronized void save(Changes changes) {
        mayHandBack = mayHandBack
                && changes.records().isEmpty()
                && latest.stream().allMatch(entry -> entry.condition() == null);
        if (mayHandBack) {
            return;
        }
        toDelete.forEach(first -> changes.delete(BATCH + first));
        toDelete = new ArrayList<>();
        if (archive != null && !latest.isEmpty()) {
            List<Happening> all = List.copyOf(latest);
            for (int from = 0; from < all.size(); from += BATCH_SIZE) {
                List<Happening> batch = List.copyOf(all.subList(from, Math.min(all.size(), from + BATCH_SIZE)));
                addBatch(batch);
                changes.put(
                        BATCH + batch.get(0).number(),
                        new Encoder().list(batch, (record, entry) -> entry.write(record)));
            }
            changes.put(NEXT_NUMBER, new Encoder().integer(next));
            latest = new ArrayDeque<>();
        }
        gathered = next;
    }

    private void addBatch(List<Happening> batch) {
        batches.put(batch.get(0).number(), batch);
        waitingInBatches += batch.size();
    }

    /** Notes that all that has been gathered is durable. */
    synchronized void saved() {
        durable = gathered;
    }

    /** Takes a saved record if it is one of the history's, and returns whether it was. */
    synchronized boolean restore(String key, byte[] bytes) {
        if (key.equals(NEXT_NUMBER)) {
            next = Math.max(next, new Decoder(bytes).integer());
        } else if (key.startsWith(BATCH)) {
            addBatch(new Decoder(bytes).list(Happening::read));
        } else {
            return false;
        }
        durable = next;
        return true;
    }

    void start(LongSupplier sessionClock, BooleanSupplier storeFails) {
        clock = sessionClock;
        if (archive != null) {
            Threads.daemon("history", () -> archiveUntilClosed(archive, storeFails))
                    .start();
        }
    }

    private void archiveUntilClosed(HistoryArchive into, BooleanSupplier storeFails) {
        long expireAt = Long.MIN_VALUE;
        int failures = 0;
        for (Duration rest = Duration.ZERO; beginAfter(rest); ) {
            String problem = null;
            try {
                for (List<List<Happening>> some = nextBatches(); !some.isEmpty(); some = nextBatches()) {
                    into.append(some.stream().flatMap(List::stream).toList());
                    archived(some);
                }
                long now = clock.getAsLong();
                if (now >= expireAt) {
                    into.expire(now - keepFor);
                    expireAt = now + EXPIRE_EVERY.toMillis();
                }
            } catch (IOException | RuntimeException | Error e) {
                problem =
                        "cannot write the history to " + into + ": " + (e instanceof IOException ? e.getMessage() : e);
            }
            // An outage of the whole store is the saver's to report, and it has noticed by the second try.
            failures = problem == null || storeFails.getAsBoolean() ? 0 : failures + 1;
            rest = failures < 2 ? REST : RETRY;
            end(failures < 2 ? null : problem).forEach(fault -> faults.report(fault, null));
        }
    }

    private synchronized boolean beginAfter(Duration rest) {
        Thread.interrupted();
        archiving = !Threads.await(this, () -> closed, rest);
        return archiving;
    }

    private synchronized List<List<Happening>> nextBatches() {
        List<List<Happening>> some = new ArrayList<>();
        int size = 0;
        for (Iterator<List<Happening>> each = batches.headMap(durable).values().iterator();
                each.hasNext() && size < BATCH_SIZE && !closed; ) {
            some.add(each.next());
            size += some.get(some.size() - 1).size();
        }
        return some;
    }

    private synchronized void archived(List<List<Happening>> some) {
        for (List<Happening> batch : some) {
            batches.remove(batch.get(0).number());
            toDelete.add(batch.get(0).number());
            waitingInBatches -= batch.size();
        }
    }

    /** Returns the faults that are news. */
    private synchronized List<String> end(@Nullable String problem) {
        List<String> news = new ArrayList<>();
        if (problem != null && failure == null && !closed) {
            news.add(problem + "; its entries wait with the state");
        }
        if (lost > lostReported) {
            news.add(lost + " entries of the history have been lost so far, as " + MOST_WAITING
                    + " were waiting to be written");
            lostReported = lost;
        }
        failure = problem;
        archiving = false;
        notifyAll();
        return news;
    }

    synchronized @Nullable String failure() {
        return failure;
    }

    List<HistoryEntry> find(HistorySearch asked) {
        HistorySearch search =
                asked.withFrom(Instant.ofEpochMilli(Math.max(asked.from(), clock.getAsLong() - keepFor)));
        List<Happening> waiting = waiting();
        List<HistoryEntry> found = new ArrayList<>();
        IntStream.range(0, waiting.size())
                .mapToObj(i -> waiting.get(waiting.size() - 1 - i))
                .filter(search::matches)
                .limit(search.most())
                .forEach(found::add);
        if (archive != null && found.size() < search.most()) {
            // The archive may have taken some of those meanwhile.
            long before = waiting.isEmpty()
                    ? search.before()
                    : Math.min(search.before(), waiting.get(0).number());
            try {
                archive.find(search.withBefore(before)).stream()
                        .limit((long) search.most() - found.size())
                        .forEach(found::add);
            } catch (IOException | IllegalArgumentException e) {
                throw new StateException("cannot read the history in " + archive + ": " + e.getMessage(), e);
            }
        }
        return found;
    }

    private synchronized List<Happening> waiting() {
        List<Happening> all = new ArrayList<>();
        batches.values().forEach(all::addAll);
        all.addAll(latest);
        return all;
    }

    /** Stops the thread. What the archive has not taken stays in the state, for the next run. */
    synchronized void close() {
        closed = true;
        notifyAll();
        Threads.await(this, () -> !archiving, PATIENCE_AT_CLOSE);
    }
}
