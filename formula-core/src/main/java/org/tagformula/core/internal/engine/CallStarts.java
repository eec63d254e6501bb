package org.tagformula.core.internal.engine;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.tagformula.core.Inheritance;
import org.tagformula.core.LiveFormula;

/** When each of some calls started. With its identity, that is enough to find a call that is running or saved. */
public final class CallStarts implements Inheritance {
    private final Map<Call.Identity, Long> starts = new HashMap<>();

    public CallStarts(Collection<LiveFormula> formulae) {
        formulae.forEach(formula -> formula.calls().forEach(call -> add(((Call) call).key)));
    }

    /** Notes a call. Of equal ones, the oldest knows the most. */
    void add(Call.Key key) {
        starts.merge(key.identity(), key.start(), Math::min);
    }

    long of(Call.Identity identity, long otherwise) {
        return starts.getOrDefault(identity, otherwise);
    }
}
