package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Borrows the application's connections, one for each piece of work, and gives each back as it came. */
final class Database {
    /** Work that is given a connection with auto-commit off. */
    @FunctionalInterface
    interface Work {
        void run(Connection connection) throws SQLException;
    }

    @FunctionalInterface
    private interface Undo extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }

    private final DataSource dataSource;
    private final int timeoutSeconds;

    Database(DataSource dataSource, int timeoutSeconds) {
        this.dataSource = dataSource;
        this.timeoutSeconds = timeoutSeconds;
    }

    /**
     * Does the work and commits it, on a thread of its own. On the caller's, a data source might hand out the connection
     * of the caller's transaction, an interrupt would fail the work, and connecting could last for ever.
     */
    void transact(Work work) throws IOException {
        CompletableFuture<Boolean> inTime =
                new CompletableFuture<Boolean>().completeOnTimeout(false, timeoutSeconds, TimeUnit.SECONDS);
        CompletableFuture<Void> done = CompletableFuture.runAsync(() -> connectAndRun(work, inTime), task -> {
            Thread thread = new Thread(task, "tagformula-jdbc");
            thread.setDaemon(true);
            thread.start();
        });
        if (!inTime.join()) {
            throw new IOException("the database gave no connection in " + timeoutSeconds + " s");
        }
        try {
            done.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof UncheckedIOException refusal) {
                throw refusal.getCause();
            } else if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IOException(e.getMessage(), e.getCause());
        }
    }

    private void connectAndRun(Work work, CompletableFuture<Boolean> inTime) {
        try (Connection connection = dataSource.getConnection()) {
            // Work that has been given up must not land on top of later work.
            if (inTime.complete(true)) {
                run(work, connection);
            }
        } catch (SQLException e) {
            throw new CompletionException(e.getMessage(), e);
        } finally {
            inTime.complete(true);
        }
    }

    @SuppressWarnings("try") // The resources are there to be undone.
    private void run(Work work, Connection connection) throws SQLException {
        try (Undo network = limitSilence(connection);
                Undo queries = keepQueryTimeout(connection);
                Undo isolation = readCommitted(connection);
                Undo transaction = begin(connection)) {
            work.run(connection);
            connection.commit();
        }
    }

    <S extends Statement> S timed(S statement) throws SQLException {
        statement.setQueryTimeout(timeoutSeconds);
        return statement;
    }

    void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            timed(statement).executeUpdate(sql);
        }
    }

    /** Makes something unless a probe finds it. The last probe is for another process that has just made it. */
    static void ensure(Connection connection, Work probe, Work make) throws SQLException {
        if (attempt(connection, probe) != null) {
            SQLException unmade = attempt(connection, make);
            SQLException absent = unmade == null ? null : attempt(connection, probe);
            if (unmade != null && absent != null) {
                throw new SQLException(absent.getMessage() + "; and on making it: " + unmade.getMessage(), unmade);
            }
        }
    }

    /** Commits a step, or returns why it failed. If the connection is lost, that is thrown. */
    private static @Nullable SQLException attempt(Connection connection, Work step) throws SQLException {
        try {
            step.run(connection);
            connection.commit();
            return null;
        } catch (SQLException e) {
            if (connection.isClosed()) {
                throw e;
            }
            connection.rollback();
            return e;
        }
    }

    /** A query's own time-out needs a server that answers; this one ends a wait on a server that has gone silent. */
    private Undo limitSilence(Connection connection) throws SQLException {
        try {
            int before = connection.getNetworkTimeout();
            connection.setNetworkTimeout(Runnable::run, 2_000 * timeoutSeconds);
            return () -> connection.setNetworkTimeout(Runnable::run, before);
        } catch (SQLFeatureNotSupportedException e) {
            return () -> {};
        }
    }

    /** H2 keeps one statement's time-out for the whole connection. */
    private static Undo keepQueryTimeout(Connection connection) throws SQLException {
        try (Statement first = connection.createStatement()) {
            int before = first.getQueryTimeout();
            return () -> {
                try (Statement last = connection.createStatement()) {
                    last.setQueryTimeout(before);
                }
            };
        }
    }

    /** At stricter levels PostgreSQL fails whoever waited for a row, and MySQL locks the gaps between names. */
    private static Undo readCommitted(Connection connection) throws SQLException {
        int before = connection.getTransactionIsolation();
        if (before == Connection.TRANSACTION_READ_COMMITTED
                || !connection.getMetaData().supportsTransactionIsolationLevel(Connection.TRANSACTION_READ_COMMITTED)) {
            return () -> {};
        }
        connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
        return () -> connection.setTransactionIsolation(before);
    }

    private static Undo begin(Connection connection) throws SQLException {
        boolean before = connection.getAutoCommit();
        connection.setAutoCommit(false);
        return () -> {
            // Auto-commit would commit what failed work has left, so it stays off unless this succeeds.
            connection.rollback();
            connection.setAutoCommit(before);
        };
    }
}
