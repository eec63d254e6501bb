package org.tagformula.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.kafka.Command.Verb;

/**
 * An acknowledgement, a shelf or a retirement, for the input of a topology that {@linkplain FormulaStreams#acceptCommands()
 * accepts commands}. It is immutable: each setting returns a copy.
 *
 * <pre>{@code
 * producer.send(OperatorCommand.acknowledge(event).by("night shift").toRecord("readings"));
 * }</pre>
 */
public final class OperatorCommand {
    private final Command command;
    private final @Nullable Instant timestamp;

    private OperatorCommand(Command command, @Nullable Instant timestamp) {
        this.command = command;
        this.timestamp = timestamp;
    }

    private static OperatorCommand of(
            Verb verb, String condition, Map<String, String> device, @Nullable String id, @Nullable Instant until) {
        return new OperatorCommand(
                new Command(verb, Objects.requireNonNull(condition, "condition"), device, id, until, null, null), null);
    }

    /** Acknowledges the episode of an event. If that has ended, it does nothing, though the alarm be raised again. */
    public static OperatorCommand acknowledge(NotificationEvent event) {
        return acknowledge(event.condition(), event.device(), event.notificationId());
    }

    /**
     * Acknowledges a condition's notification for one device.
     *
     * @param device the value of each placeholder; empty if the condition has none
     * @param notificationId the episode to answer, or null for whichever is raised when the command applies
     */
    public static OperatorCommand acknowledge(
            String condition, Map<String, String> device, @Nullable String notificationId) {
        return of(Verb.ACKNOWLEDGE, condition, device, notificationId, null);
    }

    /** Shelves a condition for one device, as {@link FormulaSession#shelve} does. A time that has passed ends the shelf. */
    public static OperatorCommand shelve(String condition, Map<String, String> device, Instant until) {
        return of(Verb.SHELVE, condition, device, null, Objects.requireNonNull(until, "until"));
    }

    /** Retires every device that has these placeholder values, as {@link FormulaSession#retire} does. */
    public static OperatorCommand retire(Map<String, String> device) {
        return of(Verb.RETIRE, "", device, null, null);
    }

    /** Says who gives it, in up to 4,000 characters. */
    public OperatorCommand by(String name) {
        return new OperatorCommand(command.withNotes(name, command.comment()), timestamp);
    }

    /** Says why, in up to 4,000 characters. */
    public OperatorCommand comment(String text) {
        return new OperatorCommand(command.withNotes(command.by(), text), timestamp);
    }

    /** Stamps it like a reading. Without a stamp it applies at its record's timestamp. */
    public OperatorCommand at(Instant time) {
        return new OperatorCommand(command, time);
    }

    /** Returns its record. The key is the device, so that one device's commands stay in order. */
    public ProducerRecord<byte[], byte[]> toRecord(String topic) {
        return marked(topic, CommandJson.write(command, timestamp), new byte[0]);
    }

    /** Returns its record for a topology that {@linkplain FormulaStreams#acceptCommandsSignedWith wants it signed}. */
    public ProducerRecord<byte[], byte[]> toRecord(String topic, String secret) {
        byte[] json = CommandJson.write(command, timestamp);
        return marked(topic, json, CommandHeader.signature(json, CommandHeader.checkedSecret(secret)));
    }

    private ProducerRecord<byte[], byte[]> marked(String topic, byte[] json, byte[] signature) {
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(topic, command.device().toString().getBytes(UTF_8), json);
        record.headers().add(CommandHeader.NAME, signature);
        return record;
    }

    @Override
    public String toString() {
        return command.toString();
    }
}
