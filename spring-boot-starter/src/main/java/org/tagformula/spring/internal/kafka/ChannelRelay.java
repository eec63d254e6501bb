package org.tagformula.spring.internal.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.Channel;

/**
 * Feeds a channel: it reads ahead, so that a severe event can go first, and polls on while the channel pauses. One thread
 * does both, so no partition moves to another process while a call for it is under way.
 */
final class ChannelRelay extends EventRelay implements Channel.Feed {
    private static final Duration LONGEST_READ_AHEAD = Duration.ofSeconds(1);
    private static final Duration BETWEEN_COMMITS = Duration.ofSeconds(1);
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(5);
    private static final long SHORTEST_PAUSE_AFTER_FAILURE_MILLIS = 50;

    /** Far above a channel's own time-outs. Heartbeats still tell of a process that has died. */
    private static final int LONGEST_CALL_MILLIS = 3_600_000;

    private final Channel channel;

    /** Null from the start of a rebalance until the new partitions' open episodes have been read. */
    private @Nullable RelayBacklog backlog;

    private boolean newlyAssigned;
    private boolean started;
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private long lastCommit = System.nanoTime();
    private volatile long waiting;

    ChannelRelay(StreamsConfig streams, String topic, String name, Channel channel) {
        super(streams, topic, name);
        this.channel = channel;
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, LONGEST_CALL_MILLIS);
        // This one takes all partitions back at each rebalance, so the relay always starts afresh from the commits.
        config.put(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, RangeAssignor.class.getName());
    }

    @Override
    void subscribe(Consumer<byte[], byte[]> consumer) {
        consumer.subscribe(List.of(topic), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                try {
                    if (backlog != null) {
                        consumer.commitSync(backlog.toCommit(), COMMIT_PATIENCE);
                    }
                } catch (KafkaException e) {
                    warnOfCommit(e);
                } finally {
                    onPartitionsLost(partitions);
                }
            }

            @Override
            public void onPartitionsLost(Collection<TopicPartition> partitions) {
                backlog = null;
                newlyAssigned = false;
            }

            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                consumer.pause(partitions);
                backlog = null;
                newlyAssigned = true;
            }
        });
    }

    @Override
    boolean relayNext(Consumer<byte[], byte[]> consumer) {
        if (started) {
            channel.tick();
            Thread.interrupted();
        }
        readAhead(consumer);
        if (newlyAssigned) {
            restart(consumer);
        } else if (backlog != null) {
            deliverIfDue(backlog);
        }
        if (backlog != null) {
            waiting = backlog.size();
            commitIfDue(consumer, backlog);
        }
        return backlog != null;
    }

    private void restart(Consumer<byte[], byte[]> consumer) {
        RelayBacklog fresh = new RelayBacklog(channel.filter());
        List<NotificationEvent> raised = new ArrayList<>();
        try (OpenEpisodeReader reader = new OpenEpisodeReader(this, channel.filter())) {
            consumer.committed(consumer.assignment(), OpenEpisodeReader.PATIENCE)
                    .forEach((partition, commit) -> {
                        for (OpenEpisodeReader.Given given : reader.read(partition, commit)) {
                            fresh.restore(partition, given.offset(), given.event());
                            raised.add(given.event());
                        }
                    });
        }
        channel.start(this, raised);
        started = true;
        newlyAssigned = false;
        committed = Map.of();
        backlog = fresh;
    }

    private void readAhead(Consumer<byte[], byte[]> consumer) {
        long start = System.nanoTime();
        boolean more = true;
        while (more && System.nanoTime() - start < LONGEST_READ_AHEAD.toNanos()) {
            boolean reading = backlog != null && !backlog.isFull();
            if (reading) {
                consumer.resume(consumer.assignment());
            } else {
                consumer.pause(consumer.assignment());
            }
            Duration wait = reading && isBehind(consumer) ? POLL : Collections.min(List.of(POLL, untilNextCall()));
            more = add(consumer.poll(wait)) && isBehind(consumer);
        }
    }

    private static boolean isBehind(Consumer<byte[], byte[]> consumer) {
        return consumer.assignment().stream()
                .anyMatch(partition -> consumer.currentLag(partition).orElse(0) > 0);
    }

    /** Returns whether there were any. There are none without a backlog, since the partitions are then paused. */
    private boolean add(ConsumerRecords<byte[], byte[]> records) {
        RelayBacklog current = backlog;
        if (current == null) {
            return false;
        }
        for (ConsumerRecord<byte[], byte[]> record : records) {
            NotificationEvent event = eventOf(record);
            if (event != null) {
                current.offer(record, event);
            }
        }
        records.nextOffsets().forEach((partition, next) -> current.readUpTo(partition, next.offset()));
        waiting = current.size();
        return !records.nextOffsets().isEmpty();
    }

    private Duration untilNextCall() {
        Severity most = backlog == null ? null : backlog.mostSevere();
        return most == null ? POLL : Collections.max(List.of(Duration.ZERO, channel.pause(most)));
    }

    private void deliverIfDue(RelayBacklog current) {
        if (!untilNextCall().isZero()) {
            return;
        }
        List<RelayBacklog.Entry> batch = current.next(channel.batchSize());
        List<NotificationEvent> events =
                batch.stream().map(RelayBacklog.Entry::event).toList();
        try {
            channel.deliver(events);
            for (int i = 0; i < batch.size() && !isCutShort(); i++) {
                current.delivered(batch.get(i), events.get(i));
            }
        } catch (Exception e) {
            // The channel has reported it, and sets its own pause.
            current.failed();
            isStoppedWithin(SHORTEST_PAUSE_AFTER_FAILURE_MILLIS);
        } finally {
            Thread.interrupted();
        }
    }

    /** It does not wait for the broker, without which the channel must still be called. */
    private void commitIfDue(Consumer<byte[], byte[]> consumer, RelayBacklog current) {
        if (System.nanoTime() - lastCommit < BETWEEN_COMMITS.toNanos()) {
            return;
        }
        lastCommit = System.nanoTime();
        Map<TopicPartition, OffsetAndMetadata> commits = current.toCommit();
        if (!commits.equals(committed)) {
            committed = commits;
            consumer.commitAsync(commits, (same, failure) -> {
                if (failure != null) {
                    committed = Map.of();
                    warnOfCommit(failure);
                }
            });
        }
    }

    private void warnOfCommit(Exception failure) {
        failures.warn("Cannot commit what " + name + " has had, so it may get some events again: " + failure, null);
    }

    @Override
    public long waiting() {
        return waiting;
    }

    /** What finds no room waits in the topic. */
    @Override
    public long dropped() {
        return 0;
    }

    /** Kafka has no history. The channel logs and counts a refusal, and the event stays in the topic. */
    @Override
    public void refused(NotificationEvent event, String by, String reason) {}
}
