package org.tagformula.core.internal.engine;

import java.util.HashMap;
import java.util.Map;
import org.tagformula.core.TemporalCall;

/** When each of some calls started. With its identity, that is enough to find a call that is still running. */
public final class CallStarts {
    private final Map<Call.Identity, Long> starts = new HashMap<>();

    /** Notes a call. Of equal ones, the oldest knows the most. */
    public void add(TemporalCall call) {
        Call.Key key = ((Call) call).key;
        starts.merge(key.identity(), key.start(), Math::min);
    }

    long of(Call.Identity identity, long otherwise) {
        return starts.getOrDefault(identity, otherwise);
    }
}
