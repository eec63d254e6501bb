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
final class Lookout {
    private static final Logger LOG = LoggerFactory.getLogger(FormulaStreams.class);

    private record Probe(long time, long end) {}

    /** What one router and the thread know of each other. */
    static final class Post {
        private final TopicPartition partition;
        private volatile long routed = -1;
        private volatile long caughtUpAt = SourceClock.UNKNOWN;
        private @Nullable Probe probe;
        /** The router has nothing more to read before this offset. */
        private long reached = -1;

        private long routedLastRound = -1;
        private boolean recordWaits;

        private Post(TopicPartition partition) {
            this.partition = partition;
        }

        void routed(long offset) {
            routed = offset + 1;
        }

        long caughtUpAt() {
            return caughtUpAt;
        }

        /** A partition can end in transaction markers and aborted records, which a router is never given. */
        private void lookAheadIfStill(InputLog log) {
            long now = routed;
            if (now != routedLastRound) {
                routedLastRound = now;
                recordWaits = false;
            } else if (probe != null && !recordWaits) {
                InputLog.Next next = log.next(partition, reached, probe.end());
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
    /** The running thread's posts. The next thread gets a list of its own. */
    private List<Post> posts = new CopyOnWriteArrayList<>();

    private @Nullable Thread thread;

    Lookout(InstantSource clock, Duration period, String deadLetters) {
        this.clock = clock;
        this.period = period;
        this.deadLetters = deadLetters;
    }

    synchronized Post post(TopicPartition partition, Map<String, Object> streamsConfig) {
        if (thread == null) {
            InputLog log = new InputLog(streamsConfig);
            List<Post> watched = new CopyOnWriteArrayList<>();
            posts = watched;
            thread = new Thread(() -> run(log, watched), "tagformula-lookout");
            thread.setDaemon(true);
            thread.start();
        }
        Post post = new Post(partition);
        posts.add(post);
        return post;
    }

    synchronized void leave(Post post) {
        posts.remove(post);
        if (posts.isEmpty() && thread != null) {
            thread.interrupt();
            thread = null;
        }
    }

    private void run(InputLog log, List<Post> watched) {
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
    private void warnIfNoDeadLetters(InputLog log) {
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

    private boolean tryRound(InputLog log, List<Post> watched, boolean failing) {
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

    private void round(InputLog log, List<Post> watched) {
        watched.forEach(Post::settle);
        List<Post> free = watched.stream().filter(post -> post.probe == null).toList();
        long time = clock.millis();
        Map<TopicPartition, Long> ends =
                log.ends(free.stream().map(post -> post.partition).toList());
        for (Post post : free) {
            Long end = ends.get(post.partition);
            post.probe = end == null ? null : new Probe(time, end);
        }
        for (Post post : watched) {
            post.settle();
            post.lookAheadIfStill(log);
            post.settle();
        }
    }
}
