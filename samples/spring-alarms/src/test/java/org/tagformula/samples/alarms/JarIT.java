package org.tagformula.samples.alarms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Runs the built jar with {@code java -jar}, in an empty folder. */
class JarIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String COMPLAINT = "ERROR|WARN.*] (org\\.tagformula|o\\.t)|\tat ";

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stopAll() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void theSimulatedStationRaisesANotificationThatSurvivesARestart() throws Exception {
        Process first = launch();
        Client client = awaitPort();
        await().atMost(PATIENCE).until(() -> !client.json("/notifications").isEmpty());
        JsonNode raised = client.json("/notifications").get(0);
        assertThat(raised.path("condition").asString()).isEqualTo("low-flow");
        assertThat(client.json("/actuator/health").path("status").asString()).isEqualTo("UP");
        assertThat(client.get("/").body()).contains("<title>Alarms</title>");
        first.destroy();
        first.waitFor();
        assertThat(log()).contains("raised low-flow").doesNotContainPattern(COMPLAINT);

        launch("--alarms.simulate=false", "--formula.state.directory=alarms-state/simulated");
        assertThat(awaitPort().json("/notifications").findValues("id")).contains(raised.path("id"));
    }

    @Test
    void runsRulesFromDiskOnMqttBehindALogin() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Files.writeString(folder.resolve("broker.conf"), "listener " + port + " 127.0.0.1\nallow_anonymous true\n");
        start("broker.log", List.of(Programs.find("mosquitto").getPath(), "-c", "broker.conf"));
        Path rules = Files.createDirectory(folder.resolve("my rules"));
        Files.writeString(rules.resolve("a.yaml"), "conditions: {high: {when: tagValue('x') > 10}}");
        Process service = launch(
                "--formula.rules=my rules", "--formula.mqtt.url=tcp://127.0.0.1:" + port, "--alarms.password=secret");
        Client client = awaitPort();

        Mqtt5BlockingClient sensor =
                Mqtt5Client.builder().serverHost("127.0.0.1").serverPort(port).buildBlocking();
        sensor.connect();
        sensor.publishWith()
                .topic("x")
                .qos(MqttQos.AT_LEAST_ONCE)
                .retain(true)
                .payload(new byte[] {'1', '1'})
                .send();
        sensor.disconnect();
        await().atMost(PATIENCE)
                .until(() ->
                        client.get("/notifications", login("secret")).body().contains("\"high\""));
        assertThat(client.get("/notifications").statusCode()).isEqualTo(401);
        assertThat(client.get("/actuator/formulas", login("wrong")).statusCode())
                .isEqualTo(401);
        assertThat(client.post("/shelves", "{\"condition\": \"high\", \"duration\": \"1h\"}", login("secret"))
                        .statusCode())
                .isEqualTo(204);

        Files.writeString(
                rules.resolve("b.drl"),
                "rule Edit when formula(tagValue('x') > 1) then System.out.println(\"new rule fired\"); end");
        await().atMost(PATIENCE).until(() -> log().contains("new rule fired"));
        service.destroy();
        assertThat(service.waitFor(1, TimeUnit.MINUTES)).isTrue();
        assertThat(log()).doesNotContainPattern(COMPLAINT);
    }

    @Test
    void aBadFormulaStopsStartUpWithAReport() throws Exception {
        Files.writeString(folder.resolve("a.yaml"), "conditions:\n  high:\n    when: tagValue('x') = 10\n");
        assertThat(launch("--formula.rules=a.yaml").waitFor()).isEqualTo(1);
        assertThat(log())
                .contains("APPLICATION FAILED TO START", "a.yaml:3:25: error", "^", "fix:")
                .doesNotContain("\tat ");
    }

    /** The web server is turned off, so that even a broken guard binds nothing. */
    @ParameterizedTest
    @CsvSource({"--server.address=0.0.0.0, Set alarms.password", "--management.server.port=0, bypass the login"})
    void refusesToBeOpenToTheNetwork(String argument, String advice) throws Exception {
        Process process = launch(argument, "--spring.main.web-application-type=none");
        assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
        assertThat(log()).contains("APPLICATION FAILED TO START", advice).doesNotContain("\tat ");
    }

    private static String[] login(String password) {
        return new String[] {"Authorization", "Basic " + HttpHeaders.encodeBasicAuth("operator", password, null)};
    }

    private Process launch(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                Path.of("target", "spring-alarms.jar").toAbsolutePath().toString(),
                "--server.port=0"));
        command.addAll(List.of(arguments));
        return start("service.log", command);
    }

    private Process start(String log, List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(log).toFile())
                .start();
        started.add(process);
        return process;
    }

    private Client awaitPort() throws IOException {
        await().atMost(PATIENCE)
                .until(() -> log().matches("(?s).*(Started SpringAlarms|FAILED TO START|run failed).*"));
        Matcher port = Pattern.compile("Tomcat started on port (\\d+)").matcher(log());
        assertThat(port.find()).as(log()).isTrue();
        return new Client(Integer.parseInt(port.group(1)));
    }

    private String log() throws IOException {
        return new String(Files.readAllBytes(folder.resolve("service.log")), StandardCharsets.UTF_8);
    }
}
