package org.tagformula.drools.internal.monitor;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** The devices that have been retired and not read since, which no list and no older reading may start again. */
final class RetiredDevices {
    private static final char RETIRED = 'x';

    /** The engine's round orders a retirement among the readings of its instant. */
    record Retirement(long id, Map<String, String> device, long instant, long round) {}

    private final long most;
    private final Map<List<Object>, Retirement> oldestFirst = new LinkedHashMap<>();
    private final Set<Set<String>> placeholderSets = new HashSet<>();

    /** The records to write, and with null those to delete. */
    private final Map<Long, @Nullable Retirement> unsaved = new HashMap<>();

    private boolean saving;
    private long lastId;

    RetiredDevices(long most) {
        this.most = most;
    }

    private static List<Object> key(Set<String> placeholders, Map<String, String> device) {
        return List.of(placeholders, InstanceTable.key(placeholders, device));
    }

    void add(Map<String, String> device, long instant, long round) {
        Retirement retirement = new Retirement(++lastId, device, instant, round);
        put(retirement);
        if (saving) {
            unsaved.put(retirement.id(), retirement);
        }
    }

    private void put(Retirement retirement) {
        Set<String> placeholders = new TreeSet<>(retirement.device().keySet());
        List<Object> key = key(placeholders, retirement.device());
        placeholderSets.add(placeholders);
        remove(key);
        oldestFirst.put(key, retirement);
        if (oldestFirst.size() > most) {
            remove(oldestFirst.keySet().iterator().next());
        }
    }

    private void remove(List<Object> key) {
        Retirement removed = oldestFirst.remove(key);
        if (removed != null && saving && unsaved.remove(removed.id()) == null) {
            unsaved.put(removed.id(), null);
        }
    }

    /** Returns the retirements of a device, and of the groups that it is in, such as its site. */
    List<Retirement> of(Map<String, String> device) {
        return oldestFirst.isEmpty()
                ? List.of()
                : placeholderSets.stream()
                        .filter(device.keySet()::containsAll)
                        .map(placeholders -> key(placeholders, device))
                        .map(oldestFirst::get)
                        .filter(Objects::nonNull)
                        .toList();
    }

    /** Returns whether a device with these placeholders may be retired now. */
    boolean hasAnyWith(Set<String> placeholders) {
        return !oldestFirst.isEmpty() && placeholderSets.contains(placeholders);
    }

    void bringBack(Retirement retirement) {
        remove(key(retirement.device().keySet(), retirement.device()));
    }

    void write(Changes changes) {
        unsaved.forEach((id, retirement) -> {
            if (retirement == null) {
                changes.delete(RETIRED + id.toString());
            } else {
                Encoder record = new Encoder();
                EventCodec.writeDevice(record, retirement.device());
                changes.put(RETIRED + id.toString(), record.integer(retirement.instant()));
            }
        });
        unsaved.clear();
    }

    void restore(Records records) {
        saving = true;
        records.ofKind(RETIRED).forEach((id, record) -> {
            put(new Retirement(id, EventCodec.device(record), record.integer(), -1));
            lastId = id;
        });
    }
}
