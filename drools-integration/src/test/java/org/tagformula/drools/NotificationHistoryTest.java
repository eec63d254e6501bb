package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.internal.outlet.Threads;
import org.tagformula.drools.state.StateException;
import org.tagformula.drools.state.StateStore;

class NotificationHistoryTest {
    private static final int DAY = 24 * 60;
    private static final String YAML = """
            conditions:
              hot: {when: 'tagValue("{site}/{pump}/t") > 80', escalate: [{after: 15m, to: alarm}]}
              dry: {when: tagValue("dry")}
            """;
    private static final Rulebase RULES = Rig.rulebase("", YAML);
    private static final Map<String, String> P1 = Map.of("site", "N", "pump", "P1");
    private static final HistoryQuery ALL = HistoryQuery.latest(100_000);

    @TempDir
    Path folder;

    private Rig start(Path directory, long minutes) {
        Rig rig = new Rig();
        rig.options.stateStore(StateStore.directory(directory)).saveInterval(Duration.ZERO);
        return rig.start(RULES, minute(minutes)).at(minutes);
    }

    private static List<String> oldestFirst(Rig rig, HistoryQuery query) {
        List<String> lines = new ArrayList<>();
        for (HistoryEntry entry : rig.session.history(query)) {
            lines.add(
                    0,
                    Stream.of(
                                    entry.time().getEpochSecond() / 60,
                                    entry.what().label(),
                                    entry.condition(),
                                    entry.device().get("pump"),
                                    entry.by(),
                                    entry.comment())
                            .filter(Objects::nonNull)
                            .map(String::valueOf)
                            .collect(Collectors.joining(" ")));
        }
        return lines;
    }

    private List<String> files() {
        return List.of(Objects.requireNonNullElse(
                folder.resolve("history").toFile().list((in, name) -> name.endsWith(".log")), new String[0]));
    }

    /** The archive has a thread of its own, which works in real time. */
    private static void await(BooleanSupplier condition) {
        for (int tries = 0; tries < 3_000 && !condition.getAsBoolean(); tries++) {
            Threads.pause(10);
        }
        assertThat(condition.getAsBoolean()).isTrue();
    }

    @Test
    void itHasAllThatHappenedAndWhoDidItThroughARestart() {
        try (Rig rig = start(folder, 0)) {
            rig.at(1, "N/P1/t", 90)
                    .at(20)
                    .session
                    .acknowledge(rig.events.get(0).notificationId(), "operator", "on my way");
            rig.at(21).session.shelve("hot", P1, minute(40), "shift lead", " ");
            rig.at(22, "N/P1/t", 20).at(23, "N/P1/t", 90).at(24).session.reload(Conditions.parse("edit", YAML));
            rig.session.acknowledge(rig.session.notifications().get(0).getId(), "operator", null);
        }
        try (Rig rig = start(folder, 50)) {
            assertThat(oldestFirst(rig, ALL))
                    .containsExactly(
                            "0 started",
                            "1 raised hot P1",
                            "16 escalated hot P1",
                            "20 acknowledged hot P1 operator on my way",
                            "21 shelved hot P1 shift lead",
                            "22 cleared hot P1 recovered",
                            "23 raised hot P1",
                            "24 reloaded",
                            "24 acknowledged hot P1 operator",
                            "24 stopped",
                            "40 unshelved hot P1",
                            "50 started");
            assertThat(rig.session.notifications().get(0).getAcknowledgedBy()).isEqualTo("operator");
        }
    }

    @Test
    void queriesAndPagesSpanTheArchiveAndWhatWaitsForIt() {
        try (Rig rig = start(folder, 0)) {
            rig.at(1, "N/P1/t", 90, "N/P2/t", 90, "S/P1/t", 90)
                    .at(2, "N/P1/t", 0, "N/P2/t", 0, "S/P1/t", 0)
                    .at(DAY, "dry", true);
        }
        try (Rig rig = start(folder, 2 * DAY)) {
            await(() -> files().size() >= 2);
            rig.at(2 * DAY + 1, "N/P1/t", 90);
            assertThat(oldestFirst(rig, ALL.withDevice(P1)))
                    .containsExactly("1 raised hot P1", "2 cleared hot P1 recovered", "2881 raised hot P1");
            assertThat(oldestFirst(rig, ALL.withDevice(Map.of("site", "N")).withTo(minute(1))))
                    .containsExactly("1 raised hot P1", "1 raised hot P2");
            assertThat(oldestFirst(rig, ALL.withCondition("dry").withFrom(minute(DAY))))
                    .containsExactly("1440 raised dry");
            List<HistoryEntry> paged = new ArrayList<>(rig.session.history(HistoryQuery.latest(1)));
            for (int page = 0; page < 6; page++) {
                paged.addAll(rig.session.history(HistoryQuery.latest(2)
                        .withBefore(paged.get(paged.size() - 1).number())));
            }
            assertThat(paged).hasSize(11).isEqualTo(rig.session.history(ALL));
        }
    }

    @Test
    void aCrashBetweenTheArchiveAndTheStateRepeatsNothing() throws IOException {
        Path crashed = folder.resolve("crashed.log");
        start(folder, 0).at(1, "dry", true).close();
        Files.copy(folder.resolve("state.log"), crashed);
        Rig archiving = start(folder, 2 * DAY);
        await(() -> files().size() == 2);
        archiving.close();
        Files.copy(crashed, folder.resolve("state.log"), StandardCopyOption.REPLACE_EXISTING);
        try (Rig rig = start(folder, 3 * DAY)) {
            await(() -> files().size() >= 3);
            assertThat(oldestFirst(rig, ALL.withTo(minute(DAY))))
                    .containsExactly("0 started", "1 raised dry", "1 stopped");
        }
    }

    @Test
    void oldEntriesAreHiddenAtOnceAndThenDeleted() {
        start(folder, 0).at(1, "dry", true).at(30 * DAY, "dry", false).close();
        try (Rig rig = start(folder, 100 * DAY)) {
            assertThat(oldestFirst(rig, ALL.withCondition("dry"))).containsExactly("43200 cleared dry recovered");
            await(() -> !files().isEmpty() && files().stream().noneMatch(name -> name.startsWith("1970-01-01")));
        }
    }

    @Test
    void anArchiveThatFailsHoldsUpNoAlarmAndLosesNothing() throws IOException {
        Files.writeString(folder.resolve("history"), "in the way");
        try (Rig rig = start(folder, 0)) {
            await(() -> !rig.faults.isEmpty());
            assertThat(rig.at(1, "dry", true).told()).containsExactly("1 raised dry");
            assertThat(rig.session.stats().historyFailure()).startsWith("cannot write the history to the directory");
            assertThatThrownBy(() -> rig.session.history(ALL)).isInstanceOf(StateException.class);
        }
        Files.delete(folder.resolve("history"));
        try (Rig rig = start(folder, 2)) {
            assertThat(oldestFirst(rig, ALL)).containsExactly("0 started", "1 raised dry", "1 stopped", "2 started");
        }
    }

    @Test
    void withNoStoreItKeepsTheLatest() {
        try (Rig rig = Rig.ofConditions(YAML)) {
            IntStream.rangeClosed(1, 10_100).forEach(time -> rig.at(time, "dry", time % 2 == 1));
            assertThat(oldestFirst(rig, ALL)).hasSize(10_000).startsWith("101 raised dry");
        }
    }
}
