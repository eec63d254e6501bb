package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Bean;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.TagFormula;

/** Stops and kills a real service while readings flow; {@code -Dmqtt.kills=50} sets how often. */
class MqttKillTest {
    private static final int KILLS = Integer.getInteger("mqtt.kills", 4);
    private static final String RULES = """
            tags: {"{p}/x": {maxAge: 700ms}}
            conditions:
              high: {when: 'conditionHoldsFor(tagValue("{p}/x") > 3, 300ms)'}
              silent: {when: 'tagIsNAFor("{p}/x", 200ms)'}
              # One reading too few or too many shows in every later event of these.
              odd: {when: 'countChanges(tagValue("{p}/x"), 1d) % 2 == 1'}
              end: {when: tagValue("end")}
            """;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Random random = new Random(1);
    private final NavigableMap<Instant, Map<String, Object>> published = new TreeMap<>();

    /** The service, which writes each event to a file. */
    @ImportAutoConfiguration(FormulaAutoConfiguration.class)
    static class Service {
        @Bean
        Subscriber file() {
            return event -> Files.writeString(
                    Path.of("events.txt"), line(event) + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }

        public static void main(String[] arguments) {
            new SpringApplicationBuilder(Service.class).run(arguments);
        }
    }

    private static String line(NotificationEvent event) {
        return event.time().toEpochMilli() + " " + event.kind() + " " + event.condition() + event.device() + " "
                + event.eventId();
    }

    private Process start(Mosquitto broker, String version) throws IOException {
        Path output = folder.resolve("service.log");
        Process service = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Service.class.getName(),
                        "--logging.level.org.tagformula=INFO",
                        "--formula.rules=file:rules.yaml",
                        "--formula.state.directory=state",
                        // Longer than a busy machine delays a reading, so that each applies at its stamp.
                        "--formula.allowed-lateness=3s",
                        "--formula.mqtt.client-id=alarms",
                        "--formula.mqtt.version=" + version,
                        "--" + broker.property())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> !service.isAlive() || Files.readString(output).contains("from the MQTT broker"));
        assertThat(service.isAlive()).as(Files.readString(output)).isTrue();
        return service;
    }

    private void publish(Mqtt5BlockingClient client, String tag, Object value) {
        Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
        Instant stamp = published.isEmpty() || now.isAfter(published.lastKey())
                ? now
                : published.lastKey().plusMillis(1);
        published.put(stamp, Map.of(tag, value));
        String payload = "{\"value\": " + value + ", \"timestamp\": " + stamp.toEpochMilli() + "}";
        client.publishWith()
                .topic(tag)
                .qos(MqttQos.AT_LEAST_ONCE)
                .payload(payload.getBytes(StandardCharsets.UTF_8))
                .send();
    }

    @Test
    void theEventsAreThoseOfAReplay() throws Exception {
        Files.writeString(folder.resolve("rules.yaml"), RULES);
        Path events = folder.resolve("events.txt");
        ScheduledExecutorService devices = Executors.newSingleThreadScheduledExecutor();
        Process service = null;
        try (Mosquitto broker = new Mosquitto(folder)) {
            broker.start("max_queued_messages 0");
            Mqtt5BlockingClient client = Mqtt5Client.builder()
                    .serverHost("127.0.0.1")
                    .serverPort(broker.port)
                    .buildBlocking();
            client.connect();
            service = start(broker, "5");
            // Until its first save, a service has no time to go back to.
            broker.publish("end", false, "true", "false");
            await().atMost(Apps.PATIENCE)
                    .until(() ->
                            Files.exists(events) && Files.readString(events).contains("CLEARED end"));
            Random values = new Random(2);
            devices.scheduleAtFixedRate(
                    () -> publish(client, "P" + values.nextInt(12) + "/x", values.nextInt(10)),
                    0,
                    20,
                    TimeUnit.MILLISECONDS);
            for (int kill = 0; kill < KILLS; kill++) {
                // Every other time it is likely still to be catching up.
                Thread.sleep(random.nextInt(kill % 2 == 0 ? 4_000 : 300));
                (kill % 3 == 2 ? (Runnable) service::destroy : (Runnable) service::destroyForcibly).run();
                service.waitFor();
                service = start(broker, random.nextBoolean() ? "5" : "3.1.1");
            }
            devices.shutdown();
            assertThat(devices.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            Instant last = published.lastKey();
            publish(client, "end", true);
            client.disconnect();
            await().atMost(Apps.PATIENCE).until(() -> Files.readString(events).split("RAISED end").length > 2);
            Predicate<String> compared =
                    line -> !line.contains(" end") && Long.parseLong(line.split(" ")[0]) <= last.toEpochMilli();
            assertThat(Files.readAllLines(events).stream()
                            .filter(compared)
                            .distinct()
                            .sorted())
                    .hasSizeGreaterThan(50 * KILLS)
                    .containsExactlyElementsOf(
                            replay().stream().filter(compared).sorted().toList());
        } finally {
            devices.shutdownNow();
            Optional.ofNullable(service)
                    .ifPresent(running -> running.destroyForcibly().onExit().join());
        }
    }

    private List<String> replay() {
        List<String> lines = new ArrayList<>();
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(published.firstKey())
                .onNotification(event -> lines.add(line(event)))
                .start(Rulebase.builder().add("rules.yaml", RULES).build())) {
            published.forEach(session::advanceTo);
        }
        return lines;
    }
}
