package org.tagformula.drools.internal.monitor;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** Which tags are computed now, which of those run, and the values of them all. */
final class ComputedValues {
    final Map<String, ComputedInstance> running = new LinkedHashMap<>();
    ComputedTags definitions = new ComputedTags();

    private final Engine engine;
    private final Limits limits;

    ComputedValues(Engine engine, Limits limits) {
        this.engine = engine;
        this.limits = limits;
    }

    boolean areDefined() {
        return !definitions.all().isEmpty();
    }

    /** Returns whether a tag is computed. One that has been read is not, which is quicker to find out. */
    boolean isComputed(String tag) {
        return areDefined() && !engine.isRead(tag) && definitions.find(tag) != null;
    }

    /** Returns any tag's value. A computed tag that does not run is worked out apart, as if it had started now. */
    @Nullable
    Object value(String tag) {
        if (running.containsKey(tag) || !isComputed(tag)) {
            return engine.value(tag);
        }
        Engine apart = new Engine(engine.now(), TagDeclarations.NONE, limits);
        try {
            definitions.from(tag, ComputedTags.Bound::inputs).forEach(each -> copy(each, apart));
        } catch (IllegalStateException e) {
            // It depends on itself, which a fault says as soon as a formula needs it.
            return null;
        }
        apart.settle();
        return apart.value(tag);
    }

    private void copy(String tag, Engine apart) {
        ComputedTags.Bound computed = running.containsKey(tag) ? null : definitions.find(tag);
        if (computed == null) {
            apart.setChecked(engine.now(), tag, engine.value(tag));
        } else {
            FormulaTemplate formula = computed.definition().template();
            apart.compute(tag, formula.formula(), formula.tagNames(computed.device()), Inheritance.none(), live -> {});
        }
    }
}
