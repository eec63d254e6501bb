package org.tagformula.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.kie.api.time.SessionPseudoClock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.session.Session;

/**
 * One task's session. What it saves and tells is held back until {@link #flush}, so that a session can be opened and
 * closed without writing anything: neither happens inside a transaction.
 */
final class TaskSession implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FormulaStreams.class);

    private final TaskStore store;
    private final Session session;
    private final List<NotificationEvent> events = new ArrayList<>();

    TaskSession(
            TopologySettings settings, KeyValueStore<String, byte[]> store, int partition, int partitions, long start) {
        this.store = new TaskStore(store);
        SessionBuilder options = TagFormula.session();
        settings.customizers().forEach(customizer -> customizer.accept(options));
        session = (Session) options.pseudoClock(Instant.ofEpochMilli(start))
                .allowedLateness(Duration.ZERO)
                .limits(settings.limits())
                .stateStore(this.store)
                .saveInterval(Duration.ZERO)
                .keepHistoryFor(Duration.ZERO)
                .onNotification(events::add)
                .start(BuiltRulebase.of(settings.rulebase())
                        .only((name, device) -> settings.partitionKeys().runsIn(partition, partitions, name, device)));
        settings.onStart().accept(session);
    }

    /** Applies an instant's readings, all of them before its deadlines. */
    void apply(long instant, List<KeyedReadings> parts) {
        if (instant > session.now().toEpochMilli()) {
            advanceTo(instant - 1);
            session.kieSession().<SessionPseudoClock>getSessionClock().advanceTime(1, TimeUnit.MILLISECONDS);
        }
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            KeyedReadings part = parts.get(i);
            data.putAll(part.data());
            if (i + 1 == parts.size() || !isSameRecord(part, parts.get(i + 1))) {
                accept(part, data);
                data = new LinkedHashMap<>();
            }
        }
        session.fire();
    }

    /** Applies a command after its instant's deadlines, and returns false if it found nothing. */
    boolean apply(long instant, KeyedCommand keyed) {
        advanceTo(instant);
        boolean found = carryOut(keyed.command());
        if (found) {
            LOG.info("Offset {} of partition {} applied: {}", keyed.offset(), keyed.source(), keyed.command());
        } else {
            LOG.warn(
                    "Offset {} of partition {} found no such alarm at {}: {}",
                    keyed.offset(),
                    keyed.source(),
                    session.now(),
                    keyed.command());
        }
        return found;
    }

    /** A retirement always counts as found, since its devices may be another task's. */
    private boolean carryOut(Command command) {
        return switch (command.verb()) {
            case ACKNOWLEDGE ->
                session.raisedId(command.condition(), command.device())
                        .filter(id -> command.notificationId() == null || id.equals(command.notificationId()))
                        .map(id -> session.acknowledge(id, command.by(), command.comment()))
                        .orElse(false);
            case SHELVE ->
                session.shelve(
                        command.condition(),
                        command.device(),
                        Objects.requireNonNull(command.until()),
                        command.by(),
                        command.comment());
            case RETIRE -> {
                session.retire(command.device());
                yield true;
            }
        };
    }

    private static boolean isSameRecord(KeyedReadings one, KeyedReadings other) {
        return one.source() == other.source() && one.offset() == other.offset();
    }

    private void accept(KeyedReadings part, Map<String, @Nullable Object> data) {
        try {
            session.accept(Instant.ofEpochMilli(part.stamp()), data);
        } catch (IllegalArgumentException | IllegalStateException e) {
            // A router passed it under other limits. Failing would only meet it again after the restart.
            LOG.warn("Offset {} of partition {} was refused: {}", part.offset(), part.source(), e.getMessage());
        }
    }

    void advanceTo(long instant) {
        session.advanceTo(Instant.ofEpochMilli(instant));
    }

    /** Writes what has changed to the store, and hands over the events. */
    void flush(Consumer<NotificationEvent> output) {
        String failure = session.stats().storeFailure();
        if (failure != null) {
            // The offsets must not be committed without the state.
            throw new IllegalStateException(failure);
        }
        store.flush();
        events.forEach(output);
        events.clear();
    }

    @Override
    public void close() {
        session.close();
    }
}
