package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

class JdbcStoreTest {
    private static Postgres postgres;

    private final String name = UUID.randomUUID().toString();

    @BeforeAll
    static void startServer(@TempDir Path folder) throws Exception {
        postgres = Postgres.isExpected() ? new Postgres(folder) : null;
    }

    @BeforeEach
    void requireServer() {
        assumeTrue(postgres != null, "PostgreSQL is not installed");
    }

    @AfterAll
    static void stopServer() throws Exception {
        if (postgres != null) {
            postgres.stop();
        }
    }

    private StateStore store() {
        return StateStore.jdbc(Postgres.dataSource(postgres.url()), name);
    }

    private static Map<String, byte[]> load(StateStore store) throws IOException {
        Map<String, byte[]> records = new HashMap<>();
        store.load(records::put);
        return records;
    }

    private static void execute(String sql) throws SQLException {
        try (Connection connection = Postgres.dataSource(postgres.url()).getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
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
    void aLostDatabaseIsCaughtUpWhenItReturns() throws Throwable {
        Plant.outlastOutage(this::store, postgres::stop, postgres::start, "cannot save the state in the table");
    }

    @Test
    void aSaveOfManyBatchesIsAllOrNothingAndKeepsToItsName() throws IOException {
        StateStore store = store();
        load(store);
        Map<String, byte[]> changes = new LinkedHashMap<>();
        IntStream.range(0, 2_500).forEach(i -> changes.put("t" + i, new byte[] {(byte) i}));
        store.save(changes);
        changes.replaceAll((key, bytes) -> null);
        changes.put("too long".repeat(9), new byte[1]);

        assertThatThrownBy(() -> store.save(changes)).isInstanceOf(IOException.class);
        assertThat(load(store())).hasSize(2_500).containsEntry("t7", new byte[] {7});
        assertThat(load(StateStore.jdbc(Postgres.dataSource(postgres.url()), "O'Neill's %")))
                .isEmpty();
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
    void ofSessionsThatStartTogetherExactlyOneCanSave() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        execute("DROP TABLE IF EXISTS tagformula_state");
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
        threads.shutdown();
    }

    @Test
    void aDamagedRowIsRefusedAndTheRunningSessionKeepsItsState() throws SQLException {
        try (Plant running = new Plant(store(), 0).at(0, 11).at(5, 11)) {
            execute("INSERT INTO tagformula_state VALUES ('" + name + "', 't99', '\\x010203040506')");

            assertThatThrownBy(() -> new Plant(store(), 6))
                    .isInstanceOf(StateException.class)
                    .hasMessageContaining("t99 is damaged");
            assertThat(running.at(6, 9).told()).containsExactly("5 RAISED", "6 CLEARED");
        }
    }

    @Test
    void deletedRowsShowInHealth() throws SQLException {
        try (Plant plant = new Plant(store(), 0)) {
            execute("DELETE FROM tagformula_state");

            assertThat(plant.at(0, 11).at(5, 11).session.stats().storeFailure()).contains("deleted");
        }
    }
}
