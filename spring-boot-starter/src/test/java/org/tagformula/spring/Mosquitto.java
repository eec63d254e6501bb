package org.tagformula.spring;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A real broker on loopback, which keeps its retained messages and sessions over a restart. */
final class Mosquitto implements AutoCloseable {
    final int port = freePort();
    private final Path program = program("mosquitto");
    private final Path folder;
    private Process process;

    Mosquitto(Path folder) throws IOException {
        this.folder = folder;
    }

    static Path program(String name) {
        Optional<Path> found = Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent() || System.getenv("CI") != null, name + " is not installed");
        return found.orElseThrow(() -> new AssertionError(name + " must be installed in CI"));
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    String property() {
        return "formula.mqtt.url=tcp://127.0.0.1:" + port;
    }

    void start(String... settings) throws IOException {
        Path configuration = Files.writeString(folder.resolve("mosquitto.conf"), """
                user %s
                per_listener_settings true
                persistence true
                persistence_location %s/
                listener %d 127.0.0.1
                allow_anonymous true
                %s
                """.formatted(
                        System.getProperty("user.name"), folder, port, String.join("\n", settings)));
        process = new ProcessBuilder(program.toString(), "-c", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("mosquitto.log").toFile())
                .start();
        await().atMost(Apps.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .ignoreExceptions()
                .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    }

    void publish(String topic, boolean retain, String... payloads) {
        publish(topic, MqttQos.AT_LEAST_ONCE, retain, payloads);
    }

    void publish(String topic, MqttQos qos, boolean retain, String... payloads) {
        publish(
                topic,
                qos,
                retain,
                Stream.of(payloads)
                        .map(it -> it.getBytes(StandardCharsets.UTF_8))
                        .toList());
    }

    void publish(String topic, MqttQos qos, boolean retain, List<byte[]> payloads) {
        Mqtt5BlockingClient client =
                Mqtt5Client.builder().serverHost("127.0.0.1").serverPort(port).buildBlocking();
        client.connect();
        for (byte[] payload : payloads) {
            client.publishWith()
                    .topic(topic)
                    .qos(qos)
                    .retain(retain)
                    .payload(payload)
                    .send();
        }
        // QoS 0 has no answer. This one shows that the broker has read it all, so the next publisher comes after.
        client.unsubscribeWith().topicFilter(topic).send();
        client.disconnect();
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroy();
            process.onExit().join();
        }
    }
}
