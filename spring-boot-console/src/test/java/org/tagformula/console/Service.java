package org.tagformula.console;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An application with the console, on a loopback port and a test clock. Its devices are all of the site S. */
final class Service implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final ConfigurableApplicationContext context;
    final String root;
    final String console;

    @EnableAutoConfiguration
    static class Bare {}

    Service(List<Class<?>> beans, String... properties) {
        context = new SpringApplicationBuilder(Bare.class)
                .sources(beans.toArray(Class[]::new))
                .run(Stream.of(properties).map("--"::concat).toArray(String[]::new));
        root = context.getEnvironment()
                .resolvePlaceholders("http://127.0.0.1:${local.server.port}${server.servlet.context-path:}");
        console = root + context.getEnvironment().getProperty("formula.console.path", "/formula-console");
    }

    FormulaSession session() {
        return context.getBean(FormulaSession.class);
    }

    Service accept(String tag, Object value) {
        session().accept("S/" + tag, value);
        session().fire();
        return this;
    }

    Service advance(int seconds) {
        session().advance(Duration.ofSeconds(seconds));
        return this;
    }

    /** Makes the pumps F0, F1 and so on hot. */
    void flood(int pumps) {
        Map<String, Object> readings = new HashMap<>();
        for (int pump = 0; pump < pumps; pump++) {
            readings.put("S/F" + pump + "/t", 85);
        }
        session().accept(readings);
        session().fire();
    }

    Notification raised(String pump) {
        return session().notifications().stream()
                .filter(raised -> raised.getDevice().get("pump").equals(pump))
                .findFirst()
                .orElseThrow();
    }

    void retireAll() {
        session().retire(Map.of("site", "S"));
        advance(60); // A fault stays in the banner for a minute.
    }

    HttpResponse<String> get(String path, String... headers) {
        return send(HttpRequest.newBuilder(URI.create(path.startsWith("http") ? path : console + path)), headers);
    }

    JsonNode json(String path, String... headers) {
        return JsonMapper.shared().readTree(get(path, headers).body());
    }

    /** The body has single quotes for double ones. */
    HttpResponse<String> post(String path, String body, String... headers) {
        return send(
                HttpRequest.newBuilder(URI.create(console + path))
                        .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))),
                headers);
    }

    private static HttpResponse<String> send(HttpRequest.Builder request, String... headers) {
        try {
            return HTTP.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(Duration.ofSeconds(30))
                .ignoreExceptions()
                .untilAsserted(assertion);
    }

    @Override
    public void close() {
        context.close();
    }
}
