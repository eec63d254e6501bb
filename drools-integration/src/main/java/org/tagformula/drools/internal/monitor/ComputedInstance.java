package org.tagformula.drools.internal.monitor;

import java.util.Map;
import java.util.stream.Stream;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** One computed tag's running formula. An edit does not change it, but stops it and starts another. */
final class ComputedInstance extends Instance {
    final String tag;

    ComputedInstance(Context context, PlanEntry.OfTag entry, Map<String, String> device) {
        super(context, entry, device);
        this.tag = entry.definition().name().fill(device);
    }

    @Override
    RunningFormula start(FormulaTemplate formula, Inheritance inheritance) {
        RunningFormula started =
                context.engine().compute(tag, formula.formula(), formula.tagNames(device), inheritance, this);
        context.computed().running.put(tag, this);
        return started;
    }

    @Override
    void stop(NotificationEvent.Reason reason) {
        context.computed().running.remove(tag);
        context.engine().stopComputing(tag);
    }

    @Override
    void changed() {}

    @Override
    void save(Encoder record) {}

    @Override
    void restore(Decoder record) {}

    @Override
    String describe() {
        return "computed tag " + Excerpts.quoted(tag);
    }

    @Override
    Stream<FormulaStatus> status() {
        return running.stream().map(live -> StatusSnapshot.of(live, null, tag, device, null));
    }
}
