package org.tagformula.drools;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.TemporalCall;

/** The state of one {@code maxChange} call. These facts are in working memory when some rule matches the type. */
public final class ChangeWindow extends CallFact {
    private @Nullable Double lowest;
    private @Nullable Double highest;
    private @Nullable Double change;

    ChangeWindow(String text, Map<String, String> device, TemporalCall call) {
        super(text, device, call);
    }

    @Override
    List<String> copy(TemporalCall call) {
        List<String> changed = new ArrayList<>();
        if (!Objects.equals(lowest, call.lowest())) {
            changed.add("lowest");
        }
        if (!Objects.equals(highest, call.highest())) {
            changed.add("highest");
        }
        if (!Objects.equals(change, call.value())) {
            changed.add("change");
        }
        lowest = call.lowest();
        highest = call.highest();
        change = (Double) call.value();
        return changed;
    }

    /** Returns the lowest value in the window, or null if it has none. */
    public @Nullable Double getLowest() {
        return lowest;
    }

    /** Returns the highest value in the window, or null if it has none. */
    public @Nullable Double getHighest() {
        return highest;
    }

    /** Returns the call's result: the highest minus the lowest. */
    public @Nullable Double getChange() {
        return change;
    }
}
