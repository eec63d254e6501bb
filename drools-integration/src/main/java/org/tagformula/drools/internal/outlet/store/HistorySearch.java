package org.tagformula.drools.internal.outlet.store;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.internal.monitor.Input;

/** A query of the history, with its times in milliseconds. Both of them are included. */
public record HistorySearch(
        int most, long from, long to, @Nullable String condition, Map<String, String> device, long before)
        implements HistoryQuery {
    public static HistorySearch latest(int most) {
        if (most < 0) {
            throw new IllegalArgumentException("a query cannot ask for " + most + " entries");
        }
        return new HistorySearch(most, Long.MIN_VALUE, Long.MAX_VALUE, null, Map.of(), Long.MAX_VALUE);
    }

    @Override
    public HistorySearch withFrom(Instant time) {
        return new HistorySearch(most, Input.millis(time), to, condition, device, before);
    }

    @Override
    public HistorySearch withTo(Instant time) {
        return new HistorySearch(most, from, Input.millis(time), condition, device, before);
    }

    @Override
    public HistorySearch withCondition(String name) {
        return new HistorySearch(most, from, to, Objects.requireNonNull(name, "name"), device, before);
    }

    @Override
    public HistorySearch withDevice(Map<String, String> values) {
        return new HistorySearch(most, from, to, condition, Map.copyOf(values), before);
    }

    @Override
    public HistorySearch withBefore(long number) {
        return new HistorySearch(most, from, to, condition, device, number);
    }

    public boolean matches(HistoryEntry entry) {
        long time = entry.time().toEpochMilli();
        return entry.number() < before
                && from <= time
                && time <= to
                && (condition == null || condition.equals(entry.condition()))
                && entry.device().entrySet().containsAll(device.entrySet());
    }
}
