package org.tagformula.drools.internal.monitor;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.Formula;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.drl.FactKind;

/** A rule's formula or a watched one, running for one device. */
final class FormulaInstance extends Instance {
    private @Nullable Formula fact;
    private boolean inMemory;
    private boolean warnedOfType;
    private boolean restored;

    FormulaInstance(Context context, PlanEntry entry, Map<String, String> device) {
        super(context, entry, device);
    }

    @Override
    List<RunningFormula> define(PlanEntry definition, Inheritance inheritance) {
        List<RunningFormula> replaced = super.define(definition, inheritance);
        if (fact != null) {
            place(fact);
        }
        return replaced;
    }

    @Override
    void changed() {
        RunningFormula live = running.get(0);
        Formula result = fact != null ? fact : context.access().newFormula().make(live, device, restored);
        List<String> properties = fact == null
                ? List.of("value")
                : context.access().refreshFormula().apply(result, live);
        fact = result;
        if (inMemory) {
            // Drools re-examines a pattern only for the properties that it names, though a later part may use the whole
            // fact.
            if (properties.contains("value")
                    && entry instanceof PlanEntry.OfRules rules
                    && !rules.named().rulesOnName().isEmpty()) {
                properties.add("text");
            }
            context.effects().update(result, properties);
        }
        place(result);
        if (entry instanceof PlanEntry.OfWatch watch && properties.contains("value")) {
            context.effects().step.watchCalls.add(() -> watch.listener().accept(result));
        }
        warnIfNeverTrue(result);
    }

    /** A formula that only a temporal fact's pattern names has no fact of its own. */
    private void place(Formula result) {
        boolean wanted = entry instanceof PlanEntry.OfRules rules
                && rules.named().kinds().contains(FactKind.FORMULA);
        if (wanted && !inMemory) {
            context.effects().insert(result);
        } else if (inMemory && !wanted) {
            context.effects().delete(result);
        }
        inMemory = wanted;
    }

    private void warnIfNeverTrue(Formula result) {
        Object value = result.getValue();
        if (!warnedOfType
                && value != null
                && !(value instanceof Boolean)
                && entry instanceof PlanEntry.OfRules rules
                && !rules.named().rulesOnTruth().isEmpty()) {
            warnedOfType = true;
            report("a rule waits for it to hold, but its result is " + Values.toLiteral(value) + ", not a boolean");
        }
    }

    @Override
    void save(Encoder record) {}

    @Override
    void restore(Decoder record) {
        restored = true;
    }

    @Override
    void stop(NotificationEvent.Reason reason) {
        if (fact != null && inMemory) {
            context.effects().delete(fact);
        }
    }

    @Override
    String describe() {
        return "formula " + entry.template().formula();
    }

    @Override
    Stream<FormulaStatus> status() {
        return running.stream().map(live -> StatusSnapshot.of(live, null, null, device, null));
    }
}
