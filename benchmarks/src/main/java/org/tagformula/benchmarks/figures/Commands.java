package org.tagformula.benchmarks.figures;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.util.ListStatistics;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.Scratch;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Answers;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.benchmarks.stream.StreamContender;

/** Times {@code ./formula} as a process, from its launch to its exit. */
final class Commands {
    private static final List<String> EVAL = List.of("eval", "tagValue('flow') > 10", "--tag", "flow=12");
    private static final Instant FIRST_ROW = Instant.parse("2026-01-01T00:00:00Z");

    private record Run(double seconds, List<String> lines) {
        long count(String part) {
            return lines.stream().filter(line -> line.contains(part)).count();
        }
    }

    private Commands() {}

    static void startUp(Effort effort, Results results) throws IOException, InterruptedException {
        // This first run also builds the command, if that is needed.
        Run logged = run(EVAL, Map.of("JAVA_OPTS", "-Xlog:class+load"));
        ListStatistics millis = new ListStatistics();
        for (int i = 0; i < effort.size(20); i++) {
            Run run = run(EVAL, Map.of());
            Meters.requireCount("lines saying true", run.count("true"), 1);
            millis.addValue(run.seconds() * 1e3);
        }
        results.add("start-up-ms", millis.getPercentile(50));
        results.add("start-up-classes", (double) logged.count(" source: "));
        results.add("start-up-drools-classes", (double) (logged.count("] org.drools.") + logged.count("] org.kie.")));
    }

    static void replay(Effort effort, Results results) throws Exception {
        int seconds = Recording.HOUR;
        Recording recording = new Recording(effort.size(Recording.TAGS), seconds);
        StringBuilder drl = new StringBuilder();
        for (Alarm alarm : Alarm.values()) {
            drl.append("rule %s when formula(%s) then end%n".formatted(alarm, alarm.template()));
        }
        try (Scratch scratch = new Scratch()) {
            Path rules = Files.writeString(scratch.resolve("alarms.drl"), drl);
            Path data = scratch.resolve("readings.csv");
            long rows = write(recording, seconds, data);
            run(EVAL, Map.of()); // Builds the command, if that is needed.
            Run run = run(List.of("replay", rules.toString(), data.toString(), "--format", "jsonl"), Map.of());
            Answers expected = Answers.of(StreamContender.LOOP, recording, seconds);
            for (Alarm alarm : Alarm.values()) {
                Meters.requireCount(
                        "firings of " + alarm, run.count("\"fired\":\"" + alarm), expected.count(alarm, true));
            }
            results.add("replay-rows-per-s", rows / run.seconds());
        }
    }

    private static long write(Recording recording, int seconds, Path file) throws IOException {
        long rows = 0;
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("time,tag,value\n");
            for (int second = 0; second < seconds; second++) {
                String time = FIRST_ROW.plusSeconds(second).toString();
                Recording.Batch batch = recording.at(second);
                for (int i = 0; i < batch.tags.length; i++) {
                    double value = batch.values[i];
                    out.write(time + "," + batch.tags[i] + "," + (Double.isNaN(value) ? "null" : value) + "\n");
                }
                rows += batch.tags.length;
            }
        }
        return rows;
    }

    private static Run run(List<String> arguments, Map<String, String> environment)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, Path.of(System.getProperty("project.root"), "formula").toString());
        try (Scratch scratch = new Scratch()) {
            Path output = scratch.resolve("output");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT);
            builder.environment().putAll(environment);
            long start = System.nanoTime();
            int status = builder.start().waitFor();
            double seconds = (System.nanoTime() - start) / 1e9;
            if (status != 0) {
                throw new IllegalStateException("formula " + arguments.get(0) + " exited with " + status);
            }
            return new Run(seconds, Files.readAllLines(output));
        }
    }
}
