package org.tagformula.drools.state;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One row for each record, and one transaction for each save, in SQL that every common database takes. */
final class JdbcStore implements StateStore {
    private static final int TIMEOUT_SECONDS = 30;
    private static final int BATCH = 1_000;

    /** The key of the row that says who loaded last. Every save locks it, so a takeover waits for a save under way. */
    private static final String OWNER = "owner";

    private static final String WHERE = " WHERE session_name = ? AND record_key ";
    private static final String INSERT =
            "INSERT INTO tagformula_state (session_name, record_key, record_value) VALUES (?, ?, ?)";

    @FunctionalInterface
    private interface Work {
        void run(Connection connection) throws SQLException;
    }

    private final DataSource dataSource;
    private final String name;
    private final byte[] identity = UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII);

    JdbcStore(DataSource dataSource, String name) {
        if (name.isBlank() || name.length() > 100) {
            throw new IllegalArgumentException("a JDBC store's name has 1 to 100 characters, not "
                    + name.strip().length());
        }
        this.dataSource = dataSource;
        this.name = name;
    }

    @Override
    public void load(BiConsumer<String, byte[]> records) throws IOException {
        ensure(this::owner, JdbcStore::createTable);
        ensure(this::requireOwnerRow, this::insertOwnerRow);
        transact(connection -> {
            try (PreparedStatement claim = connection.prepareStatement(
                            "UPDATE tagformula_state SET record_value = ?" + WHERE + "= ?");
                    PreparedStatement select = prepare(
                            connection,
                            "SELECT record_key, record_value FROM tagformula_state" + WHERE + "<> ?",
                            OWNER)) {
                claim.setQueryTimeout(TIMEOUT_SECONDS);
                claim.setBytes(1, identity);
                claim.setString(2, name);
                claim.setString(3, OWNER);
                claim.executeUpdate();
                select.setFetchSize(BATCH);
                try (ResultSet rows = select.executeQuery()) {
                    while (rows.next()) {
                        records.accept(rows.getString(1), rows.getBytes(2));
                    }
                }
            }
        });
    }

    private byte @Nullable [] owner(Connection connection) throws SQLException {
        try (PreparedStatement select =
                        prepare(connection, "SELECT record_value FROM tagformula_state" + WHERE + "= ?", OWNER);
                ResultSet row = select.executeQuery()) {
            return row.next() ? row.getBytes(1) : null;
        }
    }

    private byte[] requireOwnerRow(Connection connection) throws SQLException {
        byte[] owner = owner(connection);
        if (owner == null) {
            throw new SQLException("its rows have been deleted");
        }
        return owner;
    }

    private void insertOwnerRow(Connection connection) throws SQLException {
        try (PreparedStatement insert = prepare(connection, INSERT, OWNER)) {
            insert.setBytes(3, new byte[1]);
            insert.executeUpdate();
        }
    }

    /** Makes something unless a probe finds it. */
    private void ensure(Work probe, Work make) throws IOException {
        try {
            transact(probe);
        } catch (IOException absent) {
            try {
                transact(make);
            } catch (IOException failure) {
                // Another process may have just made it.
                try {
                    transact(probe);
                } catch (IOException stillAbsent) {
                    throw failure;
                }
            }
        }
    }

    private static void createTable(Connection connection) throws SQLException {
        String bytes = switch (connection.getMetaData().getDatabaseProductName()) {
            case "PostgreSQL" -> "BYTEA";
            case "MySQL", "MariaDB" -> "LONGBLOB";
            case "Microsoft SQL Server" -> "VARBINARY(MAX)";
            default -> "BLOB";
        };
        try (Statement create = connection.createStatement()) {
            create.executeUpdate(
                    "CREATE TABLE tagformula_state (session_name VARCHAR(100) NOT NULL, record_key VARCHAR(64) NOT NULL,"
                            + " record_value " + bytes + " NOT NULL, PRIMARY KEY (session_name, record_key))");
        }
    }

    @Override
    public void save(Map<String, byte @Nullable []> changes) throws IOException {
        transact(connection -> {
            try (PreparedStatement own = prepare(
                            connection,
                            "UPDATE tagformula_state SET session_name = session_name" + WHERE + "= ?",
                            OWNER);
                    PreparedStatement delete = prepare(connection, "DELETE FROM tagformula_state" + WHERE + "= ?", "");
                    PreparedStatement insert = prepare(connection, INSERT, "")) {
                own.executeUpdate();
                if (!Arrays.equals(requireOwnerRow(connection), identity)) {
                    throw new SQLException("another session has taken this state over");
                }
                int count = 0;
                for (Map.Entry<String, byte @Nullable []> change : changes.entrySet()) {
                    delete.setString(1, name);
                    delete.setString(2, change.getKey());
                    delete.addBatch();
                    if (change.getValue() != null) {
                        insert.setString(1, name);
                        insert.setString(2, change.getKey());
                        insert.setBytes(3, change.getValue());
                        insert.addBatch();
                    }
                    if (++count % BATCH == 0 || count == changes.size()) {
                        delete.executeBatch();
                        insert.executeBatch();
                    }
                }
            }
        });
    }

    private PreparedStatement prepare(Connection connection, String sql, String key) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        statement.setQueryTimeout(TIMEOUT_SECONDS);
        statement.setString(1, name);
        statement.setString(2, key);
        return statement;
    }

    /** Borrows a connection for one transaction, so that a database that was lost is simply connected to again. */
    private void transact(Work work) throws IOException {
        try (Connection connection = dataSource.getConnection()) {
            boolean autoCommit = connection.getAutoCommit();
            int timeout = swapNetworkTimeout(connection, 2_000 * TIMEOUT_SECONDS);
            connection.setAutoCommit(false);
            try {
                work.run(connection);
                connection.commit();
            } catch (SQLException | RuntimeException e) {
                try {
                    connection.rollback();
                } catch (SQLException alsoFailed) {
                    e.addSuppressed(alsoFailed);
                }
                throw e;
            }
            connection.setAutoCommit(autoCommit);
            swapNetworkTimeout(connection, timeout);
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** A query's own time-out needs a server that answers; this one ends a wait on a server that has gone silent. */
    private static int swapNetworkTimeout(Connection connection, int millis) throws SQLException {
        try {
            int previous = connection.getNetworkTimeout();
            connection.setNetworkTimeout(Runnable::run, millis);
            return previous;
        } catch (SQLFeatureNotSupportedException e) {
            return 0;
        }
    }

    @Override
    public String toString() {
        return "the table tagformula_state, as \"" + name + "\"";
    }
}
