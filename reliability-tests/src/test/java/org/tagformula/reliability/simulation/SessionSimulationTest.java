package org.tagformula.reliability.simulation;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Drives whole sessions at random, and holds them against a brute-force model and against hangs.
 * {@code -Dsimulation.seeds=N} sets how many seeds run, and {@code -Dsimulation.first=K} the first of them.
 */
class SessionSimulationTest {
    private static final int WATCHDOG_SECONDS = 60;

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void everySeedAgreesWithTheModel() throws InterruptedException {
        long first = Long.getLong("simulation.first", 0);
        long seeds = Long.getLong("simulation.seeds", 300);
        for (long seed = first; seed < first + seeds; seed++) {
            run(seed);
        }
    }

    static void run(long seed) throws InterruptedException {
        Simulation simulation = new Simulation(seed);
        FutureTask<Void> task = new FutureTask<>(() -> {
            simulation.run();
            return null;
        });
        Thread thread = new Thread(task, "simulation");
        thread.setDaemon(true);
        thread.start();
        try {
            task.get(WATCHDOG_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new AssertionError(
                    "seed " + seed + " fails: " + e.getCause() + "\n" + simulation.script(), e.getCause());
        } catch (TimeoutException e) {
            throw new AssertionError("seed " + seed + " hangs\n" + simulation.script() + "\n" + threadDump(), e);
        }
    }

    private static String threadDump() {
        return Arrays.stream(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
                .map(thread -> thread.getThreadName() + " " + thread.getThreadState()
                        + (thread.getLockOwnerName() == null ? "" : " by " + thread.getLockOwnerName())
                        + Arrays.stream(thread.getStackTrace())
                                .map(frame -> "\n    at " + frame)
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
    }
}
