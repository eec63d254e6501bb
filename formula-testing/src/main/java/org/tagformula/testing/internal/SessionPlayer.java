package org.tagformula.testing.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.ReadingSource;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.state.StateStore;

/** Plays a test on a simulation, and after each restart on a new one with the state of the last. */
public final class SessionPlayer implements Player, AutoCloseable {
    private static final String SOURCE = "test";

    private final SessionBuilder options;
    private final Function<Instant, Simulation> start;
    private final Consumer<String> notes;
    private Simulation simulation;

    /** Starts the first simulation. The function starts one at a time, with these options. */
    public SessionPlayer(
            TestCase test, SessionBuilder options, Function<Instant, Simulation> start, Consumer<String> notes) {
        if (test.actions().stream().anyMatch(Action.Restart.class::isInstance)) {
            options.stateStore(new MemoryStore()).saveInterval(Duration.ZERO);
        }
        this.options = options;
        this.start = start;
        this.notes = notes;
        simulation = start.apply(test.start());
    }

    public Simulation simulation() {
        return simulation;
    }

    private void drive(Consumer<FormulaSession> steps) {
        if (simulation.breakdown() == null) {
            simulation.drive(steps);
        }
    }

    @Override
    public void advanceTo(Instant time, Map<String, @Nullable Object> readings) {
        drive(session -> session.advanceTo(time, readings));
    }

    @Override
    public void acknowledge(String condition, Map<String, String> device) {
        drive(session -> session.notifications().stream()
                .filter(raised -> raised.getCondition().equals(condition)
                        && raised.getDevice().equals(device))
                .findFirst()
                .ifPresentOrElse(
                        raised -> session.acknowledge(raised.getId()),
                        () -> notes.accept(
                                describe(condition, device) + " was not raised when it was to be acknowledged")));
    }

    @Override
    public void shelve(String condition, Map<String, String> device, Instant until) {
        drive(session -> {
            if (!session.shelve(condition, device, until)) {
                notes.accept(describe(condition, device) + " was not running when it was to be shelved");
            }
        });
    }

    private static String describe(String condition, Map<String, String> device) {
        return condition + (device.isEmpty() ? "" : " for " + device);
    }

    @Override
    public void restart(Instant until, Map<Instant, Map<String, @Nullable Object>> backlog) {
        if (simulation.breakdown() != null) {
            return;
        }
        simulation.close();
        options.catchUp(SOURCE, Duration.ofMinutes(1));
        simulation = start.apply(until);
        drive(session -> {
            ReadingSource source = session.source(SOURCE);
            backlog.forEach(source::add);
            source.commit();
            source.caughtUp();
        });
    }

    @Override
    public void close() {
        simulation.close();
    }

    private static final class MemoryStore implements StateStore {
        private final Map<String, byte[]> records = new HashMap<>();

        @Override
        public void load(BiConsumer<String, byte[]> consumer) {
            records.forEach(consumer);
        }

        @Override
        public void save(Map<String, byte @Nullable []> changes) {
            changes.forEach((key, bytes) -> records.compute(key, (same, old) -> bytes));
        }
    }
}
