package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;
import java.util.Map;
import java.util.Set;

/** A store that gives records back while its session runs, so that they need not stay in memory. */
public interface Rereadable {
    /** Returns those of the records that exist. Any thread may call it after the load, during a save too. */
    Map<String, byte[]> read(Set<String> keys) throws IOException;
}
