package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;

/** Writes the plan's entries and the instances that have changed as records, and starts them again from those. */
final class InstanceRecords {
    private static final char ENTRY = 'f';
    private static final char INSTANCE = 'i';

    private record SavedEntry(long id, PlanEntry.Saved content) {}

    private record SavedFormula(long since, List<Long> callIds) {}

    private final Journal journal;
    private final Map<String, SavedEntry> entries = new HashMap<>();
    private Set<Instance> unsaved = new LinkedHashSet<>();
    private List<Long> gone = new ArrayList<>();
    private @Nullable Plan unsavedPlan;
    private boolean saving;
    private long lastId;

    InstanceRecords(Journal journal) {
        this.journal = journal;
    }

    void changed(Instance instance) {
        if (saving && !(instance.entry instanceof PlanEntry.OfWatch) && !instance.stopped) {
            unsaved.add(instance);
        }
    }

    void stopped(Instance instance) {
        unsaved.remove(instance);
        if (instance.recordId != 0) {
            gone.add(instance.recordId);
        }
    }

    void follow(Plan plan) {
        unsavedPlan = plan;
    }

    void write(Changes changes) {
        if (unsavedPlan != null) {
            write(changes, PlanEntry.allOf(unsavedPlan));
            unsavedPlan = null;
        }
        gone.forEach(id -> changes.delete(INSTANCE + id.toString()));
        for (Instance instance : unsaved) {
            instance.recordId = instance.recordId != 0 ? instance.recordId : ++lastId;
            Encoder record = new Encoder()
                    .integer(Objects.requireNonNull(entries.get(instance.entry.key()))
                            .id());
            EventCodec.writeDevice(record, instance.device);
            record.list(
                    instance.running,
                    (same, live) -> same.integer(live.since()).list(journal.callIds(live), Encoder::integer));
            instance.save(record);
            changes.put(INSTANCE + Long.toString(instance.recordId), record);
        }
        gone = new ArrayList<>();
        unsaved = new LinkedHashSet<>();
        journal.write(changes);
    }

    private void write(Changes changes, Map<String, PlanEntry> planned) {
        Map.copyOf(entries).forEach((key, saved) -> {
            if (!planned.containsKey(key)) {
                entries.remove(key);
                changes.delete(ENTRY + Long.toString(saved.id()));
            }
        });
        planned.forEach((key, entry) -> {
            SavedEntry before = entries.get(key);
            PlanEntry.Saved content = entry.saved();
            if (before == null || !before.content().equals(content)) {
                long id = before == null ? ++lastId : before.id();
                entries.put(key, new SavedEntry(id, content));
                changes.put(ENTRY + Long.toString(id), write(new Encoder().text(key), content));
            }
        });
    }

    private static Encoder write(Encoder record, PlanEntry.Saved entry) {
        CompiledCondition.Lifecycle lifecycle = entry.lifecycle();
        record.list(entry.texts(), Encoder::text);
        if (entry.steps().isEmpty() && lifecycle.equals(CompiledCondition.Lifecycle.PLAIN)) {
            return record;
        }
        return record.list(entry.steps(), EventCodec::writeSeverity)
                .list(
                        lifecycle.timedSteps(),
                        (same, step) -> EventCodec.writeSeverity(same.integer(step.after()), step.to()))
                .integer(lifecycle.remindEvery())
                .flag(lifecycle.latch());
    }

    private static PlanEntry.Saved read(Decoder record) {
        List<String> texts = record.list(Decoder::text);
        if (!record.hasMore()) {
            return new PlanEntry.Saved(texts, List.of(), CompiledCondition.Lifecycle.PLAIN);
        }
        return new PlanEntry.Saved(
                texts,
                record.list(EventCodec::severity),
                new CompiledCondition.Lifecycle(
                        record.list(same -> new CompiledCondition.TimedStep(same.integer(), EventCodec.severity(same))),
                        record.integer(),
                        record.flag()));
    }

    /** Starts the instances as they were saved, so that the downtime passes under the formulae of that time. */
    void restore(Records records, Plan plan, FormulaCompiler compiler, DeviceInstances instances) {
        journal.open(records);
        Map<String, PlanEntry> planned = PlanEntry.allOf(plan);
        Map<Long, PlanEntry> byId = new HashMap<>();
        records.ofKind(ENTRY).forEach((id, record) -> {
            String key = record.text();
            PlanEntry.Saved content = read(record);
            PlanEntry entry = PlanEntry.asSaved(key, content, planned.get(key), compiler);
            if (!entry.key().equals(key) || entries.put(key, new SavedEntry(id, content)) != null) {
                throw new IllegalArgumentException("the record " + ENTRY + id + " does not fit its name");
            }
            byId.put(id, entry);
            instances.add(entry);
            lastId = Math.max(lastId, id);
        });
        instances.reindex();
        records.ofKind(INSTANCE).forEach((id, record) -> {
            PlanEntry entry = byId.get(record.integer());
            if (entry == null) {
                throw new IllegalArgumentException("the record of a formula is missing");
            }
            restore(entry, record, instances).recordId = id;
            lastId = Math.max(lastId, id);
        });
        journal.endRestore();
        saving = true;
    }

    private Instance restore(PlanEntry entry, Decoder record, DeviceInstances instances) {
        Map<String, String> device = EventCodec.device(record);
        List<SavedFormula> formulae =
                record.list(same -> new SavedFormula(same.integer(), same.list(Decoder::integer)));
        if (formulae.isEmpty() || !device.keySet().equals(entry.template().placeholders())) {
            throw new IllegalArgumentException("the record of a device does not fit its formula");
        }
        Inheritance calls = journal.inheritance(
                formulae.stream().flatMap(formula -> formula.callIds().stream()).toList());
        Instance instance = instances.resume(entry, device, calls);
        for (int i = 0; i < Math.min(formulae.size(), instance.running.size()); i++) {
            journal.resume(instance.running.get(i), formulae.get(i).since());
        }
        instance.restore(record);
        return instance;
    }
}
