package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringBootVersion;
import org.springframework.test.json.JsonAssert;
import org.springframework.test.json.JsonCompareMode;

/** Runs the packaged application, and expects the same answers over HTTP from each version of Boot. */
class JarIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Pattern STARTED = Pattern.compile("started on port (\\d+)");
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @TempDir
    static Path rules;

    private static Process application;
    private static URI address;

    @BeforeAll
    static void startAndGiveReadings(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("log");
        application = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        System.getProperty("jar"),
                        "--server.address=127.0.0.1",
                        "--server.port=0",
                        "--formula.rules=classpath:rules/,optional:" + rules,
                        "--formula.reload.interval=50ms",
                        "--formula.pseudo-clock=2026-01-01T00:00:00Z")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(PATIENCE)
                .until(() -> !application.isAlive() || Files.readString(log).contains("Started AlarmApplication"));
        Matcher started = STARTED.matcher(Files.readString(log));
        assertThat(started.find()).as(Files.readString(log)).isTrue();
        address = URI.create("http://127.0.0.1:" + started.group(1));

        HttpRequest.Builder readings = HttpRequest.newBuilder(address.resolve("/readings"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{\"data\": {\"flow\": 12.5, \"pressure\": 9}}"));
        assertThat(send(readings).statusCode()).isEqualTo(200);
    }

    @AfterAll
    static void stop() {
        application.destroyForcibly().onExit().join();
    }

    @Test
    void runsOnTheBootThatWasAskedFor() {
        assertThat(System.getProperty("jar")).contains(SpringBootVersion.getVersion());
    }

    @Test
    void aRuleInTheJarPages() throws Exception {
        assertAnswer("/pages", "['Over pressure']");
    }

    @Test
    void healthShowsARejectedEdit() throws Exception {
        assertAnswer("/actuator/health/formula", "{status: 'UP', details: {queuedReadings: 0, faults: 0}}");

        Files.writeString(rules.resolve("bad.yaml"), "conditions: {bad: {when: tagValu('x') > 1}}");
        await().atMost(PATIENCE)
                .untilAsserted(() ->
                        assertAnswer("/actuator/health", "{status: 'UP', components: {formula: {status: 'DEGRADED'}}}"));
        assertThat(JsonPath.<String>read(get("/actuator/health/formula").body(), "details.rules"))
                .contains("tagValu");
    }

    @Test
    void theEndpointListsTheFormulae() throws Exception {
        assertAnswer("/actuator/formulas", """
                {time: '2026-01-01T00:00:00Z', truncated: false, formulas: [
                  {state: 'holds', value: true, since: '2026-01-01T00:00:00Z'},
                  {state: 'pending', condition: 'high-flow', pending: [{dueAt: '2026-01-01T01:00:00Z'}]}]}""");
        assertAnswer("/actuator/formulas?limit=1", "{truncated: true, formulas: [{}]}");
        assertThat(get("/actuator/formulas?limit=0").statusCode()).isEqualTo(400);
    }

    @Test
    void theConsoleAnswersBesideTheApplicationsRoutes() throws Exception {
        assertThat(get("/formula-console/").body()).contains("<title>Alarms</title>");
        assertAnswer("/formula-console/tags?q=flow", "[{tag: 'flow', value: 12.5, time: '2026-01-01T00:00:00Z'}]");
    }

    @Test
    void metricsCountReadingsAndFirings() throws Exception {
        assertAnswer("/actuator/metrics/formula.readings", "{measurements: [{value: 2.0}]}");
        assertAnswer("/actuator/metrics/formula.firings", "{measurements: [{value: 1.0}]}");
        assertAnswer("/actuator/metrics/cache.size?tag=cache:formula.compiled", "{name: 'cache.size'}");
    }

    private static void assertAnswer(String path, String expected) throws IOException, InterruptedException {
        HttpResponse<String> answer = get(path);
        assertThat(answer.statusCode()).as(path).isEqualTo(200);
        JsonAssert.comparator(JsonCompareMode.LENIENT).assertIsMatch(expected, answer.body());
    }

    private static HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(address.resolve(path)));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HTTP.send(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
    }
}
