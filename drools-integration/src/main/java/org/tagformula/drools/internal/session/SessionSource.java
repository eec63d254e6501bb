package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.ReadingSource;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;

/** Gathers a source's readings and notes, and queues them together. */
final class SessionSource implements ReadingSource {
    private final String name;
    private final SessionParts parts;
    /** In a joined session only the application makes room, by firing. */
    private final boolean mayFire;
    /** The least recently set come first. */
    private final Map<String, String> notes;

    private final List<Input> readings = new ArrayList<>();
    private Map<String, @Nullable String> changes = new HashMap<>();

    SessionSource(String name, SessionParts parts, boolean mayFire) {
        this.name = name;
        this.parts = parts;
        this.mayFire = mayFire;
        this.notes = new LinkedHashMap<>(parts.monitor.use(monitor -> monitor.takeNotes(name)));
    }

    @Override
    public @Nullable String recall(String key) {
        return notes.get(key);
    }

    @Override
    public void remember(String key, @Nullable String note) {
        if (!Objects.equals(notes.remove(key), note)) {
            changes.put(key, note);
        }
        if (note != null) {
            notes.put(key, note);
        }
        if (notes.size() > parts.limits.get(Limit.MAX_SOURCE_NOTES)) {
            remember(notes.keySet().iterator().next(), null);
        }
    }

    @Override
    public void add(@Nullable Instant time, Map<String, ?> values) {
        if (!values.isEmpty()) {
            readings.add(parts.intake.check(time == null ? Input.NOW : Input.millis(time), values, false));
        }
    }

    @Override
    public void commit() {
        if (parts.queue.isClosing()) {
            throw new IllegalStateException("the session is closed");
        }
        int size = readings.stream().mapToInt(Input::size).sum();
        if (size > 0 && !parts.intake.hasRoom(size)) {
            String fault = "the backlog of the source \"" + name + "\" exceeds "
                    + LimitChecks.describe(parts.limits, Limit.MAX_QUEUED_READINGS)
                    + ", so the downtime passes without the rest";
            parts.stepper.wake(parts.queue.caughtUp(name, fault));
            // A commit that is larger than the queue would never fit.
            parts.intake.requireRoom((int) Math.min(size, parts.limits.get(Limit.MAX_QUEUED_READINGS)), mayFire);
        }
        if (!changes.isEmpty()) {
            readings.add(new Input.Notes(name, changes));
            changes = new HashMap<>();
        }
        parts.stepper.wake(parts.queue.addAll(name, readings));
        readings.clear();
    }

    @Override
    public boolean awaitSaved(Duration timeout) {
        return parts.outlets.awaitSaved(parts.stepper::request, timeout);
    }

    @Override
    public @Nullable Instant behindSince() {
        return parts.queue.catchingUp().contains(name)
                ? Instant.ofEpochMilli(parts.monitor.use(Monitor::downSince))
                : null;
    }

    @Override
    public void caughtUp() {
        parts.stepper.wake(parts.queue.caughtUp(name, null));
    }
}
