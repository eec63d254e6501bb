package org.tagformula.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.console.Service.eventually;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpHeaders;

class SecurityTest {
    @AutoClose
    private static final Service SERVICE = new Service(List.of(Secured.class), "formula.console.path=/ops/alarms");

    private String acknowledge;

    @BeforeEach
    void raise() {
        acknowledge =
                "/notifications/" + SERVICE.accept("P1/t", 85).raised("P1").getId() + "/acknowledge";
    }

    @AfterEach
    void retire() {
        SERVICE.retireAll();
    }

    private static String[] as(String user, String chain) {
        String login = user == null ? "None" : "Basic " + HttpHeaders.encodeBasicAuth(user, "secret", null);
        return new String[] {"Authorization", login, "Cookie", "chain=" + chain};
    }

    @ParameterizedTest
    @CsvSource({
        ", open, 401, 401",
        ", ignored, 403, 403",
        "operator, ignored, 403, 403",
        "guest, open, 403, 403",
        "viewer, open, 200, 403",
        "operator, open, 200, 204",
        "admin, open, 200, 204",
        "operator, usual, 200, 403"
    })
    void viewingIsApartFromOperatingWhateverTheChainPermits(String user, String chain, int viewing, int operating) {
        for (String path : List.of("/", "/alarms.js", "/status", "/notifications", "/history")) {
            assertThat(SERVICE.get(path, as(user, chain)).statusCode()).as(path).isEqualTo(viewing);
        }
        assertThat(SERVICE.post(acknowledge, "{'by': 'somebody else'}", as(user, chain))
                        .statusCode())
                .isEqualTo(operating);
        assertThat(SERVICE.raised("P1").getAcknowledgedBy()).isEqualTo(operating == 204 ? user : null);
    }

    @Test
    void aViewerIsToldWhatOperatingNeeds() {
        for (String path : List.of("/readings", "/shelves", "/notifications/acknowledge")) {
            assertThat(SERVICE.post(path, "{}", as("viewer", "open")).body()).contains("ROLE_ALARM_OPERATOR");
        }
    }

    @Test
    void aProxyMayForwardButAnotherSiteMayNotPost() {
        String login = as("operator", "open")[1];
        assertThat(SERVICE.get("/tags", "Authorization", login, "X-Forwarded-For", "192.0.2.1")
                        .statusCode())
                .isEqualTo(200);
        assertThat(SERVICE.post(acknowledge, "", "Authorization", login, "Cookie", "chain=open", "Origin", "null")
                        .body())
                .contains("Another site");
    }

    private static Browser signIn(String user, String chain) {
        Browser browser = Browser.open(SERVICE.root + "/login");
        browser.useOnlyCookie("chain", chain);
        Browser.open(SERVICE.console).type("#username", user).type("#password", "secret\n");
        return browser.awaitText("#source", user);
    }

    @ParameterizedTest
    @ValueSource(strings = {"usual", "spa"})
    void thePageOperatesWithTheApplicationsLoginAndCsrfToken(String chain) {
        Browser browser = signIn("operator", chain);
        browser.click("#alarm-list .message").click("#detail .acknowledge").click("#confirm");
        eventually(() -> assertThat(SERVICE.raised("P1").getAcknowledgedBy()).isEqualTo("operator"));
    }

    @Test
    void aViewersPageHasNoActionsAndSaysWhenTheLoginHasEnded() {
        Browser browser = signIn("viewer", "usual").click("#alarm-list .message");
        browser.awaitText("#detail", "P1 is at 85");
        assertThat(browser.text("main")).doesNotContain("Acknowledge…", "all…", "Shelve…");

        browser.useOnlyCookie("chain", "usual");
        browser.awaitText("#problems", "no longer signed in");
    }
}
