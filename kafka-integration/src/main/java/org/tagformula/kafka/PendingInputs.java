package org.tagformula.kafka;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The readings and commands that wait for their instant, in order. They wait in a store and not in the session,
 * because one input partition can be a whole backlog ahead of another.
 */
final class PendingInputs {
    /** Sorts before all inputs. */
    private static final Bytes PROGRESS = Bytes.wrap(new byte[] {0});

    private static final int KEY_BYTES = 2 * Long.BYTES + 2 * Integer.BYTES;

    /** Takes all readings of one instant, or one command. */
    @FunctionalInterface
    interface Taker {
        void take(long instant, List<TaskInput> parts);
    }

    private final KeyValueStore<Bytes, byte[]> store;

    PendingInputs(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    TaskProgress progress() {
        return read(store.get(PROGRESS), TaskProgress::read);
    }

    void save(TaskProgress progress) {
        store.put(PROGRESS, progress.write());
    }

    /** A command sorts after its instant's readings, and so sees all that they raise. */
    void add(long instant, TaskInput part) {
        byte[] key = ByteBuffer.allocate(KEY_BYTES)
                .putLong(sortable(instant))
                .putInt(part instanceof KeyedCommand ? part.source() | Integer.MIN_VALUE : part.source())
                .putLong(part.offset())
                .putInt(part.part())
                .array();
        store.put(Bytes.wrap(key), MessageCodec.write(part));
    }

    /**
     * Hands over and removes the instants from one to another, while there is time. It may stop between two commands, of
     * which one instant can have more than fit in a transaction. Returns whether that was all.
     */
    boolean release(long first, long last, Taker taker, BooleanSupplier hasTime) {
        List<Bytes> released = new ArrayList<>();
        List<TaskInput> parts = new ArrayList<>();
        long instant = first;
        boolean all = true;
        try (KeyValueIterator<Bytes, byte[]> waiting = store.range(before(first), before(last + 1))) {
            while (all && waiting.hasNext()) {
                KeyValue<Bytes, byte[]> next = waiting.next();
                long due = sortable(ByteBuffer.wrap(next.key.get()).getLong());
                TaskInput input = (TaskInput) read(next.value, MessageCodec::read);
                if ((due != instant || input instanceof KeyedCommand) && !parts.isEmpty()) {
                    taker.take(instant, parts);
                    parts = new ArrayList<>();
                    all = hasTime.getAsBoolean();
                }
                if (all) {
                    instant = due;
                    parts.add(input);
                    released.add(next.key);
                }
            }
        }
        if (!parts.isEmpty()) {
            taker.take(instant, parts);
        }
        // Unlike delete, this does not read the old value first.
        released.forEach(key -> store.put(key, null));
        return all;
    }

    private <T> T read(byte[] bytes, Function<byte[], T> reader) {
        try {
            return reader.apply(bytes);
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException("cannot read the store " + store.name() + ": " + e.getMessage(), e);
        }
    }

    private static Bytes before(long instant) {
        return Bytes.wrap(
                ByteBuffer.allocate(Long.BYTES).putLong(sortable(instant)).array());
    }

    /** Flips the sign bit, to or fro, since stores compare bytes without sign. */
    private static long sortable(long instant) {
        return instant ^ Long.MIN_VALUE;
    }
}
