package org.tagformula.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;

/**
 * Runs one partition's session, up to the time that every router has passed. Kafka Streams may commit after any call, so
 * each call leaves the stores complete.
 */
final class PartitionEvaluator extends ContextualProcessor<String, RoutedMessage, String, NotificationEvent> {
    static final String STATE = "state";
    static final String WAITING = "waiting";

    /** A backlog is applied in turns of this length, or its transaction would time out again and again. */
    private static final Duration TURN = Duration.ofMillis(100);

    private static final Duration BETWEEN_TURNS = Duration.ofMillis(10);

    private final TopologySettings settings;
    private TaskProgress progress = new TaskProgress();
    private @Nullable PendingInputs waiting;
    private @Nullable TaskSession session;
    private @Nullable TaskMetrics metrics;
    private @Nullable Cancellable turns;
    private @Nullable MissedReminders missed;
    private boolean behind;

    PartitionEvaluator(TopologySettings settings) {
        this.settings = settings;
    }

    @Override
    public void init(ProcessorContext<String, NotificationEvent> context) {
        super.init(context);
        settings.check(context);
        waiting = new PendingInputs(context.getStateStore(settings.name(WAITING)));
        progress = waiting.progress();
        metrics = new TaskMetrics(context, settings).age(TaskMetrics.CLOCK_LAG).count(TaskMetrics.COMMANDS_IN_VAIN);
        missed = null;
        if (progress.clock() != InputPartitionClock.UNKNOWN) {
            session = open(progress.clock());
        }
        metrics.record(TaskMetrics.CLOCK_LAG, (double) progress.clock());
        behind = progress.clock() < progress.complete();
        turns = context.schedule(BETWEEN_TURNS, PunctuationType.WALL_CLOCK_TIME, time -> {
            noteFirstCall();
            if (behind) {
                takeTurn();
            }
        });
    }

    @Override
    public void process(Record<String, RoutedMessage> record) {
        noteFirstCall();
        RoutedMessage message = read((RawBytes) record.value());
        if (message instanceof TaskInput input) {
            // Only a router that has restarted, or has another allowed lateness, sends anything from before its
            // watermark.
            waiting().add(Math.max(input.due(), progress.clock() + 1), input);
            if (session == null && input.due() < progress.origin()) {
                progress.startBy(input.due());
                waiting().save(progress);
            }
        } else if (message instanceof Watermark watermark) {
            progress.hear(watermark);
            if (!behind) {
                takeTurn();
            }
            waiting().save(progress);
        }
    }

    /** The downtime ends here, since Kafka Streams does not tell the time during {@link #init}. */
    private void noteFirstCall() {
        if (missed == null) {
            missed = new MissedReminders(settings.rulebase(), settings.now(context()) - settings.lateness());
        }
    }

    private RoutedMessage read(RawBytes bytes) {
        try {
            return MessageCodec.read(bytes.value());
        } catch (IllegalArgumentException e) {
            RecordMetadata place = context().recordMetadata().orElseThrow();
            throw new IllegalStateException(
                    "cannot read offset " + place.offset() + " of " + place.topic() + "-" + place.partition() + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private void takeTurn() {
        long target = progress.complete();
        // The last turn may have left commands at the clock's own instant.
        long first = session == null ? progress.origin() : progress.clock();
        boolean due = (session == null || behind) ? target >= first : target > first;
        behind = false;
        if (!due) {
            return;
        }
        TaskSession running = session == null ? open(first) : session;
        session = running;
        long start = System.nanoTime();
        behind = !waiting()
                .release(
                        first,
                        target,
                        (instant, parts) -> {
                            apply(running, instant, parts);
                            progress.applied(instant);
                        },
                        () -> settings.testDriver() || System.nanoTime() - start < TURN.toNanos());
        if (!behind) {
            running.advanceTo(target);
            progress.applied(target);
        }
        running.flush(this::tell);
        waiting().save(progress);
        Objects.requireNonNull(metrics).record(TaskMetrics.CLOCK_LAG, (double) progress.clock());
    }

    private void apply(TaskSession running, long instant, List<TaskInput> parts) {
        if (!(parts.get(0) instanceof KeyedCommand command)) {
            running.apply(instant, parts.stream().map(KeyedReadings.class::cast).toList());
        } else if (!running.apply(instant, command)) {
            Objects.requireNonNull(metrics).record(TaskMetrics.COMMANDS_IN_VAIN, 1);
        }
    }

    private TaskSession open(long start) {
        return new TaskSession(
                settings,
                context().getStateStore(settings.name(STATE)),
                context().taskId().partition(),
                progress.partitions(),
                start);
    }

    private void tell(NotificationEvent event) {
        if (Objects.requireNonNull(missed).isOutdated(event)) {
            return;
        }
        String key = settings.placeholder() == null ? null : event.device().get(settings.placeholder());
        context()
                .forward(new Record<>(
                        key == null ? event.condition() : key,
                        RecordSize.fit(event),
                        Math.max(0, event.time().toEpochMilli())));
    }

    private PendingInputs waiting() {
        return Objects.requireNonNull(waiting);
    }

    @Override
    public void close() {
        TaskSession closing = session;
        session = null;
        if (turns != null) {
            turns.cancel();
        }
        if (metrics != null) {
            metrics.close();
        }
        if (closing != null) {
            closing.close();
        }
    }
}
