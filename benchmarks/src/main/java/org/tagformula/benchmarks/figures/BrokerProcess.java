package org.tagformula.benchmarks.figures;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.tagformula.benchmarks.Scratch;

/** A Kafka broker on loopback. It has a process of its own, so that its work is counted apart. */
final class BrokerProcess implements AutoCloseable {
    final String address;
    private final Process process;
    private final Thread killer;

    BrokerProcess(Scratch scratch) throws IOException, InterruptedException {
        String controller;
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (ServerSocket forClients = new ServerSocket(0, 1, loopback);
                ServerSocket forController = new ServerSocket(0, 1, loopback)) {
            address = "127.0.0.1:" + forClients.getLocalPort();
            controller = "127.0.0.1:" + forController.getLocalPort();
        }
        Path template =
                Path.of(System.getProperty("project.root"), "kafka-integration/src/test/resources/broker.properties");
        String config = Files.writeString(
                        scratch.resolve("broker.properties"),
                        Files.readString(template).replace("${broker}", address).replace("${controller}", controller)
                                + "log.cleaner.enable=false\nlog.dirs="
                                + scratch.resolve("log").toString().replace('\\', '/'))
                .toString();
        Process format =
                java("kafka.tools.StorageTool", "format", "--cluster-id=" + Uuid.randomUuid(), "--config", config);
        Meters.requireCount("as the exit code of formatting the broker's log", format.waitFor(), 0);
        process = java("kafka.Kafka", config);
        killer = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(killer);
    }

    private static Process java(String... arguments) throws IOException {
        List<String> jvm = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                // It logs each batch that a producer sends again while the last transaction is still closing.
                "-Dorg.slf4j.simpleLogger.log.kafka.server.ReplicaManager=off",
                "-cp",
                System.getProperty("java.class.path"));
        return new ProcessBuilder(
                        Stream.concat(jvm.stream(), Stream.of(arguments)).toList())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        Runtime.getRuntime().removeShutdownHook(killer);
    }
}
