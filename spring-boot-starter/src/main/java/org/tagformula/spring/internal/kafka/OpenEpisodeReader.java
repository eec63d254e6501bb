package org.tagformula.spring.internal.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.outlet.channel.Channel;

/** Reads back the events of the {@link OpenEpisodes} that a commit lists. It joins no group. */
final class OpenEpisodeReader implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(20);

    /** Up to this many records are read past, since a seek throws away what has been fetched. */
    private static final int SHORTEST_SEEK = 1_000;

    private static final int FETCH_WAIT_MILLIS = 20;

    record Given(long offset, NotificationEvent event) {}

    private final EventRelay relay;
    private final Channel.Filter filter;
    private final Consumer<byte[], byte[]> consumer;

    OpenEpisodeReader(EventRelay relay, Channel.Filter filter) {
        this.relay = relay;
        this.filter = filter;
        Map<String, Object> config = new HashMap<>(relay.config);
        config.remove(ConsumerConfig.GROUP_ID_CONFIG);
        config.put(ConsumerConfig.CLIENT_ID_CONFIG, config.get(ConsumerConfig.CLIENT_ID_CONFIG) + "-open");
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, FETCH_WAIT_MILLIS);
        consumer = EventRelay.newConsumer(config);
    }

    /** Returns the last event given of each open episode. After the last offset of a list that is cut, the filter says which those are. */
    List<Given> read(TopicPartition partition, @Nullable OffsetAndMetadata commit) {
        if (commit == null) {
            return List.of();
        }
        OpenEpisodes.Committed listed = OpenEpisodes.Committed.parse(commit.metadata());
        if (listed.offsets().isEmpty()) {
            return List.of();
        }
        consumer.assign(List.of(partition));
        long end = Math.min(
                Objects.requireNonNull(
                        consumer.endOffsets(List.of(partition), PATIENCE).get(partition)),
                Math.max(listed.offsets().last() + 1, listed.more() ? commit.offset() : 0));
        Map<String, Given> open = new LinkedHashMap<>();
        int missing = listed.offsets().size();
        consumer.seek(partition, listed.offsets().first());
        for (long position = listed.offsets().first();
                position < end;
                position = consumer.position(partition, PATIENCE)) {
            Long next = listed.offsets().ceiling(position);
            if (next != null && next < end && next - position > SHORTEST_SEEK) {
                consumer.seek(partition, next);
            }
            for (ConsumerRecord<byte[], byte[]> record : poll(partition)) {
                boolean isListed = listed.offsets().contains(record.offset());
                if (isListed || (record.offset() > listed.offsets().last() && record.offset() < end)) {
                    note(record, isListed, open);
                    missing -= isListed ? 1 : 0;
                }
            }
        }
        if (missing > 0) {
            relay.failures.warn(
                    partition + " no longer has the events of " + missing + " raised alarms, so " + relay.name
                            + " cannot send them again. Raise the topic's retention.",
                    null);
        }
        return List.copyOf(open.values());
    }

    /** Waits until the position has moved, which it may without a record. */
    private List<ConsumerRecord<byte[], byte[]>> poll(TopicPartition partition) {
        long from = consumer.position(partition, PATIENCE);
        for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE.toNanos(); ) {
            List<ConsumerRecord<byte[], byte[]>> records =
                    consumer.poll(EventRelay.POLL).records(partition);
            if (consumer.position(partition, PATIENCE) != from) {
                return records;
            }
        }
        throw new TimeoutException("offset " + from + " of " + partition + " cannot be read");
    }

    private void note(ConsumerRecord<byte[], byte[]> record, boolean isListed, Map<String, Given> open) {
        NotificationEvent event = relay.eventOf(record);
        if (event != null) {
            boolean wasOpen = open.remove(event.notificationId()) != null;
            if (event.isRaised() && (isListed || wasOpen || filter.passes(event))) {
                open.put(event.notificationId(), new Given(record.offset(), event));
            }
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
