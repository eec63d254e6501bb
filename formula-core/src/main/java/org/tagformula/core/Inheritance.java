package org.tagformula.core;

import java.util.Collection;
import java.util.List;
import org.tagformula.core.internal.engine.CallStarts;

/**
 * The temporal calls of formulae that are about to be replaced. A formula added with it carries on with the state of
 * each equal call, however that was spelled. Add the new formulae first, and then remove the old.
 */
public final class Inheritance {
    /** Every call starts afresh. */
    public static final Inheritance NONE = from(List.of());

    final CallStarts starts;

    private Inheritance(CallStarts starts) {
        this.starts = starts;
    }

    /** Gathers the calls of running formulae. */
    public static Inheritance from(Collection<LiveFormula> predecessors) {
        CallStarts starts = new CallStarts();
        predecessors.forEach(formula -> formula.calls().forEach(starts::add));
        return new Inheritance(starts);
    }
}
