package org.tagformula.kafka;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.Readings;

/** How a record of the input topic becomes readings. */
interface InputFormat {
    static InputFormat envelope() {
        return new OfSerde<>(FormulaSerdes.readings(), (key, readings) -> readings);
    }

    /** Completes a task's reader. */
    default void configure(PayloadReader.Builder reader) {}

    List<Readings> read(String topic, Record<byte[], byte[]> record, PayloadReader reader);

    private static @Nullable String keyOf(Record<byte[], byte[]> record) {
        return record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
    }

    private static <V> V required(@Nullable V value) {
        if (value == null) {
            throw new IllegalArgumentException("the record has no value");
        }
        return value;
    }

    record OfSerde<V>(Serde<V> serde, BiFunction<@Nullable String, ? super V, Readings> toReadings)
            implements InputFormat {
        @Override
        public List<Readings> read(String topic, Record<byte[], byte[]> record, PayloadReader reader) {
            V value = required(serde.deserializer().deserialize(topic, record.headers(), required(record.value())));
            return List.of(reader.convert(Objects.requireNonNull(
                    toReadings.apply(keyOf(record), value), "the function given to readAs returned null")));
        }
    }

    record OfDevices(Consumer<PayloadReader.Builder> settings) implements InputFormat {
        @Override
        public void configure(PayloadReader.Builder reader) {
            settings.accept(reader);
        }

        @Override
        public List<Readings> read(String topic, Record<byte[], byte[]> record, PayloadReader reader) {
            return reader.read(Objects.requireNonNullElse(keyOf(record), topic), required(record.value()));
        }
    }
}
