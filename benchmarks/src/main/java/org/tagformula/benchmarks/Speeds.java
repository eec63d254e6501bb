package org.tagformula.benchmarks;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/** Times contenders under JMH, each once and in JVMs of its own. */
final class Speeds {
    private final Map<Contender, Estimate> measured = new HashMap<>();
    private final Effort effort;
    private final @Nullable Path profiles;

    Speeds(Effort effort, @Nullable Path profiles) {
        this.effort = effort;
        this.profiles = profiles;
    }

    Estimate of(Contender contender) throws RunnerException {
        Estimate speed = measured.get(contender);
        if (speed == null) {
            speed = measure(contender);
            System.err.printf(
                    "%-22s%,15.0f %-14s %,9.1f ns each%n",
                    contender.label(), speed.mean(), contender.unit(), 1e9 / speed.mean());
            measured.put(contender, speed);
        }
        return speed;
    }

    private Estimate measure(Contender contender) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(contender.benchmark().getName()))
                .param("contender", contender.name())
                .timeUnit(TimeUnit.SECONDS)
                .forks(effort.forks)
                .warmupIterations(effort.warmUps)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(effort.iterations)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        if (profiles != null) {
            // JFR's first start can throw away compiled code, so that must come before the warm-up.
            options.jvmArgsAppend("-XX:StartFlightRecording=settings=none", "-Xlog:jfr+startup=off");
            options.addProfiler("jfr", "dir=" + profiles.resolve(contender.label()));
        }
        RunResult result = new Runner(options.build()).runSingle();
        // One JVM's iterations share its luck with the JIT, so only forks are independent samples.
        ListStatistics forks = new ListStatistics();
        result.getBenchmarkResults()
                .forEach(fork -> forks.addValue(fork.getPrimaryResult().getScore()));
        return Estimate.of(forks).times(contender.workPerOperation());
    }
}
