package org.tagformula.cli.data.internal.merge;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Sorts readings by time, keeping the order of equal times. What does not fit in a batch goes to disk. */
public final class Sorter implements Closeable {
    private static final int BATCH_BYTES = 8 << 20;
    private static final int READING_BYTES = 48;

    private final List<Reading> batch = new ArrayList<>();
    private long batchBytes;
    private @Nullable SpillFile spill;

    public record Reading(long time, int tag, @Nullable Object value) {}

    public void add(long time, int tag, @Nullable Object value) {
        batch.add(new Reading(time, tag, value));
        batchBytes += value instanceof String text ? 2L * (READING_BYTES + text.length()) : READING_BYTES;
        if (batchBytes >= BATCH_BYTES) {
            spill = spill == null ? new SpillFile() : spill;
            sortBatch();
            spill.append(batch);
            batch.clear();
            batchBytes = 0;
        }
    }

    private void sortBatch() {
        batch.sort((one, other) -> Long.compare(one.time, other.time));
    }

    /** Returns all readings in order. It can be called again, but nothing more can be added. */
    public Iterator<Reading> sorted() {
        sortBatch();
        if (spill == null) {
            return batch.iterator();
        }
        List<Iterator<Reading>> runs = new ArrayList<>(spill.runs());
        runs.add(batch.iterator());
        return new Merge(runs);
    }

    @Override
    public void close() {
        if (spill != null) {
            spill.close();
        }
    }

    private static final class Run implements Comparable<Run> {
        final int rank;
        final Iterator<Reading> rest;
        Reading head;

        Run(int rank, Iterator<Reading> readings) {
            this.rank = rank;
            rest = readings;
            head = readings.next();
        }

        @Override
        public int compareTo(Run other) {
            return head.time != other.head.time
                    ? Long.compare(head.time, other.head.time)
                    : Integer.compare(rank, other.rank);
        }
    }

    private static final class Merge implements Iterator<Reading> {
        private final PriorityQueue<Run> waiting = new PriorityQueue<>();
        private @Nullable Run leader;

        Merge(List<Iterator<Reading>> runs) {
            for (Iterator<Reading> run : runs) {
                if (run.hasNext()) {
                    waiting.add(new Run(waiting.size(), run));
                }
            }
            leader = waiting.poll();
        }

        @Override
        public boolean hasNext() {
            return leader != null;
        }

        @Override
        public Reading next() {
            Run run = leader;
            if (run == null) {
                throw new NoSuchElementException();
            }
            Reading next = run.head;
            if (!run.rest.hasNext()) {
                leader = waiting.poll();
                return next;
            }
            run.head = run.rest.next();
            if (!waiting.isEmpty() && waiting.element().compareTo(run) < 0) {
                leader = waiting.poll();
                waiting.add(run);
            }
            return next;
        }
    }
}
