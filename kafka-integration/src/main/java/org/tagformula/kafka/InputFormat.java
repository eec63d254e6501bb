package org.tagformula.kafka;

import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.tagformula.json.Readings;

/** How a record of the input topic becomes readings. */
record InputFormat<V>(Serde<V> serde, BiFunction<@Nullable String, ? super V, Readings> toReadings) {
    Readings read(String topic, Record<byte[], byte[]> record) {
        V value = record.value() == null
                ? null
                : serde.deserializer().deserialize(topic, record.headers(), record.value());
        if (value == null) {
            throw new IllegalArgumentException("the record has no value");
        }
        String key = record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
        return Objects.requireNonNull(toReadings.apply(key, value), "the function given to readAs returned null");
    }
}
