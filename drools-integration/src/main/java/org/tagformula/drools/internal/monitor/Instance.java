package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** A formula, condition or computed tag running for one device. */
abstract class Instance implements RunningFormula.Listener {
    /** What all of a monitor's instances share. */
    record Context(
            Engine engine,
            ComputedValues computed,
            FactAccess access,
            Effects effects,
            Notifications notifications,
            InstanceRecords records,
            Consumer<Input> queue) {}

    final Context context;
    final Map<String, String> device;
    PlanEntry entry;
    List<RunningFormula> running = List.of();
    /** The number of its saved record, or 0 if it has none. */
    long recordId;

    boolean stopped;
    private boolean troubled;

    Instance(Context context, PlanEntry entry, Map<String, String> device) {
        this.context = context;
        this.entry = entry;
        this.device = device;
    }

    static Instance of(Context context, PlanEntry entry, Map<String, String> device) {
        if (entry instanceof PlanEntry.OfTag tag) {
            return new ComputedInstance(context, tag, device);
        }
        return entry instanceof PlanEntry.OfCondition
                ? new Alarm(context, entry, device)
                : new FormulaInstance(context, entry, device);
    }

    /** Called after any change in one of its formulae. */
    abstract void changed();

    /** Takes back what it has published. Its formulae are removed afterwards. */
    abstract void stop(NotificationEvent.Reason reason);

    /** Names it in a message. */
    abstract String describe();

    abstract Stream<FormulaStatus> status();

    /** Adds to its record whatever does not follow from its formulae. */
    abstract void save(Encoder record);

    abstract void restore(Decoder record);

    final void saveLater() {
        context.records().changed(this);
    }

    /** Returns the tags that its formulae read. */
    final List<String> tags() {
        return entry.formulae().stream()
                .flatMap(formula -> formula.tagsOf(device).stream())
                .toList();
    }

    RunningFormula start(FormulaTemplate formula, Inheritance inheritance) {
        return context.engine().add(formula.formula(), formula.tagNames(device), inheritance, this);
    }

    /** Takes a new definition, and returns the formulae that it no longer needs. */
    List<RunningFormula> define(PlanEntry definition, Inheritance inheritance) {
        List<RunningFormula> replaced = List.of();
        if (running.isEmpty() || !definition.runsLike(entry)) {
            replaced = running;
            List<RunningFormula> started = new ArrayList<>();
            try {
                definition.formulae().forEach(formula -> started.add(start(formula, inheritance)));
            } catch (IllegalStateException e) {
                started.forEach(RunningFormula::remove);
                throw e;
            }
            running = List.copyOf(started);
            saveLater();
        }
        entry = definition;
        return replaced;
    }

    @Override
    public final void resultChanged(RunningFormula formula) {
        // A restored result is saved already, and saving them all again could need more memory than running them.
        if (!context.effects().step.restored) {
            saveLater();
        }
        statusChanged(formula);
    }

    @Override
    public final void statusChanged(RunningFormula formula) {
        String trouble = trouble();
        if (trouble != null && !troubled) {
            report(trouble);
        }
        troubled = trouble != null;
        changed();
    }

    /** Returns the first error or warning of its formulae. */
    final @Nullable String trouble() {
        String trouble = null;
        for (RunningFormula each : running) {
            trouble = trouble != null ? trouble : each.error() != null ? each.error() : each.warning();
        }
        return trouble;
    }

    final void report(String cause) {
        context.effects().step.faults.add(describe() + (device.isEmpty() ? "" : " for " + device) + ": " + cause);
    }
}
