package org.tagformula.kafka;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.Readings;

/**
 * Reads one input partition: checks each record, sends its readings or command on by key, and says how far time has come. It saves
 * nothing, since a promise that it has forgotten is still kept by those who heard it.
 */
final class InputRouter extends ContextualProcessor<byte[], byte[], String, RoutedMessage> {
    /** A part is ended at this many characters, so that it fits in a record though the input was compressed. */
    private static final int PART_CHARACTERS = 100_000;

    /** What is left of a record for a part's last reading, at three bytes to a character. */
    private static final int READING_CHARACTERS = RecordSize.MOST_BYTES / 3 - PART_CHARACTERS;

    private static final int CHARACTERS_OF_A_NUMBER = 8;
    private static final int DEEPEST_CAUSE = 20;

    private final TopologySettings settings;
    private final InputFormat format;
    private final BacklogMonitor backlog;
    private InputPartitionClock clock;
    private long lastWatermark;
    private @Nullable PayloadReader reader;

    /** The time by which the reader judges the present record's stamps. */
    private long present;

    private BacklogMonitor.@Nullable InputPosition position;
    private @Nullable TaskMetrics metrics;
    private @Nullable Cancellable heartbeat;

    InputRouter(TopologySettings settings, InputFormat format, BacklogMonitor backlog) {
        this.settings = settings;
        this.format = format;
        this.backlog = backlog;
        this.clock = new InputPartitionClock(settings.lateness());
    }

    /** Runs again after a transaction is aborted, and must then forget the records that it took back. */
    @Override
    public void init(ProcessorContext<String, RoutedMessage> context) {
        super.init(context);
        settings.check(context);
        clock = new InputPartitionClock(settings.lateness());
        lastWatermark = InputPartitionClock.UNKNOWN;
        if (!settings.testDriver()) {
            position =
                    backlog.watch(new TopicPartition(settings.topic(), partition()), context.appConfigsWithPrefix(""));
        }
        metrics = new TaskMetrics(context, settings)
                .count(TaskMetrics.LATE_RECORDS)
                .count(TaskMetrics.PASSED_OVER)
                .count(TaskMetrics.DEAD_LETTERS);
        reader = newReader(metrics);
        heartbeat = context.schedule(settings.heartbeat(), PunctuationType.WALL_CLOCK_TIME, time -> sendWatermark());
    }

    private PayloadReader newReader(TaskMetrics counts) {
        PayloadReader.Builder builder = PayloadReader.builder()
                .clock(() -> Instant.ofEpochMilli(present))
                .declarations(settings.rulebase().conditions().tags())
                .limits(settings.limits())
                .onPassedOver(part -> counts.record(TaskMetrics.PASSED_OVER, part.count()));
        format.configure(builder);
        return builder.build();
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        int part = 0;
        for (Checked checked : check(record, place, settings.now(context()))) {
            if (checked.command() == null) {
                part = route(checked, place.offset(), part);
            } else {
                route(checked.command(), checked, place.offset());
            }
        }
        if (position != null) {
            position.routed(place.offset());
        }
    }

    private record Checked(
            long stamp,
            long arrival,
            Map<String, @Nullable Object> data,
            @Nullable Command command) {}

    /** Returns the record's command or its readings for each stamp, or nothing once it has been sent to the dead letters. */
    private List<Checked> check(Record<byte[], byte[]> record, RecordMetadata place, long now) {
        try {
            if (CommandReader.isCommand(record)) {
                CommandJson.Stamped given = settings.commands().read(record);
                return List.of(
                        check(Readings.of(given.timestamp(), Map.of()), given.command(), record.timestamp(), now));
            }
            present = settings.ignoreRecordTimestamps() ? now : Math.min(now, record.timestamp());
            return format.read(settings.topic(), record, Objects.requireNonNull(reader)).stream()
                    .map(readings -> check(readings, null, record.timestamp(), now))
                    .toList();
        } catch (Exception e) { // Kotlin and Scala throw checked exceptions undeclared.
            if (isRetriable(e)) {
                throw new IllegalStateException(
                        "offset " + place.offset() + " of " + place.topic() + "-" + place.partition()
                                + " cannot be read for now, and is tried again after a restart: " + e,
                        e);
            }
            Objects.requireNonNull(metrics).record(TaskMetrics.DEAD_LETTERS, 1);
            context().forward(DeadLetters.of(record, place, e, context().currentSystemTimeMs()));
            return List.of();
        }
    }

    private Checked check(Readings readings, @Nullable Command command, long recordTime, long now) {
        Instant time = readings.timestamp();
        long arrival = Math.min(now, time != null && settings.ignoreRecordTimestamps() ? millis(time) : recordTime);
        long stamp = time == null ? arrival : millis(time);
        if (stamp - arrival > settings.limits().get(Limit.MAX_READING_LEAD_MILLIS)) {
            throw new IllegalArgumentException(
                    (command == null ? "a reading" : "a command") + " stamped " + time + " is ahead of its arrival, "
                            + Instant.ofEpochMilli(arrival) + ", by more than "
                            + LimitChecks.describe(settings.limits(), Limit.MAX_READING_LEAD_MILLIS));
        }
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        readings.data().forEach((tag, value) -> data.put(tag, checked(tag, value)));
        return new Checked(stamp, arrival, data, command);
    }

    /** Returns whether the fault is not the record's, as when a schema registry does not answer. */
    private static boolean isRetriable(Throwable fault) {
        return Stream.iterate(fault, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .anyMatch(RetriableException.class::isInstance);
    }

    private @Nullable Object checked(String tag, @Nullable Object given) {
        Object value = LimitChecks.reading(settings.limits(), tag, given);
        if (characters(tag, value) > READING_CHARACTERS) {
            throw new IllegalArgumentException("tag " + Excerpts.quoted(tag)
                    + ": on Kafka a name and its value can have " + READING_CHARACTERS + " characters");
        }
        return value;
    }

    private static int characters(String tag, @Nullable Object value) {
        return tag.length() + (value instanceof String text ? text.length() : CHARACTERS_OF_A_NUMBER);
    }

    /** Keeps a time far enough from the ends of a long to take differences. */
    private static long millis(Instant time) {
        long furthest = Long.MAX_VALUE / 8;
        return Math.abs(time.getEpochSecond()) > furthest / 1000
                ? Long.signum(time.getEpochSecond()) * furthest
                : time.toEpochMilli();
    }

    /** Returns the number of the record's next part. */
    private int route(Checked checked, long offset, int firstPart) {
        Map<String, Parts> byKey = new LinkedHashMap<>();
        checked.data().forEach((tag, value) -> {
            for (String key : settings.partitionKeys().keysOf(tag)) {
                byKey.computeIfAbsent(key, same -> new Parts()).add(tag, value);
            }
        });
        String witness = byKey.keySet().stream()
                .filter(key -> !key.equals(PartitionKeys.EVERYWHERE) && !key.equals(PartitionKeys.NONE))
                .findFirst()
                .orElse(PartitionKeys.NONE);
        long due = admit(witness, checked);
        int part = firstPart;
        for (Map.Entry<String, Parts> parts : byKey.entrySet()) {
            for (Map<String, @Nullable Object> data : parts.getValue().all) {
                send(parts.getKey(), new KeyedReadings(partition(), offset, part++, due, checked.stamp(), data));
            }
        }
        return part;
    }

    /** All commands count as one key towards the time, since one console's wrong clock would speak for many devices. */
    private void route(Command command, Checked checked, long offset) {
        long due = admit(PartitionKeys.EVERYWHERE, checked);
        send(settings.partitionKeys().keyOf(command), new KeyedCommand(partition(), offset, due, command));
    }

    private long admit(String witness, Checked checked) {
        long due = clock.admit(witness, checked.stamp(), checked.arrival());
        if (due > checked.stamp()) {
            Objects.requireNonNull(metrics).record(TaskMetrics.LATE_RECORDS, 1);
        }
        return due;
    }

    private void sendWatermark() {
        long caughtUp = position == null ? settings.now(context()) : position.caughtUpAt();
        if (caughtUp != InputPartitionClock.UNKNOWN) {
            clock.caughtUpAt(caughtUp);
        }
        if (clock.watermark() > lastWatermark) {
            lastWatermark = clock.watermark();
            send(PartitionKeys.EVERYWHERE, new Watermark(partition(), lastWatermark, clock.origin()));
        }
    }

    /** The record gets the system's time, since a broker refuses one from a clock that is far ahead. */
    private void send(String key, RoutedMessage message) {
        context().forward(new Record<>(key, message, context().currentSystemTimeMs()));
    }

    private int partition() {
        return context().taskId().partition();
    }

    @Override
    public void close() {
        // Kafka Streams keeps the schedules of a task that it revives or resumes.
        if (heartbeat != null) {
            heartbeat.cancel();
        }
        if (position != null) {
            backlog.unwatch(position);
            position = null;
        }
        if (metrics != null) {
            metrics.close();
        }
    }

    /** One key's readings of one record. */
    private static final class Parts {
        final List<Map<String, @Nullable Object>> all = new ArrayList<>(1);
        private int characters = PART_CHARACTERS;

        void add(String tag, @Nullable Object value) {
            if (characters >= PART_CHARACTERS) {
                all.add(new LinkedHashMap<>());
                characters = 0;
            }
            characters += characters(tag, value);
            all.get(all.size() - 1).put(tag, value);
        }
    }
}
