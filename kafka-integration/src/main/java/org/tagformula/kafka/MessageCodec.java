package org.tagformula.kafka;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;

/** The bytes of messages, as docs/state-format.md gives them. */
final class MessageCodec {
    private static final int READINGS = 1;
    private static final int WATERMARK = 2;
    private static final int COMMAND = 3;

    private MessageCodec() {}

    /** Leaves the reading to the evaluator: the application's handler might skip a record that a deserializer refused. */
    static Serde<RoutedMessage> serde() {
        return Serdes.serdeFrom(
                (topic, message) -> message instanceof RawBytes raw
                        ? raw.value()
                        : message instanceof Watermark watermark ? write(watermark) : write((TaskInput) message),
                (topic, bytes) -> new RawBytes(bytes));
    }

    static byte[] write(TaskInput input) {
        return input instanceof KeyedCommand command ? writeCommand(command) : writeReadings((KeyedReadings) input);
    }

    private static byte[] writeCommand(KeyedCommand keyed) {
        Command command = keyed.command();
        return FormatVersion.current()
                .integer(COMMAND)
                .integer(keyed.source())
                .integer(keyed.offset())
                .integer(keyed.due())
                .text(command.verb().name())
                .text(command.condition())
                .list(
                        command.device().entrySet(),
                        (out, value) -> out.text(value.getKey()).text(value.getValue()))
                .optional(command.notificationId(), Encoder::text)
                .optional(command.until(), Encoder::instant)
                .optional(command.by(), Encoder::text)
                .optional(command.comment(), Encoder::text)
                .toBytes();
    }

    private static byte[] writeReadings(KeyedReadings readings) {
        return FormatVersion.first()
                .integer(READINGS)
                .integer(readings.source())
                .integer(readings.offset())
                .integer(readings.part())
                .integer(readings.due())
                .integer(readings.due() - readings.stamp())
                .list(
                        readings.data().entrySet(),
                        (out, tag) -> out.text(tag.getKey()).value(tag.getValue()))
                .toBytes();
    }

    private static byte[] write(Watermark watermark) {
        return FormatVersion.first()
                .integer(WATERMARK)
                .integer(watermark.source)
                .integer(watermark.time)
                .integer(watermark.origin)
                .integer(watermark.partitions)
                .toBytes();
    }

    /** Returns readings, a command or a watermark, or throws an {@link IllegalArgumentException}. */
    static RoutedMessage read(byte @Nullable [] bytes) {
        if (bytes == null) {
            throw new IllegalArgumentException("a record has no value");
        }
        Decoder in = FormatVersion.decoder(bytes);
        long kind = in.integer();
        if (kind == COMMAND) {
            return new KeyedCommand((int) in.integer(), in.integer(), in.integer(), command(in));
        }
        if (kind != READINGS && kind != WATERMARK) {
            throw new IllegalArgumentException("a record is of the unknown kind " + kind);
        }
        return kind == READINGS ? readings(in) : watermark(in);
    }

    private static Command command(Decoder in) {
        Command.Verb verb = Command.Verb.valueOf(in.text());
        String condition = in.text();
        Map<String, String> device = new LinkedHashMap<>();
        for (int left = in.count(); left > 0; left--) {
            device.put(in.text(), in.text());
        }
        return new Command(
                verb,
                condition,
                device,
                in.optional(Decoder::text),
                in.optional(Decoder::instant),
                in.optional(Decoder::text),
                in.optional(Decoder::text));
    }

    private static Watermark watermark(Decoder in) {
        Watermark watermark = new Watermark((int) in.integer(), in.integer(), in.integer());
        watermark.partitions = (int) in.integer();
        return watermark;
    }

    private static KeyedReadings readings(Decoder in) {
        int source = (int) in.integer();
        long offset = in.integer();
        int part = (int) in.integer();
        long due = in.integer();
        long stamp = due - in.integer();
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        for (int left = in.count(); left > 0; left--) {
            data.put(in.text(), in.value());
        }
        return new KeyedReadings(source, offset, part, due, stamp, data);
    }
}
