package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.drools.FormulaStatus.Countdown;
import org.tagformula.drools.SessionTag.Reader.Kind;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** Copies the state of every instance, a slice at a time and with no explanation. It changes nothing. */
public final class Survey {
    private static final int SLICE = 1_000;

    /** A condition, a computed tag, or a formula of the rules, which is named by its text. */
    public record Entry(
            Kind kind,
            String name,
            String formula,
            @Nullable String clearWhen,
            @Nullable Severity severity,
            List<Device> devices) {}

    /** One instance, with the value of its first formula and the countdown that ends first. */
    public record Device(
            Map<String, String> device,
            @Nullable Object value,
            boolean raised,
            @Nullable Countdown pending,
            @Nullable Instant shelvedUntil,
            @Nullable String error) {}

    private record Unread(Entry entry, Iterator<Instance> instances) {}

    private final List<Entry> entries = new ArrayList<>();
    private final Deque<Unread> unread = new ArrayDeque<>();

    Survey(Collection<InstanceTable> tables) {
        for (InstanceTable table : tables) {
            if (!(table.entry instanceof PlanEntry.OfWatch)) {
                Entry entry = entryOf(table.entry);
                entries.add(entry);
                unread.add(new Unread(entry, new ArrayList<>(table.all()).iterator()));
            }
        }
    }

    private static Entry entryOf(PlanEntry planned) {
        String formula = planned.template().formula().text();
        if (planned instanceof PlanEntry.OfCondition of) {
            FormulaTemplate clearWhen = of.condition().clearWhen();
            return new Entry(
                    Kind.CONDITION,
                    of.condition().name(),
                    formula,
                    clearWhen == null ? null : clearWhen.formula().text(),
                    of.condition().severity(),
                    new ArrayList<>());
        }
        return planned instanceof PlanEntry.OfTag tag
                ? new Entry(Kind.COMPUTED_TAG, tag.definition().spelling(), formula, null, null, new ArrayList<>())
                : new Entry(Kind.RULE, formula, formula, null, null, new ArrayList<>());
    }

    /** Reads the next slice, and returns whether there is more. */
    public boolean advance() {
        for (int read = 0; read < SLICE && !unread.isEmpty(); read++) {
            Unread next = unread.getFirst();
            if (!next.instances().hasNext()) {
                unread.removeFirst();
                continue;
            }
            Instance instance = next.instances().next();
            if (!instance.stopped) {
                next.entry().devices().add(deviceOf(instance));
            }
        }
        return !unread.isEmpty();
    }

    private static Device deviceOf(Instance instance) {
        Countdown first = null;
        String error = instance.trouble();
        for (RunningFormula live : instance.running) {
            for (Countdown pending : StatusSnapshot.pendingOf(live)) {
                first = first == null || pending.dueAt().isBefore(first.dueAt()) ? pending : first;
            }
        }
        Object value = instance.running.get(0).value();
        return instance instanceof Alarm alarm
                ? new Device(instance.device, value, alarm.isRaised(), first, alarm.shelvedUntil, error)
                : new Device(instance.device, value, false, first, null, error);
    }

    public List<Entry> entries() {
        return entries;
    }
}
