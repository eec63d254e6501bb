package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.internal.monitor.Happening;

/**
 * Keeps the history as a row for each entry. Rows are found by hashes of the condition and of each placeholder's value,
 * since names can be longer than a column, and hold what a database refuses or a collation confuses.
 */
final class JdbcHistory implements HistoryArchive {
    private static final int VERSION = 1;
    private static final int PAGE = 1_000;
    private static final int MOST_KEYS = 100;
    private static final String OURS = " FROM tagformula_history WHERE session_name = ?";

    private final Database database;
    private final String name;

    JdbcHistory(Database database, String name) {
        this.database = database;
        this.name = name;
    }

    @Override
    public void append(List<Happening> entries) throws IOException {
        transact(connection -> {
            long last = numbers(connection, "SELECT MAX(entry_number)" + OURS).get(0);
            try (PreparedStatement insert = prepare(
                    connection,
                    "INSERT INTO tagformula_history (session_name, entry_number, entry_time, search_keys, entry_value) VALUES (?, ?, ?, ?, ?)")) {
                for (Happening entry : entries) {
                    if (entry.number() > last) {
                        insert.setString(1, name);
                        insert.setLong(2, entry.number());
                        insert.setLong(3, entry.time().toEpochMilli());
                        insert.setString(4, "-" + String.join("-", keys(entry.condition(), entry.device())));
                        insert.setBytes(
                                5, entry.write(new Encoder().integer(VERSION)).toBytes());
                        insert.addBatch();
                    }
                }
                insert.executeBatch();
            }
        });
    }

    private static List<String> keys(@Nullable String condition, Map<String, String> device) {
        return Stream.concat(
                        Stream.ofNullable(condition),
                        device.entrySet().stream().map(value -> "{" + value.getKey() + "}" + value.getValue()))
                .limit(MOST_KEYS)
                .map(text -> {
                    CRC32C hash = new CRC32C();
                    hash.update(text.getBytes(StandardCharsets.UTF_8));
                    return HexFormat.of().toHexDigits((int) hash.getValue());
                })
                .toList();
    }

    @Override
    public List<Happening> find(HistorySearch search) throws IOException {
        List<Happening> found = new ArrayList<>();
        transact(connection -> {
            for (long before = search.before(); found.size() < search.most(); ) {
                int size = Math.min(PAGE, search.most() - found.size());
                List<Happening> page = page(connection, search.withBefore(before), size);
                page.stream().filter(search::matches).forEach(found::add);
                if (page.size() < size) {
                    return;
                }
                before = page.get(size - 1).number();
            }
        });
        return found;
    }

    private List<Happening> page(Connection connection, HistorySearch search, int size) throws SQLException {
        List<String> keys = keys(search.condition(), search.device());
        String sql = "SELECT entry_value" + OURS + " AND entry_number < ? AND entry_time BETWEEN ? AND ?"
                + " AND search_keys LIKE ?".repeat(keys.size()) + " ORDER BY entry_number DESC"
                + Dialect.of(connection).firstRows(size);
        List<Happening> page = new ArrayList<>();
        try (PreparedStatement select = prepare(connection, sql, search.before(), search.from(), search.to())) {
            for (int i = 0; i < keys.size(); i++) {
                select.setString(5 + i, "%" + keys.get(i) + "%");
            }
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    Decoder record = new Decoder(rows.getBytes(1));
                    if (record.integer() != VERSION) {
                        throw new SQLException("an entry is damaged, or was written by a newer release");
                    }
                    page.add(Happening.read(record));
                }
            }
        }
        return page;
    }

    /** Deletes a page in each transaction, since all that a long downtime has left could outlast the time-out. */
    @Override
    public void expire(long time) throws IOException {
        transact(connection -> {
            String oldest = "SELECT entry_time" + OURS + " AND entry_time < ? ORDER BY entry_time"
                    + Dialect.of(connection).firstRows(PAGE);
            for (List<Long> times = numbers(connection, oldest, time);
                    !times.isEmpty();
                    times = numbers(connection, oldest, time)) {
                try (PreparedStatement delete =
                        prepare(connection, "DELETE" + OURS + " AND entry_time <= ?", times.get(times.size() - 1))) {
                    delete.executeUpdate();
                }
                connection.commit();
            }
        });
    }

    private void transact(Database.Work work) throws IOException {
        database.transact(connection -> {
            Database.ensure(
                    connection,
                    same -> numbers(same, "SELECT entry_number" + OURS + " AND entry_number < 0"),
                    this::createTable);
            work.run(connection);
        });
    }

    private void createTable(Connection connection) throws SQLException {
        Dialect dialect = Dialect.of(connection);
        database.execute(
                connection, """
                CREATE TABLE tagformula_history (session_name %1$s(100) NOT NULL, entry_number %2$s NOT NULL, \
                entry_time %2$s NOT NULL, search_keys %1$s(1000) NOT NULL, entry_value %3$s NOT NULL, \
                PRIMARY KEY (session_name, entry_number))%4$s""".formatted(dialect.text(), dialect.wholeNumber(), dialect.bytes(), dialect.tableEnd()));
        database.execute(
                connection, "CREATE INDEX tagformula_history_time ON tagformula_history (session_name, entry_time)");
    }

    private List<Long> numbers(Connection connection, String sql, long... parameters) throws SQLException {
        try (PreparedStatement select = prepare(connection, sql, parameters);
                ResultSet rows = select.executeQuery()) {
            List<Long> numbers = new ArrayList<>();
            while (rows.next()) {
                numbers.add(rows.getLong(1));
            }
            return numbers;
        }
    }

    /** Prepares a statement whose first parameter is the name. */
    private PreparedStatement prepare(Connection connection, String sql, long... parameters) throws SQLException {
        PreparedStatement statement = database.timed(connection.prepareStatement(sql));
        statement.setString(1, name);
        for (int i = 0; i < parameters.length; i++) {
            statement.setLong(2 + i, parameters[i]);
        }
        return statement;
    }

    @Override
    public String toString() {
        return "the table tagformula_history";
    }
}
