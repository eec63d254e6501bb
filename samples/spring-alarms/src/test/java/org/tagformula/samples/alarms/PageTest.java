package org.tagformula.samples.alarms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.tagformula.drools.Notification;

class PageTest extends ServiceTest {
    private static ChromeDriver browser;

    @BeforeEach
    void openThePage() {
        if (browser == null) {
            ChromeOptions options = new ChromeOptions()
                    .setBinary(Programs.find("chromium"))
                    .addArguments("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1280,800")
                    .addArguments(
                            "--hide-scrollbars",
                            "--disable-component-update",
                            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
            browser = new ChromeDriver(
                    new ChromeDriverService.Builder()
                            .usingDriverExecutable(Programs.find("chromedriver"))
                            .build(),
                    options);
        }
        browser.get(client.url("/"));
        awaitText("#link", "Live");
    }

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void countsDownRaisesExplainsAcknowledgesShelvesAndClears() throws IOException {
        formulas.accept(PumpStation.readingsAt(80));
        awaitText("#holds", "low-flow · P2\n15 s");
        formulas.advance(Duration.ofSeconds(10));
        awaitText("#holds", "low-flow · P2\n5 s");
        formulas.advance(Duration.ofSeconds(17));
        awaitText(".notification", "Pump P2 is running but moves only 4.7 L/s");
        awaitText(".notification table", "P2/flow 4.7");

        click(".acknowledge");
        awaitText(".flags", "acknowledged");
        click("[data-severity=warning] .shelve");
        awaitText("#shelves", "high-level\n1 h 0 min");
        Files.write(Path.of("target", "page.png"), browser.getScreenshotAs(OutputType.BYTES));
        click("#shelves button");
        eventually(() -> assertThat(session.notifications()).noneMatch(Notification::isShelved));

        formulas.accept(PumpStation.readingsAt(0));
        eventually(() ->
                assertThat(browser.findElements(By.className("notification"))).isEmpty());
        assertThat(browser.getTitle()).isEqualTo("Alarms");
    }

    @Test
    void showsNamesAndValuesAsText() {
        browser.manage().logs().get(LogType.BROWSER);
        String image = "<img src=x onerror=\"alert(1)\">";
        formulas.accept(Map.of(
                        "<script>/running",
                        true,
                        "<script>/flow",
                        1,
                        image + "/bearingTemp",
                        90,
                        "P1/bearingTemp",
                        "<b>hot"))
                .advance(Duration.ofSeconds(15));
        awaitText(".message", "Pump <script> is running");
        awaitText(".notification table", "<script>/flow 1");
        awaitText("#holds", image);
        awaitText("#failures", "<b>hot");
        formulas.accept("<script>/flow", null);
        awaitText(".flags", "stale: no value for <script>/flow");
        click(".shelve");
        awaitText("#shelves", "low-flow · <script>");
        assertThat(browser.findElements(By.cssSelector("main script, main img, main b")))
                .isEmpty();
        // An asset from elsewhere would be logged here, as the content security policy refused it.
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }

    @Test
    void saysSoWhenTheServiceDoesNotAnswer() {
        browser.executeScript("window.fetch = () => Promise.reject(new Error('down'))");
        awaitText("#offline", "may be out of date");
    }

    @Test
    void anotherSitesPageCannotSendReadings() throws IOException {
        HttpServer other = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        other.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        other.start();
        String send =
                "fetch(arguments[0], {method: 'POST', mode: 'no-cors', body: arguments[1]}).finally(arguments[2])";
        try {
            browser.get("http://127.0.0.1:" + other.getAddress().getPort());
            browser.executeAsyncScript(send, client.url("/readings"), CLOGGED);
            assertThat(session.value("P1/flow")).isNull();
            browser.get(client.url("/"));
            browser.executeAsyncScript(send, client.url("/readings"), CLOGGED);
            assertThat(session.value("P1/flow")).isEqualTo(3.0);
        } finally {
            other.stop(0);
        }
    }

    private static void click(String selector) {
        browser.findElement(By.cssSelector(selector)).click();
    }

    private static void awaitText(String selector, String text) {
        eventually(
                () -> assertThat(browser.findElement(By.cssSelector(selector)).getText())
                        .contains(text));
    }

    private static void eventually(Runnable assertion) {
        await().atMost(Duration.ofSeconds(30)).ignoreExceptions().untilAsserted(assertion::run);
    }
}
