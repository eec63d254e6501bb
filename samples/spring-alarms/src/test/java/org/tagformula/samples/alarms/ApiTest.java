package org.tagformula.samples.alarms;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ApiTest extends ServiceTest {
    @Test
    void theManualsReadingsRaiseANotificationToAcknowledgeAndShelve() throws Exception {
        String manual = Files.readString(Path.of(System.getProperty("project.root"), "docs", "spring-alarms.md"));
        List<String> bodies = Pattern.compile("-d '(.*)'")
                .matcher(manual)
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(client.post("/readings", bodies.get(0), "Content-Type", "application/x-www-form-urlencoded")
                        .body())
                .isEqualTo("{\"accepted\":2}");
        formulas.advance(Duration.ofSeconds(15));
        JsonNode raised = client.json("/notifications").get(0);
        assertThat(raised.path("condition").asString()).isEqualTo("low-flow");

        assertThat(client.post("/notifications/" + raised.path("id").asString() + "/acknowledge", "")
                        .statusCode())
                .isEqualTo(204);
        assertThat(client.post("/shelves", bodies.get(1)).statusCode()).isEqualTo(204);
        raised = client.json("/notifications").get(0);
        assertThat(raised.path("acknowledged").asBoolean()).isTrue();
        assertThat(session.now().plus(Duration.ofHours(1)))
                .isEqualTo(raised.path("shelvedUntil").asString());
    }

    @Test
    void readsADevicesMessageAndConvertsToDeclaredTypes() throws Exception {
        client.post("/readings", "{\"data\": {\"P7/running\": \"ON\"}}");
        assertThat(client.post(
                                "/readings?topic=P7",
                                "{\"flow\": \"3.5\", \"phases\": [1, 2]}",
                                "Content-Type",
                                "application/x-www-form-urlencoded")
                        .body())
                .isEqualTo("{\"accepted\":3}");
        assertThat(session.value("P7/phases/1")).isEqualTo(2.0);
        assertThat(client.post("/readings?topic=", "1").statusCode()).isEqualTo(400);
        assertThat(formulas.advance(Duration.ofSeconds(15)).raised()).containsExactly("low-flow");
    }

    @Test
    void theEndpointPagesThroughTheTags() throws Exception {
        formulas.accept("P1/flow", 3)
                .accept("P2/flow", 4)
                .accept("P2/mode", "auto")
                .accept("P3/flow", 5);
        JsonNode page = client.json("/actuator/formulas/tags?contains=flow&after=P1/flow&limit=1");
        assertThat(page.findValuesAsString("tag")).containsExactly("P2/flow");
        assertThat(page.findValuesAsString("name")).contains("low-flow");
        assertThat(page.path("truncated").asBoolean()).isTrue();
        assertThat(client.get("/actuator/formulas/other").statusCode()).isEqualTo(404);
    }

    @Test
    void aReadingWaitsForItsTimestamp() throws Exception {
        client.post(
                "/readings",
                "{\"timestamp\": %d, \"data\": {\"wetWell/level\": 90}}"
                        .formatted(session.now().toEpochMilli() + 1_000));
        assertThat(formulas.raised()).isEmpty();
        assertThat(formulas.advance(Duration.ofSeconds(1)).raised()).containsExactly("high-level");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /readings                    | ''                                                  | 400 | maps tags to values
            /readings                    | {"data": {"a": 1,}}                                 | 400 | line 1, column 18
            /readings                    | {"flow": 1}                                         | 400 | maps tags to values
            /readings                    | {"data": {"a": {}}}                                 | 400 | not an object
            /readings                    | {"timestamp": 1e300, "data": {"a": 1}}              | 400 | ahead of the clock
            /readings                    | {"data": {"$formula/mqtt/connected": true}}         | 400 | own
            /shelves                     | null                                                | 400 | expected
            /shelves                     | {"condition": []}                                   | 400 | expected
            /shelves                     | {"condition": "high-level", "duration": "soon"}     | 400 | not an interval
            /shelves                     | {"condition": "high-level", "duration": "8d"}       | 400 | at most 7d
            /shelves                     | {"condition": "none", "duration": "1h"}             | 404 | not running
            /notifications/0/acknowledge | ''                                                  | 404 | no such notification
            """)
    void namesTheCauseOfABadRequest(String path, String body, int status, String cause) throws Exception {
        HttpResponse<String> answer = client.post(path, body);
        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(answer.body()).contains(cause).doesNotContain("Exception");
    }

    @Test
    void refusesAHugeBody() throws Exception {
        assertThat(client.post("/readings", " ".repeat(20_000_000) + CLOGGED).statusCode())
                .isEqualTo(413);
    }

    @ParameterizedTest
    @CsvSource({"Origin, http://127.0.0.1:1", "Origin, null", "Sec-Fetch-Site, cross-site", "Sec-Fetch-Site, same-site"
    })
    void refusesAnotherSitesPage(String header, String value) throws Exception {
        assertThat(client.post("/readings", CLOGGED, header, value).statusCode())
                .isEqualTo(403);
        assertThat(session.value("P1/flow")).isNull();
        assertThat(client.post("/readings", CLOGGED, "Origin", client.url("")).statusCode())
                .isEqualTo(200);
    }

    @Test
    void refusesANameThatWasPointedAtLoopback() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), client.port())) {
            socket.getOutputStream()
                    .write("GET /notifications HTTP/1.0\r\nHost: localhost.invalid\r\n\r\n"
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 403");
        }
    }

    @Test
    void theOverviewHasTheHoldsAndTheShelves() throws Exception {
        client.post("/readings", CLOGGED);
        client.post("/shelves", "{\"condition\": \"low-flow\", \"device\": {\"pump\": \"P1\"}, \"duration\": \"1h\"}");
        JsonNode overview = client.json("/overview");
        assertThat(overview.propertyNames())
                .containsExactly(
                        "time",
                        "simulated",
                        "readings",
                        "raised",
                        "partial",
                        "notifications",
                        "holds",
                        "shelves",
                        "failures",
                        "unmatched");
        assertThat(overview.path("holds").findValuesAsString("condition")).contains("low-flow");
        assertThat(overview.path("shelves").findValuesAsString("condition")).contains("low-flow");
    }

    @Test
    void exposesTheActuator() throws Exception {
        client.post("/readings", CLOGGED);
        assertThat(client.json("/actuator/health")
                        .at("/components/formula/status")
                        .asString())
                .isEqualTo("UP");
        assertThat(client.json("/actuator/formulas?limit=50").findValuesAsString("state"))
                .contains("pending");
        assertThat(client.json("/actuator/metrics/formula.readings")
                        .at("/measurements/0/value")
                        .asDouble())
                .isPositive();
    }

    @Test
    void theSimulatedCycleRaisesEscalatesAndClears() {
        int before = formulas.events().size();
        for (int second = 0; second < 180; second++) {
            formulas.accept(PumpStation.readingsAt(second)).advance(Duration.ofSeconds(1));
        }
        assertThat(formulas.events().stream()
                        .skip(before)
                        .map(event -> event.what() + " " + event.condition() + " " + event.severity()))
                .containsExactly(
                        "raised low-flow ALARM",
                        "raised hot-bearing WARNING",
                        "raised high-level WARNING",
                        "escalated low-flow CRITICAL",
                        "cleared low-flow CRITICAL",
                        "cleared high-level WARNING",
                        "cleared hot-bearing WARNING");
    }
}
