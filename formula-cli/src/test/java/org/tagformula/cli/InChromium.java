package org.tagformula.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** A test of pages in a real browser, which can reach nothing but loopback. */
public abstract class InChromium {
    protected static ChromeDriver browser;

    @TempDir
    protected Path folder;

    private static File onPath(String program) {
        File found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> new File(directory, program))
                .filter(File::canExecute)
                .findFirst()
                .orElse(null);
        if (System.getenv("CI") != null) {
            assertThat(found).as("%s, which CI must install", program).isNotNull();
        }
        assumeTrue(found != null, program + " is not installed");
        return found;
    }

    @BeforeEach
    protected void startTheBrowserOnce() {
        if (browser == null) {
            ChromeOptions options = new ChromeOptions()
                    .setBinary(onPath("chromium"))
                    .addArguments(
                            "--headless",
                            "--no-sandbox",
                            "--disable-dev-shm-usage",
                            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                            "--window-size=1300,1000");
            options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
            browser = new ChromeDriver(
                    new ChromeDriverService.Builder()
                            .usingDriverExecutable(onPath("chromedriver"))
                            .build(),
                    options);
            browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(20));
        }
    }

    @AfterEach
    protected void thePageLoggedNoError() {
        if (browser != null) {
            assertThat(browser.manage().logs().get("browser").getAll())
                    .as("a script's error, or a request that the page's policy blocked")
                    .filteredOn(entry -> !entry.getMessage().contains("willReadFrequently"))
                    .isEmpty();
        }
    }

    @AfterAll
    protected static void quit() {
        if (browser != null) {
            browser.quit();
            browser = null;
        }
    }

    protected static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    /** Counts the first chart's pixels that pass a test on r, g, b, a, and on x and y from 0 to 1 across the plot. */
    protected static long pixels(String test) {
        return (Long) browser.executeAsyncScript("""
                const done = arguments[0];
                requestAnimationFrame(() => {
                  const { ctx, bbox } = [...charts][0].plot;
                  const { data, width, height } = ctx.getImageData(bbox.left, bbox.top, bbox.width, bbox.height);
                  let count = 0;
                  for (let i = 0; i < width * height; i++) {
                    const [r, g, b, a] = data.subarray(4 * i, 4 * i + 4), x = i %% width / width, y = i / width / height;
                    if (a > 0 && (%s)) count++;
                  }
                  done(count);
                });
                """.formatted(test));
    }

    protected void openPageOf(String command, String... arguments) {
        Path page = folder.resolve("report.html");
        List<String> line = new ArrayList<>(List.of(command, "--html", page.toString()));
        line.addAll(List.of(arguments));
        Run run = Run.of(line.toArray(String[]::new));
        assertThat(run.exitCode()).as(run.err()).isZero();
        browser.get(page.toUri().toString());
    }

    /** Leaves pictures of the page in target, and requires that it fits a phone's width. */
    protected static void picture(String name) throws IOException {
        Files.write(Path.of("target", name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 390, "height", 1300, "deviceScaleFactor", 1, "mobile", false));
        Object excess = browser.executeAsyncScript("""
                const page = document.documentElement;
                requestAnimationFrame(() => requestAnimationFrame(() => arguments[0](page.scrollWidth - page.clientWidth)));
                """);
        Files.write(Path.of("target", name + "-phone.png"), browser.getScreenshotAs(OutputType.BYTES));
        browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        assertThat(excess).as("pixels beyond a phone's width").isEqualTo(0L);
    }
}
