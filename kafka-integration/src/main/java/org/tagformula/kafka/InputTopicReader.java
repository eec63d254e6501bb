package org.tagformula.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;

/** Looks at the input topic from the side, with the application's own credentials. It joins no group and commits nothing. */
final class InputTopicReader implements AutoCloseable {
    private static final int FETCH_WAIT_MILLIS = 20;
    private static final Duration POLL = Duration.ofMillis(100);

    /** An offset with no committed record between the one asked about and itself, and whether one is there. */
    record Next(long offset, boolean isRecord) {}

    /** Sees past an open transaction, which may hide a backlog from the other. */
    private final Consumer<byte[], byte[]> uncommitted;

    private final Consumer<byte[], byte[]> committed;

    InputTopicReader(Map<String, Object> streamsConfig) {
        StreamsConfig streams = new StreamsConfig(streamsConfig);
        uncommitted = consumer(streams, "read_uncommitted");
        committed = consumer(streams, "read_committed");
    }

    private static Consumer<byte[], byte[]> consumer(StreamsConfig streams, String isolation) {
        String application = streams.getString(StreamsConfig.APPLICATION_ID_CONFIG);
        // Brokers' quotas and metrics go by this client id, so it must not change.
        Map<String, Object> config =
                new HashMap<>(streams.getRestoreConsumerConfigs(application + "-lookout-" + isolation));
        config.put(ConsumerConfig.GROUP_ID_CONFIG, application);
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, FETCH_WAIT_MILLIS);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    boolean exists(String topic) {
        return !uncommitted.partitionsFor(topic).isEmpty();
    }

    Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        return uncommitted.endOffsets(partitions);
    }

    /**
     * Looks for the next record that the application will be given, for a moment.
     *
     * @param from negative for where the application has committed, or else the partition's start
     */
    Next next(TopicPartition partition, long from, long end) {
        committed.assign(List.of(partition));
        if (from >= 0) {
            committed.seek(partition, from);
        } else {
            OffsetAndMetadata start = committed.committed(Set.of(partition)).get(partition);
            if (start == null) {
                committed.seekToBeginning(List.of(partition));
            } else {
                committed.seek(partition, start.offset());
            }
        }
        long position = committed.position(partition);
        for (long before = -1; before < position && position < end; position = committed.position(partition)) {
            before = position;
            List<ConsumerRecord<byte[], byte[]>> found = committed.poll(POLL).records(partition);
            if (!found.isEmpty()) {
                return new Next(found.get(0).offset(), true);
            }
        }
        return new Next(position, false);
    }

    @Override
    public void close() {
        try {
            committed.close();
        } finally {
            uncommitted.close();
        }
    }
}
