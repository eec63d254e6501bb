package org.tagformula.drools.state;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.internal.outlet.store.DirectoryStore;
import org.tagformula.drools.internal.outlet.store.JdbcStore;

/**
 * Keeps one session's records. A key is at most 64 lower-case ASCII letters and digits, with at least one digit. Its
 * bytes are never empty, and carry their own version and checksum. A session calls its store from one thread at a time,
 * and closes it, also when it fails to start. Methods added in later releases will have defaults.
 */
public interface StateStore extends AutoCloseable {
    /** Returns a store in a directory, which it makes if need be and locks against a second process. */
    static StateStore directory(Path directory) {
        return new DirectoryStore(directory);
    }

    /**
     * Returns a store in the table {@code tagformula_state}, which it makes if need be. The session that loaded last
     * owns the state: an earlier one can no longer save, unless the later one closes without having saved.
     * Its transactions are its own, and never part of a caller's.
     *
     * @param name tells this session's rows from those of others in the same table; at most 100 characters
     */
    static StateStore jdbc(DataSource dataSource, String name) {
        return new JdbcStore(dataSource, name);
    }

    /**
     * Hands over every record. It is called once, first. If the consumer throws, the store must stay as it was.
     *
     * @throws IOException with a message fit for users, if the store is in use, damaged or out of reach
     */
    void load(BiConsumer<String, byte[]> records) throws IOException;

    /**
     * Applies all of the changes or none, and returns once they would survive a crash. After a failure it is called
     * again with the same changes, so it may fail when it cannot tell whether they were applied.
     *
     * @param changes for each key its new bytes, or null to delete it
     */
    void save(Map<String, byte @Nullable []> changes) throws IOException;

    @Override
    default void close() throws IOException {}
}
