package org.tagformula.kafka;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Produced;

/** One process of the application. It takes the time from a file, so that a slow machine makes no reading late. */
final class FleetApplication {
    private FleetApplication() {}

    /** Takes the broker's address, the clock's file and a folder of its own, and runs until its input closes. */
    public static void main(String[] args) throws IOException {
        Path clock = Path.of(args[1]);
        Path folder = Path.of(args[2]);
        KafkaStreams streams =
                create(Fleet.options().clock(() -> Instant.parse(read(clock))), "fleet", args[0], folder);
        streams.start();
        Executors.newSingleThreadScheduledExecutor()
                .scheduleWithFixedDelay(
                        () -> write(
                                folder.resolve("partitions"),
                                streams.state() == KafkaStreams.State.RUNNING ? evaluated(streams) : ""),
                        0,
                        200,
                        TimeUnit.MILLISECONDS);
        System.in.readAllBytes();
        Runtime.getRuntime().halt(0);
    }

    static KafkaStreams create(FormulaStreams options, String name, String broker, Path folder) {
        StreamsBuilder builder = new StreamsBuilder();
        options.events(builder, name).to(name + "-alarms", Produced.with(Serdes.String(), FormulaSerdes.events()));
        Properties config = FormulaStreams.config(name, broker);
        config.put("state.dir", folder.toString());
        config.put("session.timeout.ms", 6000);
        config.put("heartbeat.interval.ms", 500);
        return new KafkaStreams(builder.build(), config);
    }

    /** Returns the partitions whose sessions run here, as digits. */
    private static String evaluated(KafkaStreams streams) {
        return streams.metadataForLocalThreads().stream()
                .flatMap(thread -> thread.activeTasks().stream())
                .filter(task -> task.taskId().subtopology() == 1)
                .map(task -> String.valueOf(task.taskId().partition()))
                .collect(Collectors.joining());
    }

    static String read(Path file) {
        try {
            return Files.exists(file) ? Files.readString(file) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void write(Path file, String text) {
        try {
            Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), text);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
