package org.tagformula.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.util.ListStatistics;
import org.tagformula.benchmarks.eval.EvalContender;
import org.tagformula.benchmarks.figures.Figure;
import org.tagformula.benchmarks.stream.StreamContender;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "benchmarks/run",
        sortOptions = false,
        description =
                "Prints each row's name and TagFormula's speed divided by the peer's. Fails unless their answers agree.")
public final class Main implements Callable<Integer> {
    private static final List<Named> CHOICES = Stream.<Named[]>of(
                    Row.values(), Figure.values(), EvalContender.values(), StreamContender.values())
            .flatMap(Arrays::stream)
            .toList();

    static final class Labels implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return CHOICES.stream().map(Named::label).iterator();
        }
    }

    @Option(names = "--quick", description = "Take minutes and not an hour, and give no error bars.")
    private boolean quick;

    @Option(names = "--trial", description = "Only show that it works: the numbers are too cold to quote.")
    private boolean trial;

    @Option(names = "--figures", description = "Measure every figure, in the place of the rows.")
    private boolean figures;

    @Option(names = "--jfr", paramLabel = "FOLDER", description = "Write a JFR profile of each measurement there.")
    private @Nullable Path profiles;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Parameters(
            paramLabel = "NAME",
            completionCandidates = Labels.class,
            description = "The rows, figures or single contenders to measure: ${COMPLETION-CANDIDATES}.")
    private List<Named> picked = new ArrayList<>();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main())
                .registerConverter(Named.class, Main::choice)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    System.err.println("\nbenchmarks/run failed:");
                    explain(failure);
                    return 1;
                })
                .execute(arguments));
    }

    private static Named choice(String label) {
        return CHOICES.stream()
                .filter(choice -> choice.label().equals(label))
                .findFirst()
                .orElseThrow(
                        () -> new CommandLine.TypeConversionException("no row, figure or contender is named " + label));
    }

    /** JMH hands over a fork's failure as a suppressed exception of a cause. */
    private static void explain(Throwable failure) {
        System.err.println("  " + failure);
        Stream.concat(Arrays.stream(failure.getSuppressed()), Stream.ofNullable(failure.getCause()))
                .forEach(Main::explain);
    }

    @Override
    public Integer call() throws Exception {
        Effort effort = trial ? Effort.TRIAL : quick ? Effort.QUICK : Effort.FULL;
        List<Named> chosen = new ArrayList<>(picked);
        if (chosen.isEmpty()) {
            chosen.addAll(Arrays.asList(figures ? Figure.values() : Row.values()));
        }
        if (profiles != null) {
            Files.createDirectories(profiles);
        }
        Speeds speeds = new Speeds(effort, profiles);
        for (Named choice : chosen) {
            if (choice instanceof Row row) {
                print(row.label(), row.measure(speeds), effort);
            } else if (choice instanceof Contender contender) {
                print(contender.label(), speeds.of(contender), effort);
            } else if (choice instanceof Figure figure) {
                measure(figure, effort).forEach((name, samples) -> print(name, Estimate.of(samples), effort));
            }
        }
        return 0;
    }

    private Map<String, ListStatistics> measure(Figure figure, Effort effort) throws Exception {
        System.err.println("Measuring " + figure.label() + "...");
        Map<String, ListStatistics> samples = new LinkedHashMap<>();
        try (Recording profile = profiles == null ? null : startProfile(profiles.resolve(figure.label() + ".jfr"))) {
            for (int i = 0; i < effort.repeatsOfAFigure; i++) {
                figure.measure(
                        effort,
                        (name, value) -> samples.computeIfAbsent(name, unused -> new ListStatistics())
                                .addValue(value));
            }
            if (profile != null) {
                profile.stop();
            }
        }
        return samples;
    }

    private static Recording startProfile(Path file) throws Exception {
        Recording profile = new Recording(Configuration.getConfiguration("profile"));
        profile.setDestination(file);
        profile.start();
        return profile;
    }

    private static void print(String name, Estimate value, Effort effort) {
        System.out.println(name + "\t" + value.format(effort == Effort.FULL));
    }
}
