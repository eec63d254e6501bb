package org.tagformula.core;

import java.util.Collection;
import java.util.List;
import org.tagformula.core.internal.engine.CallStarts;

/**
 * The temporal calls of formulae that are about to be replaced. A formula added with it carries on with the state of
 * each equal call, however that was spelled. Add the new formulae first, and then remove the old.
 */
public interface Inheritance {
    /** Returns the inheritance with which every call starts afresh. */
    static Inheritance none() {
        return from(List.of());
    }

    /** Gathers the calls of running formulae. */
    static Inheritance from(Collection<LiveFormula> predecessors) {
        return new CallStarts(predecessors);
    }
}
