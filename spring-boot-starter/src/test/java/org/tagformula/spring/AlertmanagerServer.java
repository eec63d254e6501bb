package org.tagformula.spring;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A real Alertmanager on loopback, in no cluster, which tells nobody. */
final class AlertmanagerServer implements AutoCloseable {
    private final String address = "127.0.0.1:" + Mosquitto.freePort();
    private final Path program = Mosquitto.program("prometheus-alertmanager");
    private final Path folder;
    private Process process;

    AlertmanagerServer(Path folder) throws IOException {
        this.folder = folder;
    }

    String url() {
        return "http://" + address;
    }

    void start() throws IOException {
        Path configuration = Files.writeString(folder.resolve("alertmanager.yml"), """
                route: {receiver: nobody}
                receivers: [{name: nobody}]
                """);
        process = new ProcessBuilder(
                        program.toString(),
                        "--config.file=" + configuration,
                        "--storage.path=" + folder.resolve("alertmanager"),
                        "--web.listen-address=" + address,
                        "--cluster.listen-address=")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("alertmanager.log").toFile())
                .start();
        await().atMost(Apps.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .ignoreExceptions()
                .untilAsserted(this::firing);
    }

    List<JsonNode> firing() {
        try (InputStream in = URI.create(url() + "/api/v2/alerts").toURL().openStream()) {
            return JsonMapper.shared().readTree(in).valueStream().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
