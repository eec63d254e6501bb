package org.tagformula.spring.internal.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.drools.internal.outlet.channel.UrgentFirst;
import org.tagformula.json.EventJson;

/** The events that have been read for a channel and wait for it, and how far each partition may therefore be committed. */
final class RelayBacklog {
    /** Beyond this, events wait in the topic, where none can overtake another. */
    private static final long MOST_BYTES = 32L << 20;

    /** An event that waits. It stays JSON, whose size is known. */
    @SuppressWarnings("ArrayRecordComponent") // Its number tells it from any other.
    record Entry(
            long number,
            Severity severity,
            boolean isReminder,
            String alarm,
            String episode,
            TopicPartition partition,
            long offset,
            byte[] json)
            implements UrgentFirst.Waiting {
        NotificationEvent event() {
            return EventJson.read(json);
        }
    }

    private static final class Partition {
        final NavigableSet<Long> waiting = new TreeSet<>();
        final OpenEpisodes open = new OpenEpisodes();

        /** By alarm, the offset of the last event that the partition's former owner gave, if that left it raised. */
        final Map<String, Long> givenBefore = new HashMap<>();
        /** The offset to read next; negative until something has been read. */
        long next = -1;
    }

    private final Channel.Filter filter;
    private final UrgentFirst<Entry> waiting = new UrgentFirst<>();
    private final Map<TopicPartition, Partition> partitions = new HashMap<>();
    private long lastNumber;
    private long bytes;
    private boolean failing;

    RelayBacklog(Channel.Filter filter) {
        this.filter = filter;
    }

    private Partition of(TopicPartition partition) {
        return partitions.computeIfAbsent(partition, absent -> new Partition());
    }

    /** Notes the last event that the channel has had of an alarm that is raised. */
    void restore(TopicPartition partition, long offset, NotificationEvent event) {
        of(partition).open.given(event, offset);
        of(partition).givenBefore.put(UrgentFirst.alarmOf(event), offset);
    }

    /** Adds an event if it is for the channel. A failing one needs no reminder of what it has yet to tell. */
    void offer(ConsumerRecord<byte[], byte[]> record, NotificationEvent event) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        String alarm = UrgentFirst.alarmOf(event);
        if (record.offset() <= of(partition).givenBefore.getOrDefault(alarm, -1L)) {
            return; // Its first raise, given again, would end an escalated alert, and the escalation would page anew.
        }
        String episode = event.notificationId();
        Map.Entry<Long, Entry> last = waiting.ofAlarm(alarm).lastEntry();
        boolean waits = last != null && last.getValue().episode().equals(episode);
        boolean wanted = waits || of(partition).open.has(episode) || filter.passes(event);
        boolean reminder = event.cause() == NotificationEvent.Cause.REMINDER;
        if (wanted && !(failing && waits && reminder)) {
            waiting.add(new Entry(
                    ++lastNumber,
                    event.severity(),
                    reminder,
                    alarm,
                    episode,
                    partition,
                    record.offset(),
                    record.value()));
            of(partition).waiting.add(record.offset());
            bytes += record.value().length;
        }
    }

    void readUpTo(TopicPartition partition, long next) {
        of(partition).next = next;
    }

    boolean isFull() {
        return bytes >= MOST_BYTES;
    }

    int size() {
        return waiting.size();
    }

    @Nullable
    Severity mostSevere() {
        return waiting.mostSevere(Long.MAX_VALUE);
    }

    List<Entry> next(int most) {
        return waiting.next(most, Long.MAX_VALUE);
    }

    void failed() {
        failing = true;
    }

    void delivered(Entry entry, NotificationEvent event) {
        failing = false;
        waiting.remove(entry);
        of(entry.partition()).waiting.remove(entry.offset());
        bytes -= entry.json().length;
        of(entry.partition()).open.given(event, entry.offset());
    }

    /** Each partition is committed up to its first waiting event, so a restart may repeat those that have overtaken it. */
    Map<TopicPartition, OffsetAndMetadata> toCommit() {
        Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>();
        partitions.forEach((name, partition) -> {
            long offset = partition.waiting.isEmpty() ? partition.next : partition.waiting.first();
            if (offset >= 0) {
                commits.put(name, new OffsetAndMetadata(offset, partition.open.metadata()));
            }
        });
        return commits;
    }
}
