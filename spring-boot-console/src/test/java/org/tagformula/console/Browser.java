package org.tagformula.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.console.Service.eventually;

import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** One Chromium for all of the tests. Each step waits until the page allows it. */
record Browser(ChromeDriver driver) {
    private static Browser shared;

    static Browser open(String url) {
        if (shared == null) {
            ChromeOptions options = new ChromeOptions()
                    .setBinary(Programs.find("chromium"))
                    .addArguments("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1280,800")
                    .addArguments(
                            "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
            ChromeDriverService service = new ChromeDriverService.Builder()
                    .usingDriverExecutable(Programs.find("chromedriver"))
                    .build();
            shared = new Browser(new ChromeDriver(service, options));
            Runtime.getRuntime().addShutdownHook(new Thread(shared.driver::quit));
        }
        shared.driver.get("about:blank");
        shared.complaints();
        shared.driver.get(url);
        return shared;
    }

    Browser click(String selector) {
        eventually(() -> driver.findElement(By.cssSelector(selector)).click());
        return this;
    }

    Browser type(String selector, CharSequence keys) {
        eventually(() -> driver.findElement(By.cssSelector(selector)).sendKeys(keys));
        return this;
    }

    Browser press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
        return this;
    }

    /** Returns the text that shows, and none for what is hidden. */
    String text(String selector) {
        return (String) driver.executeScript(
                "const found = document.querySelector(arguments[0]); return found?.checkVisibility() ? found.innerText : ''",
                selector);
    }

    Browser awaitText(String selector, String... texts) {
        eventually(() -> assertThat(text(selector)).contains(texts));
        return this;
    }

    int count(String selector) {
        return driver.findElements(By.cssSelector(selector)).size();
    }

    void useOnlyCookie(String name, String value) {
        driver.manage().deleteAllCookies();
        driver.manage().addCookie(new Cookie(name, value));
    }

    /** Returns the errors since it was last asked, among them whatever the content security policy has refused. */
    List<LogEntry> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll();
    }
}
