package org.tagformula.kafka;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Makes the record that tells of an unreadable one. */
final class DeadLetters {
    private static final int BYTES_KEPT = 65_536;
    private static final int CHARACTERS_OF_CAUSE = 2_000;

    private DeadLetters() {}

    /** The key is the original's bytes as ISO 8859-1, in which every byte is a character. */
    static Record<String, RoutedMessage> of(
            Record<byte[], byte[]> original, RecordMetadata place, Exception cause, long now) {
        byte[] key = original.key();
        byte[] value = original.value();
        long size = length(key) + length(value);
        for (Header header : original.headers()) {
            size += header.key().length() + length(header.value());
        }
        Headers headers = new RecordHeaders();
        if (size > RecordSize.MOST_BYTES) {
            key = cut(key);
            value = cut(value);
            add(headers, "cut-from-bytes", size);
        } else {
            original.headers().forEach(headers::add);
        }
        String why = cause instanceof IllegalArgumentException && cause.getMessage() != null
                ? cause.getMessage()
                : cause.toString();
        add(headers, "cause", why.substring(0, Math.min(why.length(), CHARACTERS_OF_CAUSE)));
        add(headers, "topic", place.topic());
        add(headers, "partition", place.partition());
        add(headers, "offset", place.offset());
        return new Record<>(
                key == null ? null : new String(key, StandardCharsets.ISO_8859_1), new RawBytes(value), now, headers);
    }

    static Serde<String> keys() {
        return Serdes.serdeFrom(
                (topic, key) -> key == null ? null : key.getBytes(StandardCharsets.ISO_8859_1),
                (topic, bytes) -> bytes == null ? null : new String(bytes, StandardCharsets.ISO_8859_1));
    }

    private static void add(Headers headers, String name, Object value) {
        headers.add("formula-" + name, value.toString().getBytes(StandardCharsets.UTF_8));
    }

    private static long length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    private static byte @Nullable [] cut(byte @Nullable [] bytes) {
        return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, BYTES_KEPT));
    }
}
