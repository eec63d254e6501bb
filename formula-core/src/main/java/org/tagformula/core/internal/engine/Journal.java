package org.tagformula.core.internal.engine;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Records;

/**
 * Writes the tags and calls that have changed as records, and brings an engine back from them. To restore: {@link #open}
 * it, add each formula with its {@link #inheritance}, then {@link #endRestore}.
 */
public final class Journal {
    private static final char TAG = 't';
    private static final char CALL = 'c';

    private record SavedCall(long id, Decoder state) {}

    private final Timeline timeline;
    private final TagTable tags;
    private List<Signal> unsaved = new ArrayList<>();
    private int sweepAt = 4_096;
    private Records saved = new Records();
    /** The calls that formulae have asked for so far. Several formulae may share one. */
    private Map<Long, Call.Key> keysById = new HashMap<>();

    private Map<Call.Key, SavedCall> unclaimed = new HashMap<>();
    private List<String> abandoned = List.of();
    private long lastId;

    Journal(Timeline timeline, TagTable tags) {
        this.timeline = timeline;
        this.tags = tags;
    }

    /** Starts to track changes, and restores the tags. The engine's time must be the one at which they were saved. */
    public void open(Records records) {
        timeline.journal = this;
        saved = records;
        records.ofKind(TAG).forEach((id, record) -> {
            tags.restore(record).recordId = id;
            lastId = Math.max(lastId, id);
        });
        records.ofKind(CALL).keys().forEach(key -> lastId = Math.max(lastId, Long.parseLong(key.substring(1))));
    }

    /** Returns the numbers of the records of a formula's calls. */
    public List<Long> callIds(RunningFormula formula) {
        return formula.calls().stream().map(call -> idOf((Call) call)).toList();
    }

    public Inheritance inheritance(Collection<Long> callIds) {
        Inheritance starts = new Inheritance();
        callIds.forEach(id -> starts.add(keysById.computeIfAbsent(id, this::readCall)));
        return starts;
    }

    /** Calls are read only as their formulae come, since all of them at once would outweigh the running ones. */
    private Call.Key readCall(long id) {
        Decoder record = saved.take(CALL + Long.toString(id));
        Call.Key key = new Call.Key(new Call.Identity(record.text(), record.list(Decoder::text)), record.integer());
        unclaimed.put(key, new SavedCall(id, record));
        return key;
    }

    /** Makes a formula's first result date from when it last changed, and not from the restart. */
    public void resume(RunningFormula formula, long since) {
        ((Watch) formula).resume(since);
    }

    /** Lets go of the saved records. The calls that no formula took are deleted at the next save. */
    public void endRestore() {
        abandoned = Stream.of(
                        unclaimed.values().stream().map(call -> CALL + Long.toString(call.id())),
                        saved.ofKind(CALL).keys(),
                        saved.ofKind(Samples.CHUNK.charAt(0)).keys())
                .flatMap(keys -> keys)
                .toList();
        saved = new Records();
        keysById = new HashMap<>();
        unclaimed = new HashMap<>();
    }

    boolean hasSaved(Call.Key key) {
        return unclaimed.containsKey(key);
    }

    /** Gives a new call its saved state, if it has one. */
    void restore(Call call) {
        SavedCall record = unclaimed.remove(call.key);
        if (record != null) {
            call.recordId = record.id();
            // The call's own key is equal, and lets the copy go.
            keysById.put(record.id(), call.key);
            call.restore(record.state(), saved);
        }
    }

    void changed(Signal signal) {
        signal.unsaved = true;
        unsaved.add(signal);
        // While the store is down, devices that came and went must not pile up here.
        if (unsaved.size() > sweepAt) {
            unsaved.forEach(each -> each.unsaved = each.recordId != 0 || !each.isGone() || each.equals(signal));
            unsaved.removeIf(each -> !each.unsaved);
            sweepAt = Math.max(sweepAt, 2 * unsaved.size());
        }
    }

    public void write(Changes changes) {
        abandoned.forEach(changes::delete);
        abandoned = List.of();
        for (Signal signal : unsaved) {
            signal.unsaved = false;
            if (!signal.isGone()) {
                changes.put(keyOf(signal), signal.save(changes));
            } else if (signal.recordId != 0) {
                changes.delete(keyOf(signal));
                signal.deleteParts(changes);
                signal.recordId = 0;
            }
        }
        unsaved = new ArrayList<>();
    }

    private String keyOf(Signal signal) {
        return (signal instanceof Tag ? TAG : CALL) + Long.toString(idOf(signal));
    }

    private long idOf(Signal signal) {
        if (signal.recordId == 0) {
            signal.recordId = ++lastId;
        }
        return signal.recordId;
    }
}
