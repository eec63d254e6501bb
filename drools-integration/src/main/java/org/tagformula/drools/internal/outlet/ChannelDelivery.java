package org.tagformula.drools.internal.outlet;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.internal.monitor.Happening;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.drools.internal.outlet.channel.ChannelBacklog;

/** Takes a channel's backlog to it. The event log's lock guards the backlog. */
final class ChannelDelivery implements Channel.Feed {
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration SHORTEST_PAUSE_AFTER_FAILURE = Duration.ofMillis(50);

    private final Channel channel;
    private final ChannelBacklog backlog;
    private final EventLog log;
    private final @Nullable SealedStore store;
    private final Consumer<Happening> history;
    private final LongSupplier clock;
    private final Faults faults;

    ChannelDelivery(
            Channel channel,
            ChannelBacklog backlog,
            EventLog log,
            @Nullable SealedStore store,
            Consumer<Happening> history,
            LongSupplier clock,
            Faults faults) {
        this.channel = channel;
        this.backlog = backlog;
        this.log = log;
        this.store = store;
        this.history = history;
        this.clock = clock;
        this.faults = faults;
    }

    @Override
    public long waiting() {
        return log.locked(released -> backlog.size());
    }

    @Override
    public long dropped() {
        return log.locked(released -> backlog.dropped());
    }

    @Override
    public void refused(NotificationEvent event, String by, String reason) {
        history.accept(
                Happening.ofEvent(HistoryEntry.What.REFUSED, event, new Happening.Act(clock.getAsLong(), by, reason)));
    }

    /** Delivers on this thread until the log closes, and between deliveries does a chore, at least every so often. */
    void runUntilClosed(Duration idle, Runnable chore) {
        List<NotificationEvent> raised = log.locked(released -> backlog.takeRaisedAtStart());
        faults.guard(EventDelivery.describe(backlog.name), () -> channel.start(this, raised));
        while (!log.awaitClosed(Duration.ZERO)) {
            // Only closing ends this thread, whatever a channel has done to it.
            Thread.interrupted();
            try {
                chore.run();
                channel.tick();
                deliverOrWait(Collections.min(List.of(idle, TICK)));
            } catch (IOException | RuntimeException | Error e) {
                if (!log.awaitClosed(TICK)) {
                    faults.report(EventDelivery.describe(backlog.name) + " cannot be given its events: " + e, e);
                }
            }
        }
    }

    private void deliverOrWait(Duration longest) throws IOException {
        Severity most = log.locked(backlog::mostSevere);
        Duration pause = most == null ? longest : Collections.min(List.of(longest, channel.pause(most)));
        if (pause.compareTo(Duration.ZERO) > 0) {
            log.await(released -> backlog.mostSevere(released) != most, pause);
            return;
        }
        int size = channel.batchSize();
        List<ChannelBacklog.Entry> batch = log.locked(released -> backlog.take(size, released));
        List<@Nullable NotificationEvent> events = log.locked(
                released -> batch.stream().map(ChannelBacklog.Entry::event).toList());
        if (events.stream().anyMatch(Objects::isNull)) {
            readBack(size);
        } else if (!batch.isEmpty()) {
            deliver(batch, events.stream().map(Objects::requireNonNull).toList());
        }
    }

    private void readBack(int atLeast) throws IOException {
        List<ChannelBacklog.Entry> wanted = log.locked(released -> backlog.nextInStore(atLeast, released));
        Map<String, byte[]> records = Objects.requireNonNull(store)
                .read(wanted.stream().map(entry -> backlog.key(entry.number())).collect(Collectors.toSet()));
        if (records.isEmpty() && !wanted.isEmpty()) {
            throw new IOException(
                    "the store has lost the record " + backlog.key(wanted.get(0).number()));
        }
        for (ChannelBacklog.Entry entry : wanted) {
            // One that is missing has been dropped meanwhile.
            Optional.ofNullable(records.get(backlog.key(entry.number())))
                    .map(ChannelBacklog.Saved::read)
                    .ifPresent(saved -> log.change(() -> backlog.readBack(entry, saved.event())));
        }
    }

    private void deliver(List<ChannelBacklog.Entry> batch, List<NotificationEvent> events) {
        try {
            channel.deliver(events);
        } catch (Exception e) {
            log.change(() -> backlog.failing = true);
            log.awaitClosed(SHORTEST_PAUSE_AFTER_FAILURE);
            return;
        }
        log.change(() -> IntStream.range(0, batch.size()).forEach(i -> backlog.delivered(batch.get(i), events.get(i))));
    }
}
