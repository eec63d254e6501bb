package org.tagformula.kafka;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells silence from a backlog, which a processor cannot do: Kafka Streams shows it no lag. One thread notes the time
 * and then asks the broker where each input partition ends. Once the router has come that far, it has seen all that had
 * arrived by that time. While the broker does not answer, time stands still.
 */
final class BacklogMonitor {
    private static final Logger LOG = LoggerFactory.getLogger(FormulaStreams.class);

    private record Probe(long time, long end) {}

    /** What one router and the thread know of each other. */
    static final class InputPosition {
        private final TopicPartition partition;
        private volatile long routed = -1;
        private volatile long caughtUpAt = InputPartitionClock.UNKNOWN;
        private @Nullable Probe probe;
        /** The router has nothing more to read before this offset. */
        private long reached = -1;

        private long routedLastRound = -1;
        private boolean recordWaits;

        private InputPosition(TopicPartition partition) {
            this.partition = partition;
        }

        void routed(long offset) {
            routed = offset + 1;
        }

        long caughtUpAt() {
            return caughtUpAt;
        }

        /** A partition can end in transaction markers and aborted records, which a router is never given. */
        private void lookAheadIfStill(InputTopicReader log) {
            long now = routed;
            if (now != routedLastRound) {
                routedLastRound = now;
                recordWaits = false;
            } else if (probe != null && !recordWaits) {
                InputTopicReader.Next next = log.next(partition, reached, probe.end());
                reached = next.offset();
                recordWaits = next.isRecord();
            }
        }

        private void settle() {
            reached = Math.max(reached, routed);
            if (probe != null && reached >= probe.end()) {
                caughtUpAt = probe.time();
                probe = null;
            }
        }
    }

    private final InstantSource clock;
    private final Duration period;
    private final String deadLetters;
    /** The running thread's positions. The next thread gets a list of its own. */
    private List<InputPosition> positions = new CopyOnWriteArrayList<>();

    private @Nullable Thread thread;

    BacklogMonitor(InstantSource clock, Duration period, String deadLetters) {
        this.clock = clock;
        this.period = period;
        this.deadLetters = deadLetters;
    }

    synchronized InputPosition watch(TopicPartition partition, Map<String, Object> streamsConfig) {
        if (thread == null) {
            InputTopicReader log = new InputTopicReader(streamsConfig);
            List<InputPosition> watched = new CopyOnWriteArrayList<>();
            positions = watched;
            thread = new Thread(() -> run(log, watched), "tagformula-backlog");
            thread.setDaemon(true);
            thread.start();
        }
        InputPosition position = new InputPosition(partition);
        positions.add(position);
        return position;
    }

    synchronized void unwatch(InputPosition position) {
        positions.remove(position);
        if (positions.isEmpty() && thread != null) {
            thread.interrupt();
            thread = null;
        }
    }

    private void run(InputTopicReader log, List<InputPosition> watched) {
        try (log) {
            warnIfNoDeadLetters(log);
            boolean failing = false;
            while (true) {
                Thread.sleep(period.toMillis());
                failing = !tryRound(log, watched, failing);
            }
        } catch (InterruptedException e) {
            LOG.debug("No input partition is left to watch");
        }
    }

    /** Otherwise the first to tell of it would be a bad record, perhaps months from now. */
    private void warnIfNoDeadLetters(InputTopicReader log) {
        try {
            if (!log.exists(deadLetters)) {
                LOG.warn("Create the topic {}, or the first unreadable record may stop the application", deadLetters);
            }
        } catch (KafkaException e) {
            if (!Thread.currentThread().isInterrupted()) {
                LOG.warn("Cannot see the dead-letter topic {}: {}", deadLetters, e.toString());
            }
        }
    }

    private boolean tryRound(InputTopicReader log, List<InputPosition> watched, boolean failing) {
        try {
            round(log, List.copyOf(watched));
            if (failing) {
                LOG.info("The end of the input topic is known again");
            }
            return true;
        } catch (RuntimeException e) {
            if (!failing && !Thread.currentThread().isInterrupted()) {
                LOG.warn("Cannot find the end of the input topic, so deadlines wait for readings: {}", e.toString());
            }
            return false;
        }
    }

    private void round(InputTopicReader log, List<InputPosition> watched) {
        watched.forEach(InputPosition::settle);
        List<InputPosition> free =
                watched.stream().filter(position -> position.probe == null).toList();
        long time = clock.millis();
        Map<TopicPartition, Long> ends =
                log.ends(free.stream().map(position -> position.partition).toList());
        for (InputPosition position : free) {
            Long end = ends.get(position.partition);
            position.probe = end == null ? null : new Probe(time, end);
        }
        for (InputPosition position : watched) {
            position.settle();
            position.lookAheadIfStill(log);
            position.settle();
        }
    }
}
