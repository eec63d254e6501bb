package org.tagformula.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** The console as a guest, in an application that has a context path, JSON settings, routes and files of its own. */
class RoutesTest {
    @AutoClose
    private static final Service SERVICE = new Service(
            List.of(OwnRoutes.class),
            "server.servlet.context-path=/plant",
            "formula.report-unmatched-after=1d",
            "server.forward-headers-strategy=framework",
            "spring.jackson.property-naming-strategy=SNAKE_CASE");

    @RestController
    static class OwnRoutes {
        @GetMapping({"/tags", "/{any}/conditions"})
        String own() {
            return "own";
        }
    }

    @AfterEach
    void retire() {
        SERVICE.retireAll();
    }

    private static List<String> values(String path, String key) {
        return SERVICE.json(path).findValuesAsString(key);
    }

    @Test
    void leavesTheApplicationsRoutesAndFilesAlone() {
        HttpResponse<String> own = SERVICE.get(SERVICE.root + "/tags", "X-Forwarded-For", "192.0.2.1");
        assertThat(own.body()).isEqualTo("own");
        assertThat(own.headers().map()).doesNotContainKey("content-security-policy");
        assertThat(SERVICE.get(SERVICE.root + "/index.html").body()).contains("own page");
        assertThat(SERVICE.get(SERVICE.root + "/alarms.js").statusCode()).isEqualTo(404);
        assertThat(values("/conditions", "name")).contains("hot");
        assertThat(SERVICE.get("").headers().firstValue("Location")).contains("formula-console/");
        assertThat(SERVICE.get("/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .startsWith("default-src 'none'");
    }

    @ParameterizedTest
    @CsvSource({"X-Forwarded-For, 127.0.0.1", "Forwarded, for=127.0.0.1", "Origin, http://127.0.0.1:1"})
    void answersNoProxyAndNoOtherSite(String header, String value) {
        assertThat(SERVICE.get("/tags", header, value).statusCode()).isEqualTo(403);
        assertThat(SERVICE.post("/readings", "{'data': {'S/P1/t': 1}}", header, value)
                        .statusCode())
                .isEqualTo(403);
    }

    @Test
    void aLinkOnAnotherSiteOpensThePageButItsFormPostsNothing() {
        assertThat(SERVICE.get("/", "Sec-Fetch-Site", "cross-site").statusCode())
                .isEqualTo(200);
        assertThat(SERVICE.post("/shelves", "{}", "Sec-Fetch-Site", "cross-site")
                        .statusCode())
                .isEqualTo(403);
    }

    @Test
    void ordersFiltersAndPagesTheNotifications() {
        SERVICE.accept("P1/t", 85)
                .advance(1)
                .accept("P2/t", 99)
                .advance(1)
                .accept("P3/t", 99)
                .advance(1);
        SERVICE.accept("P4/t", 85)
                .accept("P5/trip", true)
                .accept("P5/trip", false)
                .accept("P6/t", 99);
        SERVICE.session().acknowledge(SERVICE.raised("P2").getId());
        SERVICE.post("/shelves", "{'condition': 'hot', 'device': {'site': 'S', 'pump': 'P6'}, 'duration': '1h'}");

        assertThat(values("/notifications", "pump")).containsExactly("P1", "P2", "P3", "P4", "P5", "P6");
        assertThat(values("/notifications?order=urgent", "pump")).containsExactly("P3", "P4", "P1", "P5", "P2", "P6");
        assertThat(values("/notifications?order=urgent&offset=1&limit=2", "pump"))
                .containsExactly("P4", "P1");
        assertThat(values("/notifications?severity=alarm&state=unacknowledged", "pump"))
                .containsExactly("P3", "P6");
        assertThat(values("/notifications?state=latched", "pump")).containsExactly("P5");
        assertThat(values("/notifications?q=HOT+85", "pump")).containsExactly("P1", "P4");
        assertThat(values("/notifications?condition=hot&device.pump=P4", "raisedAt"))
                .hasSize(1);
        assertThat(SERVICE.get("/notifications?offset=9").headers().firstValue("X-Total-Count"))
                .contains("6");
        assertThat(SERVICE.json("/status").at("/counts/unacknowledged"))
                .hasToString("{\"critical\":1,\"warning\":2,\"info\":1}");
    }

    @Test
    void aBulkAcknowledgementLeavesWhatIsNewOrWorse() {
        SERVICE.accept("P1/t", 85).accept("P2/t", 85).accept("P3/t", 85);
        String seen = SERVICE.get("/notifications/unacknowledged").body();
        SERVICE.accept("P2/t", 99).accept("P3/t", 20).accept("P4/t", 85);

        assertThat(SERVICE.post("/notifications/acknowledge", "{'notifications': " + seen + "}")
                        .body())
                .isEqualTo("{\"acknowledged\":1,\"escalated\":1,\"cleared\":1}");
        assertThat(values("/notifications?state=unacknowledged", "pump")).containsExactly("P2", "P4");
    }

    @Test
    void aBulkAcknowledgementTakesAShelvedAlarmOnlyByItsState() {
        SERVICE.accept("P1/t", 85).accept("P2/t", 99);
        SERVICE.post("/shelves", "{'condition': 'hot', 'device': {'site': 'S', 'pump': 'P2'}, 'duration': '1h'}");

        assertThat(values("/notifications/unacknowledged", "severity")).containsExactly("warning");
        assertThat(values("/notifications/unacknowledged?state=unacknowledged", "severity"))
                .containsExactly("warning");
        assertThat(values("/notifications/unacknowledged?state=shelved", "severity"))
                .containsExactly("critical");
    }

    @Test
    void filtersAndPagesTheHistory() {
        SERVICE.accept("H1/t", 85).accept("H2/t", 85).advance(60);
        String later = SERVICE.session().now().toString();
        SERVICE.post(
                "/notifications/" + SERVICE.raised("H1").getId() + "/acknowledge",
                "{'by': 'night shift', 'comment': 'fan is off'}");
        SERVICE.accept("H1/t", 20);

        String ofH1 = "/history?condition=hot&device.pump=H1";
        assertThat(values(ofH1, "what")).containsExactly("cleared", "acknowledged", "raised");
        assertThat(values(ofH1 + "&from=" + later, "what")).containsExactly("cleared", "acknowledged");
        assertThat(values("/history?q=FAN", "by")).containsExactly("night shift");
        assertThat(values("/history?what=raised&limit=2", "pump")).containsExactly("H2", "H1");
        String next = SERVICE.get(ofH1 + "&limit=2")
                .headers()
                .firstValue("X-Next-Before")
                .orElseThrow();
        assertThat(values(ofH1 + "&before=" + next, "what")).containsExactly("raised");
        assertThat(SERVICE.get(ofH1 + "&limit=3").headers().firstValue("X-Next-Before"))
                .isEmpty();
    }

    @Test
    void filtersAndPagesTheTags() {
        SERVICE.accept("P1/t", 1)
                .accept("P2/t", 2)
                .accept("P2/mode", "half a pair: \ud83d")
                .accept("P3/t", 3);
        JsonNode page = SERVICE.json("/tags?q=/T&after=S/P1/t&limit=1");
        assertThat(page.findValuesAsString("tag")).containsExactly("S/P2/t");
        assertThat(page.at("/0/value").asDouble()).isEqualTo(2);
        assertThat(page.at("/0/time").asString())
                .isEqualTo(SERVICE.session().now().toString());
        assertThat(values("/tags?q=mode", "value")).containsExactly("half a pair: \ud83d");
    }

    @Test
    void findsTheShelvesAndErrorsAmongManyDevices() {
        SERVICE.flood(2_500);
        SERVICE.accept("P1/t", "warm").accept("P2/flow", 3).accept("P3/t", 20);
        SERVICE.post("/shelves", "{'condition': 'hot', 'device': {'site': 'S', 'pump': 'P3'}, 'duration': '1h'}");

        assertThat(values("/devices?state=error", "pump")).containsExactly("P1");
        assertThat(values("/devices?state=shelved", "pump")).containsExactly("P3");
        assertThat(values("/devices?state=pending", "pump")).containsExactly("P2");
        assertThat(values("/devices?condition=hot&q=f249&offset=1&limit=20", "pump"))
                .hasSize(10);
        assertThat(SERVICE.get("/conditions?q=hot").body())
                .contains("\"devices\":2502,\"raised\":2500,\"pending\":0,\"shelved\":1,\"error\":1");
        assertThat(values("/status", "name")).contains("errors", "faults");
    }

    @Test
    void tellsOfReadingsThatAreRefusedOrHeldUp() {
        SERVICE.accept("P1/t", 20).get("/status");
        assertThat(SERVICE.advance(60).json("/status").path("problems")).isEmpty();

        String stamped = "{'timestamp': '%s', 'data': {'S/P1/t': 21}}";
        SERVICE.post("/readings", stamped.formatted(SERVICE.session().now().plusSeconds(3_600)));
        SERVICE.post("/readings", stamped.formatted(SERVICE.session().now().plusSeconds(90)));
        assertThat(values("/status", "name")).containsExactly("refused");
        SERVICE.advance(60);
        assertThat(values("/status", "name")).containsExactly("stalled");
        assertThat(SERVICE.advance(60).json("/status").path("problems")).isEmpty();
    }

    @Test
    void aTrendShowsWhatLedUpToTheRaiseAndLeavesGaps() {
        SERVICE.accept("Other/t", 85);
        String other = "/notifications/" + SERVICE.raised("Other").getId() + "/trend";
        for (Object value : new Object[] {60, 70, null, 90}) {
            // Asking for any trend takes the sample that is due.
            SERVICE.accept("T1/t", value).advance(5).get(other);
        }
        String own = "/notifications/" + SERVICE.raised("T1").getId() + "/trend";
        assertThat(SERVICE.get(own).body()).contains("null,60.0,70.0,null,90.0],\"value\":90.0");

        SERVICE.advance(3_600);
        assertThat(SERVICE.get(own).body()).contains("null,90.0]").doesNotContain("60.0");
    }

    @Test
    void theManualsRequestsWork() throws Exception {
        String manual = Files.readString(Path.of(System.getProperty("project.root"), "docs", "console.md"));
        SERVICE.accept("P1/t", 99);
        assertThat(Pattern.compile("curl '[^']*/formula-console(.*)'")
                        .matcher(manual)
                        .results())
                .isNotEmpty()
                .allSatisfy(
                        found -> assertThat(SERVICE.get(found.group(1)).body()).startsWith("[{"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /notifications?limit=0       |                                | 400 | limit must be a whole number from 1 to 100000
            /notifications?offset=-1     |                                | 400 | offset must be
            /notifications?severity=high |                                | 400 | one of [info, warning, alarm, critical]
            /history?from=yesterday      |                                | 400 | from must be a time
            /notifications/0/trend       |                                | 404 | no such notification
            /shelves                     |                                | 405 | not supported
            /notifications/acknowledge   | {'notifications': ['0']}       | 400 | expected
            /notifications/acknowledge   | {'notifications': [{'id': '0', 'severity': 'x'}]} | 400 | is no severity
            /notifications/0/acknowledge | {'comment': []}                | 400 | comment must be a string
            /shelves                     | {'condition': 1e999}           | 400 | expected
            """)
    void namesTheCauseOfABadRequest(String path, String body, int status, String cause) {
        HttpResponse<String> answer = body == null ? SERVICE.get(path) : SERVICE.post(path, body);
        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(answer.body()).contains(cause);
    }
}
