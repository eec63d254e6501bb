package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.LIVE;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.jdbc.autoconfigure.DataSourceInitializationAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.state.StateStore;

class StateTest {
    private static final ApplicationContextRunner APP =
            LIVE.withPropertyValues("formula.conditions.held.when=conditionHoldsFor(tagValue('x') > 10, 5m)");

    @TempDir
    Path folder;

    @Test
    void aHoldSurvivesARestartInADirectory() {
        assertThat(raisesAcrossARestart(APP.withPropertyValues("formula.state.directory=" + folder)))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"formula.state.jdbc.enabled=true", "formula.state.jdbc.name=plant"})
    void aHoldSurvivesARestartInADatabase(String property) {
        assertThat(raisesAcrossARestart(APP.withPropertyValues(property).withBean(DataSource.class, this::database)))
                .isTrue();
    }

    record Sensor(FormulaSession session) {}

    /** Flyway, for one, refuses a schema in which it finds a table. */
    @Test
    void waitsForTheDatabaseToBeInitialized() throws IOException {
        Path script = Files.writeString(
                folder.resolve("schema.sql"), "CREATE TABLE seen AS SELECT table_name FROM information_schema.tables;");
        APP.withConfiguration(AutoConfigurations.of(DataSourceInitializationAutoConfiguration.class))
                .withPropertyValues(
                        "formula.state.jdbc.enabled=true",
                        "spring.sql.init.mode=always",
                        "spring.sql.init.schema-locations=file:" + script)
                .withBean(DataSource.class, this::database)
                .withBean(Sensor.class)
                .run(context -> assertThat(
                                new JdbcTemplate(database()).queryForList("SELECT table_name FROM seen", String.class))
                        .isNotEmpty()
                        .doesNotContain("TAGFORMULA_STATE"));
    }

    @Test
    void theApplicationsStoreComesFirst() {
        Path unused = folder.resolve("unused");
        assertThat(raisesAcrossARestart(APP.withPropertyValues("formula.state.directory=" + unused)
                        .withBean(StateStore.class, () -> StateStore.directory(folder.resolve("theirs")))))
                .isTrue();
        assertThat(unused).doesNotExist();
    }

    @Test
    void savingCanBeTurnedOff() {
        assertThat(raisesAcrossARestart(
                        APP.withPropertyValues("formula.state.directory=" + folder, "formula.state.enabled=false")))
                .isFalse();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void reportsADirectoryThatIsInUse() {
        ApplicationContextRunner app = APP.withPropertyValues("formula.state.directory=" + folder);
        app.run(first -> app.run(
                second -> assertThat(report(second)).contains("The saved state cannot be used", folder.toString())));
    }

    @Test
    void aFailedStartLeavesTheDirectoryFree() {
        ApplicationContextRunner app = APP.withPropertyValues("formula.state.directory=" + folder);
        app.withPropertyValues("formula.conditions.bad.when=1 +")
                .run(context -> assertThat(context).hasFailed());
        app.run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void reportsSettingsThatCannotWork() {
        APP.withPropertyValues("formula.state.jdbc.enabled=true")
                .run(context -> assertThat(report(context)).contains("no DataSource"))
                .withPropertyValues("formula.state.directory=" + folder)
                .run(context -> assertThat(report(context)).contains("Keep one"));
    }

    @Test
    void healthIsDownWhileTheDatabaseIsLost() {
        JdbcDataSource database = database();
        APP.withPropertyValues("formula.state.jdbc.enabled=true", "formula.state.save-interval=20ms")
                .withBean(DataSource.class, () -> database)
                .run(context -> {
                    try (Connection exclusive = database.getConnection();
                            Statement statement = exclusive.createStatement()) {
                        String url = database.getURL();
                        database.setURL("jdbc:h2:mem:gone;IFEXISTS=TRUE");
                        statement.execute("SET EXCLUSIVE 2");
                        statement.execute("SET EXCLUSIVE 0");
                        session(context).accept("x", 11);
                        eventually(() -> assertThat(health(context).getStatus()).isEqualTo(Status.DOWN));
                        assertThat(health(context).getDetails().get("state"))
                                .asString()
                                .containsIgnoringCase("database");
                        database.setURL(url);
                    }
                    eventually(() -> assertThat(health(context).getStatus()).isEqualTo(Status.UP));
                });
    }

    @Test
    void eventsGoOutUnsavedIfThePropertySaysSo() {
        StateStore full = new StateStore() {
            @Override
            public void load(BiConsumer<String, byte[]> records) {}

            @Override
            public void save(Map<String, byte[]> changes) throws IOException {
                throw new IOException("disk full");
            }
        };
        Apps.PSEUDO
                .withPropertyValues(Apps.HIGH, "formula.state.tell-unsaved-after=0s")
                .withBean(StateStore.class, () -> full)
                .run(context -> {
                    assertThat(tester(context).accept("x", 11).events()).hasSize(1);
                    assertThat(health(context).getStatus()).isEqualTo(Status.DOWN);
                });
    }

    @Test
    void healthShowsTheEventsThatADeadSubscriberHasLost() {
        Apps.PSEUDO
                .withPropertyValues(Apps.HIGH, "formula.limits.max-undelivered-events=10", "formula.drain-timeout=0s")
                .withBean("pager", Subscriber.class, () -> event -> {
                    throw new IOException("no route");
                })
                .run(context -> {
                    IntStream.range(0, 40).forEach(i -> session(context).accept("x", 11 - i % 2 * 11));
                    session(context).fire();
                    assertThat(health(context).getStatus().getCode()).isEqualTo("DEGRADED");
                    assertThat((Long) health(context).getDetails().get("droppedEvents"))
                            .isBetween(28L, 32L);
                });
    }

    private JdbcDataSource database() {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:" + folder.getFileName() + ";DB_CLOSE_DELAY=-1");
        return database;
    }

    private static boolean raisesAcrossARestart(ApplicationContextRunner app) {
        List<NotificationEvent> events = new ArrayList<>();
        app.withPropertyValues("formula.pseudo-clock=2026-01-01T00:00:00Z")
                .run(context -> tester(context).accept("x", 11).advance(Duration.ofMinutes(2)));
        app.withPropertyValues("formula.pseudo-clock=2026-01-01T00:06:00Z")
                .run(context -> events.addAll(tester(context).events()));
        return events.stream()
                .map(NotificationEvent::time)
                .toList()
                .equals(List.of(Instant.parse("2026-01-01T00:05:00Z")));
    }
}
