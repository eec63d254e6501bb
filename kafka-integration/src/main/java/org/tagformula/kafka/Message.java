package org.tagformula.kafka;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;

/** What a router puts out. Slices and marks cross the repartition topic. */
sealed interface Message {
    int SLICE = 1;
    int MARK = 2;

    /**
     * The readings of one input record that go to one place.
     *
     * @param source the record's partition
     * @param part tells the record's slices apart
     * @param due the instant at which they apply, which is after their stamp if they are late
     */
    record Slice(int source, long offset, int part, long due, long stamp, Map<String, @Nullable Object> data)
            implements Message {}

    /** A router's promise that all of its slices that are due up to a time have been sent. */
    final class Mark implements Message {
        final int source;
        final long time;
        /** The earliest instant that the router knows of. */
        final long origin;
        /** Kafka Streams tells only a partitioner how many partitions there are, so the partitioner fills this in. */
        int partitions;

        Mark(int source, long time, long origin) {
            this.source = source;
            this.time = time;
            this.origin = origin;
        }
    }

    /** The value of a record for the dead-letter topic. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Unreadable(byte @Nullable [] value) implements Message {}

    static Serde<Message> serde() {
        return Serdes.serdeFrom((topic, message) -> write(message), (topic, bytes) -> read(bytes));
    }

    static byte[] write(Message message) {
        if (message instanceof Slice slice) {
            return new Encoder()
                    .integer(SLICE)
                    .integer(slice.source())
                    .integer(slice.offset())
                    .integer(slice.part())
                    .integer(slice.due())
                    .integer(slice.due() - slice.stamp())
                    .list(
                            slice.data().entrySet(),
                            (out, tag) -> out.text(tag.getKey()).value(tag.getValue()))
                    .toBytes();
        }
        Mark mark = (Mark) message;
        return new Encoder()
                .integer(MARK)
                .integer(mark.source)
                .integer(mark.time)
                .integer(mark.origin)
                .integer(mark.partitions)
                .toBytes();
    }

    static Message read(byte[] bytes) {
        Decoder in = new Decoder(bytes);
        long kind = in.integer();
        if (kind == MARK) {
            Mark mark = new Mark((int) in.integer(), in.integer(), in.integer());
            mark.partitions = (int) in.integer();
            return mark;
        }
        if (kind != SLICE) {
            throw new IllegalArgumentException("a record of kind " + kind + " is from a newer release than this one");
        }
        int source = (int) in.integer();
        long offset = in.integer();
        int part = (int) in.integer();
        long due = in.integer();
        long stamp = due - in.integer();
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        for (int left = in.count(); left > 0; left--) {
            data.put(in.text(), in.value());
        }
        return new Slice(source, offset, part, due, stamp, data);
    }
}
