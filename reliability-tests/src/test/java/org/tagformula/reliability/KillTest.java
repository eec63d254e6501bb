package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Kills a real process at random moments; {@code -Dkills=200} sets how often. Each kill hits both stores. */
class KillTest {
    private static final int KILLS = Integer.getInteger("kills", 10);
    private static final int KILLS_OF_BROKEN_SETUPS = 10;
    private static final int STATUS_AFTER_SIGKILL = 128 + 9;

    @TempDir
    static Path folder;

    @BeforeAll
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    static void killAgainAndAgain(@TempDir Path database) throws Exception {
        Postgres postgres = Postgres.isExpected() ? new Postgres(database) : null;
        try {
            String url = postgres == null ? "none" : postgres.url();
            String sound = postgres == null ? "DIRECTORY" : "POSTGRESQL,DIRECTORY";
            String all = sound + ",TOLD_TOO_EARLY,TICKED_OFF_TOO_EARLY";
            Random random = new Random(1);
            for (int kill = 0; kill < KILLS; kill++) {
                kill(
                        Programs.java(Victim.class, folder, url, false, kill < KILLS_OF_BROKEN_SETUPS ? all : sound),
                        kill % 10 == 5 ? "opening" : "running",
                        random.nextInt(300));
            }
            Programs.run(folder, Programs.java(Victim.class, folder, url, true, all));
        } finally {
            if (postgres != null) {
                postgres.stop();
            }
        }
    }

    private static void kill(List<String> command, String stage, int millisLater) throws Exception {
        Path output = folder.resolve("output.txt");
        Process victim = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            await().pollInterval(Duration.ofMillis(20))
                    .atMost(Duration.ofMinutes(5))
                    .until(() -> !victim.isAlive() || Files.readAllLines(output).contains(stage));
            Thread.sleep(millisLater);
        } finally {
            victim.destroyForcibly();
        }
        assertThat(victim.waitFor()).as(Files.readString(output)).isEqualTo(STATUS_AFTER_SIGKILL);
    }

    private static Audit audit(Victim.Setup setup) throws IOException {
        Audit audit = new Audit(Victim.recordOf(folder, setup));
        System.out.printf(
                "%s: %d deliveries, %d repeats, %d violations%n",
                setup, audit.deliveries, audit.repeats, audit.violations.size());
        return audit;
    }

    @ParameterizedTest
    @EnumSource(names = {"DIRECTORY", "POSTGRESQL"})
    void noEventIsLostAndEveryRepeatHasTheSameId(Victim.Setup setup) throws IOException {
        assumeTrue(setup != Victim.Setup.POSTGRESQL || Postgres.isExpected(), "PostgreSQL is not installed");
        Audit audit = audit(setup);

        assertThat(audit.violations).isEmpty();
        assertThat(audit.deliveries).isGreaterThan(KILLS);
    }

    @Test
    void theHarnessCatchesEventsThatGoOutBeforeTheyAreDurable() throws IOException {
        assertThat(audit(Victim.Setup.TOLD_TOO_EARLY).violations)
                .anyMatch(found -> found.startsWith("repeated with another id"));
    }

    @Test
    void theHarnessCatchesEventsThatAreTickedOffBeforeTheyAreDelivered() throws IOException {
        assertThat(audit(Victim.Setup.TICKED_OFF_TOO_EARLY).violations).anyMatch(found -> found.startsWith("lost"));
    }
}
