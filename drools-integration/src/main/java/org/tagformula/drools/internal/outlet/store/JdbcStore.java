package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.state.StateStore;

/** One row for each record, and one transaction for each save, in SQL that every common database takes. */
public final class JdbcStore implements StateStore, Rereadable, HistoryArchive.Source {
    private static final int TIMEOUT_SECONDS = 30;
    private static final int BATCH = 1_000;
    private static final int LONGEST_NAME = 100;

    /**
     * The key of the row that lists the stores which know the present state: the last to save, and those that have loaded
     * since and not closed. Only the last of them may save. Every transaction locks this row first.
     */
    private static final String OWNER = "owner";

    private static final String WHERE = " WHERE session_name = ? AND record_key ";
    private static final String INSERT =
            "INSERT INTO tagformula_state (session_name, record_key, record_value) VALUES (?, ?, ?)";

    private final Database database;
    private final String name;
    private final String id = UUID.randomUUID().toString();
    /** Whether this store may be keeping out an earlier one that could still go on. */
    private boolean mayHandBack;

    public JdbcStore(DataSource dataSource, String name) {
        if (name.isBlank() || name.length() > LONGEST_NAME) {
            throw new IllegalArgumentException("a JDBC store's name has 1 to " + LONGEST_NAME + " characters, not "
                    + (name.isBlank() ? 0 : name.length()));
        }
        this.database = new Database(dataSource, TIMEOUT_SECONDS);
        this.name = name;
    }

    @Override
    public void load(BiConsumer<String, byte[]> records) throws IOException {
        database.transact(connection -> {
            Database.ensure(connection, this::readOwners, this::createTable);
            Database.ensure(connection, this::lockOwners, this::insertOwnerRow);
            List<String> owners = lockOwners(connection);
            owners.add(id);
            writeOwners(connection, owners);
            select(connection, List.of(), records);
            mayHandBack = true;
        });
    }

    /** It locks no row, so it neither waits for a save nor holds one up. */
    @Override
    public Map<String, byte[]> read(Set<String> keys) throws IOException {
        List<String> all = List.copyOf(keys);
        Map<String, byte[]> found = new HashMap<>();
        database.transact(connection -> {
            for (int first = 0; first < all.size(); first += BATCH) {
                select(connection, all.subList(first, Math.min(all.size(), first + BATCH)), found::put);
            }
        });
        return found;
    }

    @Override
    public boolean isShared() {
        return true;
    }

    @Override
    public HistoryArchive history() {
        return new JdbcHistory(database, name);
    }

    /** Hands over the records of some keys, or with no keys all of them. */
    private void select(Connection connection, List<String> keys, BiConsumer<String, byte[]> records)
            throws SQLException {
        String chosen = keys.isEmpty() ? "" : " AND record_key IN (?" + ", ?".repeat(keys.size() - 1) + ")";
        try (PreparedStatement select = prepare(
                connection, "SELECT record_key, record_value FROM tagformula_state" + WHERE + "<> ?" + chosen)) {
            for (int i = 0; i < keys.size(); i++) {
                select.setString(3 + i, keys.get(i));
            }
            select.setFetchSize(BATCH);
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    records.accept(rows.getString(1), rows.getBytes(2));
                }
            }
        }
    }

    @Override
    public void save(Map<String, byte @Nullable []> changes) throws IOException {
        database.transact(connection -> {
            List<String> owners = lockOwners(connection);
            if (!owners.get(owners.size() - 1).equals(id)) {
                throw new UncheckedIOException(new TakenOverException());
            }
            if (owners.size() > 1) {
                writeOwners(connection, List.of(id));
            }
            List<Map.Entry<String, byte @Nullable []>> all = new ArrayList<>(changes.entrySet());
            for (int first = 0; first < all.size(); first += BATCH) {
                replace(connection, all.subList(first, Math.min(all.size(), first + BATCH)));
            }
        });
        mayHandBack = false;
    }

    /** A session that failed to start has changed nothing, so the one that it kept out can go on. */
    @Override
    public void close() throws IOException {
        if (mayHandBack) {
            mayHandBack = false;
            database.transact(connection -> {
                List<String> owners = lockOwners(connection);
                if (owners.size() > 1 && owners.remove(id)) {
                    writeOwners(connection, owners);
                }
            });
        }
    }

    private void replace(Connection connection, List<Map.Entry<String, byte @Nullable []>> changes)
            throws SQLException {
        try (PreparedStatement delete = prepare(connection, "DELETE FROM tagformula_state" + WHERE + "= ?");
                PreparedStatement insert = prepare(connection, INSERT)) {
            for (Map.Entry<String, byte @Nullable []> change : changes) {
                delete.setString(1, name);
                delete.setString(2, change.getKey());
                delete.addBatch();
                if (change.getValue() != null) {
                    insert.setString(1, name);
                    insert.setString(2, change.getKey());
                    insert.setBytes(3, change.getValue());
                    insert.addBatch();
                }
            }
            delete.executeBatch();
            insert.executeBatch();
        }
    }

    private List<String> lockOwners(Connection connection) throws SQLException {
        try (PreparedStatement lock =
                prepare(connection, "UPDATE tagformula_state SET record_value = record_value" + WHERE + "= ?")) {
            lock.executeUpdate();
        }
        List<String> owners = readOwners(connection);
        if (owners.isEmpty()) {
            throw new SQLException("its rows have been deleted");
        }
        return owners;
    }

    private List<String> readOwners(Connection connection) throws SQLException {
        try (PreparedStatement select =
                        prepare(connection, "SELECT session_name, record_value FROM tagformula_state" + WHERE + "= ?");
                ResultSet row = select.executeQuery()) {
            if (!row.next()) {
                return List.of();
            }
            // Many collations ignore case, accents and trailing spaces.
            String found = row.getString(1);
            if (!found.equals(name)) {
                throw new IllegalArgumentException(
                        "the database cannot tell this name from \"" + found + "\", which is in use");
            }
            return new ArrayList<>(List.of(new String(row.getBytes(2), StandardCharsets.US_ASCII).split(" ", -1)));
        }
    }

    private void writeOwners(Connection connection, List<String> owners) throws SQLException {
        try (PreparedStatement update = database.timed(
                connection.prepareStatement("UPDATE tagformula_state SET record_value = ?" + WHERE + "= ?"))) {
            update.setBytes(1, String.join(" ", owners).getBytes(StandardCharsets.US_ASCII));
            update.setString(2, name);
            update.setString(3, OWNER);
            update.executeUpdate();
        }
    }

    private void insertOwnerRow(Connection connection) throws SQLException {
        try (PreparedStatement insert = prepare(connection, INSERT)) {
            insert.setBytes(3, "nobody".getBytes(StandardCharsets.US_ASCII));
            insert.executeUpdate();
        }
    }

    private void createTable(Connection connection) throws SQLException {
        Dialect dialect = Dialect.of(connection);
        database.execute(connection, """
                CREATE TABLE tagformula_state (session_name %1$s(100) NOT NULL, record_key %1$s(64) NOT NULL, \
                record_value %2$s NOT NULL, PRIMARY KEY (session_name, record_key))%3$s""".formatted(dialect.text(), dialect.bytes(), dialect.tableEnd()));
    }

    /** Prepares a statement whose first parameters are the name and a key, which starts as the owner's. */
    private PreparedStatement prepare(Connection connection, String sql) throws SQLException {
        PreparedStatement statement = database.timed(connection.prepareStatement(sql));
        statement.setString(1, name);
        statement.setString(2, OWNER);
        return statement;
    }

    @Override
    public String toString() {
        return "the table tagformula_state, as \"" + name + "\"";
    }
}
