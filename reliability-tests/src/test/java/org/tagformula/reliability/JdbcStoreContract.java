package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionTemplate;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.internal.monitor.Happening;
import org.tagformula.drools.internal.outlet.store.HistoryArchive;
import org.tagformula.drools.internal.outlet.store.HistorySearch;
import org.tagformula.drools.internal.outlet.store.Rereadable;
import org.tagformula.drools.internal.outlet.store.TakenOverException;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

/** What the JDBC store does on every database. */
abstract class JdbcStoreContract {
    static final Map<String, byte[]> A_CHANGE = Map.of("t1", new byte[] {1});

    final String name = "plant " + UUID.randomUUID();
    final ExecutorService threads = Executors.newCachedThreadPool();

    abstract DataSource database();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    StateStore store() {
        return StateStore.jdbc(database(), name);
    }

    static Map<String, byte[]> load(StateStore store) throws IOException {
        Map<String, byte[]> records = new HashMap<>();
        store.load(records::put);
        return records;
    }

    static StateStore loaded(StateStore store) throws IOException {
        load(store);
        return store;
    }

    JdbcTemplate sql() {
        return new JdbcTemplate(database());
    }

    @Test
    void aHoldSurvivesARestartAndItsEpisodeIsToldOnce() {
        try (Plant plant = new Plant(store(), 0)) {
            assertThat(plant.at(0, 11).at(2, 11).told()).isEmpty();
        }
        try (Plant plant = new Plant(store(), 3)) {
            assertThat(plant.at(5, 11).told()).containsExactly("5 RAISED");
        }
        try (Plant plant = new Plant(store(), 6)) {
            assertThat(plant.at(7, 9).told()).containsExactly("7 CLEARED");
        }
    }

    @Test
    void aSaveOfManyBatchesIsAllOrNothingAndKeepsToItsName() throws IOException {
        StateStore store = loaded(store());
        Map<String, byte[]> changes = new LinkedHashMap<>();
        IntStream.range(0, 2_500).forEach(i -> changes.put("t" + i, new byte[i == 8 ? 200_000 : 1]));
        store.save(changes);
        store.save(Collections.singletonMap("t7", null));
        changes.replaceAll((key, bytes) -> null);
        changes.put("too long".repeat(9), new byte[1]);

        assertThatThrownBy(() -> store.save(changes)).isInstanceOf(IOException.class);
        assertThat(load(store())).hasSize(2_499).doesNotContainKey("t7").containsEntry("t8", new byte[200_000]);
        assertThat(load(StateStore.jdbc(database(), "O'Neill's %"))).isEmpty();
    }

    @Test
    void chosenRecordsAreReadBackWhileASaveHoldsItsRows() throws Exception {
        StateStore store = loaded(store());
        store.save(IntStream.range(0, 2_500).boxed().collect(Collectors.toMap(i -> "e" + i, i -> new byte[] {1})));
        loaded(StateStore.jdbc(database(), name + "2")).save(Map.of("e2500", new byte[] {2}));
        Set<String> keys = IntStream.range(1, 10_000).mapToObj(i -> "e" + i).collect(Collectors.toSet());

        try (Connection saving = database().getConnection();
                Statement update = saving.createStatement()) {
            saving.setAutoCommit(false);
            update.executeUpdate(
                    "UPDATE tagformula_state SET record_value = record_value WHERE session_name = '" + name + "'");
            assertThat(((Rereadable) store).read(keys)).hasSize(2_499).containsEntry("e2499", new byte[] {1});
            saving.rollback();
        }
        assertThat(((Rereadable) store).read(Set.of())).isEmpty();
        assertThat(((Rereadable) store).read(Set.of("owner"))).isEmpty();
    }

    @Test
    void theHistoryIsSearchedPagedAndExpiredInTheDatabase() throws IOException {
        HistoryArchive archive = ((HistoryArchive.Source) store()).history();
        String odd = "100% 'odd'_\0\uD83D\uDCA7" + "x".repeat(2_000);
        List<Happening> entries = LongStream.rangeClosed(1, 2_500)
                .mapToObj(n -> new Happening(
                        n,
                        Instant.ofEpochMilli(n),
                        HistoryEntry.What.RAISED,
                        n % 2 == 0 ? "hot" : "HOT",
                        Map.of("site", "N", "pump", n % 500 == 0 ? odd : "P" + n),
                        "id",
                        Severity.ALARM,
                        odd.substring(0, 20),
                        null,
                        null,
                        null))
                .toList();
        archive.append(entries.subList(0, 2_000));
        archive.append(entries.subList(1_000, 2_500));
        HistorySearch all = HistorySearch.latest(9_999);

        assertThat(archive.find(all))
                .hasSize(2_500)
                .startsWith(entries.get(2_499))
                .endsWith(entries.get(0));
        assertThat(archive.find(
                        all.withCondition("hot").withTo(Instant.ofEpochMilli(6)).withFrom(Instant.ofEpochMilli(4))))
                .extracting(Happening::number)
                .containsExactly(6L, 4L);
        assertThat(archive.find(
                        HistorySearch.latest(2).withDevice(Map.of("pump", odd)).withBefore(2_000)))
                .extracting(Happening::number)
                .containsExactly(1_500L, 1_000L);
        assertThat(((HistoryArchive.Source) StateStore.jdbc(database(), name + "2"))
                        .history()
                        .find(all))
                .isEmpty();
        archive.expire(2_401);
        assertThat(archive.find(all)).hasSize(100);
    }

    @Test
    void afterATakeoverOnlyTheNewSessionTellsAnyone() {
        try (Plant old = new Plant(store(), 0).at(0, 11).at(5, 11);
                Plant successor = new Plant(store(), 5)) {
            assertThat(old.at(6, 9).told()).containsExactly("5 RAISED");
            assertThat(old.session.stats().storeFailure()).contains("taken this state over");
            assertThat(successor.at(7, 9).told()).endsWith("7 CLEARED");
            assertThat(successor.events)
                    .extracting(NotificationEvent::notificationId)
                    .containsOnly(old.events.get(0).notificationId());
        }
    }

    @Test
    void aSessionThatFailsToStartLeavesTheRunningOneInCharge() {
        try (Plant running = new Plant(store(), 0).at(0, 11).at(5, 11)) {
            // Its checksum is good, so the fault shows only after the load.
            sql().update("DELETE FROM tagformula_state WHERE session_name = ? AND record_key = 'n0'", name);

            assertThatThrownBy(() -> new Plant(store(), 6)).isInstanceOf(StateException.class);
            assertThat(running.at(6, 9).told()).containsExactly("5 RAISED", "6 CLEARED");
        }
    }

    @Test
    void aStartAndAStopAloneDoNotTakeTheStateOver() throws IOException {
        new Plant(store(), 0).at(0, 11).at(5, 11).close();
        StateStore running = loaded(store());

        new Plant(store(), 6).close();

        running.save(A_CHANGE);
        assertThat(load(store())).containsEntry("t1", new byte[] {1});
    }

    @Test
    void sessionsThatCloseWithoutSavingHandTheStateBackInAnyOrder() throws IOException {
        StateStore running = loaded(store());
        StateStore second = loaded(store());
        StateStore third = loaded(store());

        second.close();
        assertThatThrownBy(() -> running.save(A_CHANGE)).hasMessageContaining("taken this state over");
        third.close();
        running.save(A_CHANGE);
        assertThat(load(store())).containsOnlyKeys("t1");
    }

    @Test
    void theStateNeverGoesBackToASessionThatMissedASave() throws IOException {
        StateStore old = loaded(store());
        try (StateStore successor = loaded(store())) {
            successor.save(A_CHANGE);
        }
        loaded(store()).close();

        assertThatThrownBy(() -> old.save(A_CHANGE))
                .isInstanceOf(TakenOverException.class)
                .hasMessage("another session has taken this state over");
    }

    @Test
    void ofSessionsThatStartTogetherExactlyOneCanSave() throws Exception {
        sql().execute("DROP TABLE IF EXISTS tagformula_state");
        for (int round = 0; round < 5; round++) {
            CyclicBarrier together = new CyclicBarrier(4);
            Callable<StateStore> start = () -> {
                StateStore store = store();
                together.await();
                assertThat(load(store)).isEmpty();
                return store;
            };
            List<String> refusals = new ArrayList<>();
            for (Future<StateStore> started : threads.invokeAll(Collections.nCopies(4, start))) {
                try {
                    started.get().save(Map.of());
                } catch (IOException e) {
                    refusals.add(e.getMessage());
                }
            }
            assertThat(refusals).hasSize(3).containsOnly("another session has taken this state over");
        }
    }

    @Test
    void sessionsOfNeighbouringNamesDoNotDeadlock() throws Exception {
        List<Callable<Void>> savers = new ArrayList<>();
        for (String letter : List.of("w", "c")) {
            StateStore store = loaded(StateStore.jdbc(database(), name + savers.size()));
            savers.add(() -> {
                for (int i = 0; i < 30; i++) {
                    // The last key of one name and the first of the next lie in one gap of the index.
                    store.save(Map.of(letter + (letter.equals("w") ? 100 + i : 999 - i), new byte[1]));
                }
                return null;
            });
        }
        for (Future<Void> saver : threads.invokeAll(savers)) {
            saver.get();
        }
        assertThat(load(StateStore.jdbc(database(), name + 1))).hasSize(30);
    }

    @Test
    void aDamagedRowIsRefusedAndTheRunningSessionKeepsItsState() {
        try (Plant running = new Plant(store(), 0).at(0, 11).at(5, 11)) {
            sql().update("INSERT INTO tagformula_state VALUES (?, 't99', ?)", name, new byte[] {1, 2, 3, 4, 5, 6});

            assertThatThrownBy(() -> new Plant(store(), 6))
                    .isInstanceOf(StateException.class)
                    .hasMessageContaining("t99 is damaged");
            assertThat(running.at(6, 9).told()).containsExactly("5 RAISED", "6 CLEARED");
        }
    }

    @Test
    void deletedRowsShowInHealth() {
        try (Plant plant = new Plant(store(), 0)) {
            sql().update("DELETE FROM tagformula_state");

            assertThat(plant.at(0, 11).at(5, 11).session.stats().storeFailure()).contains("deleted");
        }
    }

    @Test
    void aConnectionGoesBackAsItCameAfterASaveAndAfterAFailure() throws Exception {
        try (Connection connection = database().getConnection()) {
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            List<Object> before = settings(connection);
            StateStore store = loaded(StateStore.jdbc(new SingleConnectionDataSource(connection, true), name));

            store.save(A_CHANGE);
            assertThat(settings(connection)).isEqualTo(before);
            assertThatThrownBy(() -> store.save(Map.of("t".repeat(65), new byte[1])))
                    .isInstanceOf(IOException.class);
            assertThat(settings(connection)).isEqualTo(before);
        }
    }

    private static List<Object> settings(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return List.of(
                    connection.getAutoCommit(),
                    connection.getTransactionIsolation(),
                    connection.getNetworkTimeout(),
                    statement.getQueryTimeout());
        }
    }

    @Test
    void aSaveIsNoPartOfItsCallersTransaction() throws IOException {
        DataSource database = database();
        DataSource joining = new TransactionAwareDataSourceProxy(database);
        sql().execute("CREATE TABLE orders (id INT)" + tableOptions());
        StateStore store = loaded(StateStore.jdbc(joining, name));

        new TransactionTemplate(new DataSourceTransactionManager(database)).executeWithoutResult(transaction -> {
            new JdbcTemplate(joining).update("INSERT INTO orders VALUES (1)");
            assertThatCode(() -> store.save(A_CHANGE)).doesNotThrowAnyException();
            transaction.setRollbackOnly();
        });

        assertThat(sql().queryForList("SELECT id FROM orders")).isEmpty();
        assertThat(load(store())).containsOnlyKeys("t1");
    }

    String tableOptions() {
        return "";
    }
}
