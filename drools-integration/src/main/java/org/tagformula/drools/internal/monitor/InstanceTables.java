package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.internal.plan.PlanEntry;

/** The table of each entry that runs, and the starting and stopping of one instance, within the limits. */
final class InstanceTables {
    /** By the entry's key, in the plan's order. */
    Map<String, InstanceTable> byKey = new LinkedHashMap<>();

    StartListener onStart = (engine, entry, device) -> {};

    private final Instance.Context context;
    private final CallFacts callFacts;
    private final Limits limits;
    // The instances that have a device. Computed tags are counted apart.
    private long count;
    private long computedCount;

    InstanceTables(Instance.Context context, CallFacts callFacts, Limits limits) {
        this.context = context;
        this.callFacts = callFacts;
        this.limits = limits;
    }

    InstanceTable of(PlanEntry entry) {
        return Objects.requireNonNull(byKey.get(entry.key()));
    }

    Collection<InstanceTable> all() {
        return byKey.values();
    }

    Stream<Instance> instances() {
        return all().stream().flatMap(table -> table.all().stream());
    }

    /** Starts an instance, or reports why it cannot and returns null. */
    @Nullable
    Instance launch(InstanceTable table, Map<String, String> device, Inheritance inheritance) {
        return launch(table, device, inheritance, false);
    }

    private @Nullable Instance launch(
            InstanceTable table, Map<String, String> device, Inheritance inheritance, boolean isSaved) {
        Instance instance = Instance.of(context, table.entry, device);
        // No formula may run without a computed tag that it reads, so the limit only stops the others.
        long others = !(instance instanceof ComputedInstance computed)
                ? count
                : context.engine().hasReaders(computed.tag) || isSaved ? 0 : computedCount;
        if (!device.isEmpty() && others >= limits.get(Limit.MAX_DEVICE_INSTANCES)) {
            instance.report("it is not watched, as that would exceed "
                    + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES));
            return null;
        }
        try {
            instance.define(table.entry, inheritance);
        } catch (IllegalStateException e) {
            instance.report("it is not watched: " + e.getMessage());
            return null;
        }
        table.add(instance);
        count(instance, 1);
        callFacts.add(instance);
        onStart.started(context.engine(), table.entry, device);
        return instance;
    }

    private void count(Instance instance, int change) {
        int counted = instance.device.isEmpty() ? 0 : change;
        if (instance instanceof ComputedInstance) {
            computedCount += counted;
        } else {
            count += counted;
        }
    }

    /** Stops some of a table's instances, and returns their formulae for the caller to remove. */
    List<RunningFormula> stop(InstanceTable table, List<Instance> chosen, Reason reason) {
        List<RunningFormula> outgoing = new ArrayList<>();
        for (Instance instance : chosen) {
            table.remove(instance);
            instance.stop(reason);
            instance.stopped = true;
            context.records().stopped(instance);
            callFacts.remove(instance);
            count(instance, -1);
            outgoing.addAll(instance.running);
        }
        return outgoing;
    }

    /** Starts a saved instance. */
    Instance resume(PlanEntry entry, Map<String, String> device, Inheritance calls) {
        if (of(entry).get(device) != null) {
            throw new IllegalArgumentException("two records are of the same formula and device");
        }
        Instance instance = launch(of(entry), device, calls, true);
        if (instance == null) {
            throw new IllegalArgumentException(
                    "it holds more than " + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES) + " or "
                            + LimitChecks.describe(limits, Limit.MAX_TAGS) + " allow");
        }
        return instance;
    }
}
