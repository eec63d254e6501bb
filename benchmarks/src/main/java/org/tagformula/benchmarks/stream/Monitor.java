package org.tagformula.benchmarks.stream;

import java.io.IOException;

/** A contender that watches the stream, and reports to {@link Alarms}. */
public interface Monitor extends AutoCloseable {
    /** Moves to a second, takes its readings, and reports all that changes in it. */
    void accept(long second, Recording.Batch readings);

    @Override
    default void close() throws IOException {}
}
