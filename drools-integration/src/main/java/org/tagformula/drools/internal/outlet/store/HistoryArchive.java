package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;
import java.util.List;
import org.tagformula.drools.internal.monitor.Happening;

/** Where the history is kept beside a store's state. One thread changes it, and any may search it meanwhile. */
public interface HistoryArchive {
    /** A store that has one. */
    interface Source {
        HistoryArchive history();

        /** Returns whether another process may have the state until this one first saves. */
        boolean isShared();
    }

    /** Durably adds entries, given by rising number, but for those that are no later than the last that it has. */
    void append(List<Happening> entries) throws IOException;

    /** Returns the entries that match, the latest first. */
    List<Happening> find(HistorySearch search) throws IOException;

    /** Frees the room of entries from before a time. Some may stay for a day longer. */
    void expire(long time) throws IOException;
}
