package org.tagformula.drools;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A way in for readings that wait elsewhere while the session is down, as at a message broker. With a state store it loses
 * none and repeats none: {@link #add} a message's readings, {@link #remember} that you have, {@link #commit}, and
 * acknowledge the message after {@link #awaitSaved}.
 *
 * <p>If the session was built to {@linkplain SessionBuilder#catchUp catch up} with it, what it commits before {@link #caughtUp} is
 * the backlog of the downtime. Stamped readings then apply at their stamps, and the others are spread over the downtime in order.
 *
 * <p>It is for one thread at a time. Only the plugin implements this interface.
 */
public interface ReadingSource extends SourceNotes {
    /**
     * Adds readings that apply together to the next commit.
     *
     * @param time their stamp, or null for none
     * @throws IllegalArgumentException as {@link FormulaSession#accept(Instant, Map)} does; none of these is then added
     */
    void add(@Nullable Instant time, Map<String, ?> readings);

    /**
     * Gives the session the readings and notes since the last commit. A save has all of them or none.
     *
     * @throws IllegalStateException if the session is closed or full; they then wait for the next commit
     */
    void commit();

    /**
     * Waits until all commits are durable, and returns false if the time runs out. With no store, or while it is failing,
     * it returns true, since a source that stopped for that would blind the session.
     */
    boolean awaitSaved(Duration timeout);

    /** Returns when the downtime began, while time is held back for this source, and otherwise null. */
    @Nullable
    Instant behindSince();

    /** Says that the backlog has been committed. Time runs on once every source has said so. */
    void caughtUp();
}
