package org.tagformula.drools.history;

import java.time.Instant;
import java.util.Map;
import org.tagformula.drools.internal.outlet.store.HistorySearch;

/**
 * Chooses entries of the history. It is immutable: each setting returns a copy. Only these methods make one.
 *
 * <pre>{@code
 * session.history(HistoryQuery.latest(100).withCondition("hot").withDevice(Map.of("pump", "P1")))
 * }</pre>
 */
public interface HistoryQuery {
    /** Chooses the latest entries, up to a number of them. */
    static HistoryQuery latest(int most) {
        return HistorySearch.latest(most);
    }

    /** Leaves out what happened before a time. */
    HistoryQuery withFrom(Instant time);

    /** Leaves out what happened after a time. */
    HistoryQuery withTo(Instant time);

    /** Keeps one condition's entries. */
    HistoryQuery withCondition(String name);

    /** Keeps the entries of every device that has these placeholder values. */
    HistoryQuery withDevice(Map<String, String> values);

    /** Gives the next page: the entries before the one with this {@linkplain HistoryEntry#number number}. */
    HistoryQuery withBefore(long number);
}
