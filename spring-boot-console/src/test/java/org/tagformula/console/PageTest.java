package org.tagformula.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.console.Service.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.tagformula.drools.Notification;

class PageTest {
    private static final String FIRST = "#alarm-list tbody tr";

    @AutoClose
    private static final Service SERVICE = new Service(List.of(), "server.servlet.context-path=/plant");

    @AfterEach
    void retire() {
        SERVICE.retireAll();
    }

    private static List<String> unacknowledged() {
        return SERVICE.session().notifications().stream()
                .filter(raised -> !raised.isAcknowledged())
                .map(raised -> raised.getDevice().get("pump"))
                .toList();
    }

    @Test
    void countsDownRaisesExplainsAcknowledgesShelvesAndClears() {
        SERVICE.accept("P1/flow", 4.7).advance(10);
        Browser page = Browser.open(SERVICE.console).awaitText("#link", "Live");
        page.awaitText("#holds", "low-flow · P1", "5 s");
        SERVICE.advance(5);
        page.click(FIRST)
                .awaitText(".explanation .tag", "S/P1/flow", "4.7")
                .awaitText("#detail figure", "steady at 4.7");

        page.click("#detail .acknowledge").type("[name=by]", "day shift").type("[name=comment]", "valve shut\n");
        page.awaitText(FIRST, "acknowledged by day shift").awaitText(".entries", "by day shift: valve shut");
        page.click("#detail .shelve").click("#confirm").awaitText(FIRST, "shelved for 1 h 0 min");
        page.click("[href='#conditions']").click("#condition-list .shelved button");
        page.click("#device-list .unshelve").click("#confirm").awaitText("#device-list", "Nothing matches");
        assertThat(SERVICE.session().notifications()).noneMatch(Notification::isShelved);

        SERVICE.accept("P1/flow", 40);
        page.click("[href='#alarms']")
                .awaitText("#alarm-list", "Nothing is raised")
                .awaitText("#detail", "has cleared");
        page.click("[href='#history']").awaitText("#history-list", "unshelved", "valve shut");
    }

    @Test
    void inAFloodEveryAlarmCanBeReachedAndOnlyThoseToldOfAreAcknowledged() {
        SERVICE.accept("Worst/t", 99).advance(1).flood(5_000);
        Browser page = Browser.open(SERVICE.console).awaitText(FIRST, "Worst");
        page.click("#alarm-list .next").awaitText("#alarm-list .range", "101–200 of 5,001");
        page.click("#choose-page").click("#acknowledge-chosen").click("#confirm");
        page.awaitText("#unacknowledged", "4,900 WARNING");

        page.type("#alarm-list [name=q]", "f4999").awaitText("#alarm-list .range", "1–1 of 1");
        page.press(Keys.BACK_SPACE.toString().repeat(5)).awaitText("#alarm-list .range", "of 5,001");
        page.click("#acknowledge-all").awaitText("#question", "4,901 alarms");
        String worse = unacknowledged().get(1);
        SERVICE.accept("Late/t", 85).accept(worse + "/t", 99);
        page.click("#confirm").awaitText("#outcome", "Acknowledged 4,900 of 4,901", "1 became more severe");
        assertThat(unacknowledged()).containsExactly(worse, "Late");
    }

    @Test
    void worksByKeyboardAndShowsALatch() {
        SERVICE.accept("P1/t", 85).accept("P2/trip", true).accept("P2/trip", false);
        Browser page = Browser.open(SERVICE.console).awaitText("#alarm-list tbody", "latched");
        page.press("/", Keys.DOWN, Keys.DOWN, Keys.ENTER).awaitText("#detail", "tripped · P2");
        page.press(Keys.ESCAPE, Keys.SPACE, "a")
                .awaitText("#affected", "tripped · P2")
                .press("reset\n");
        eventually(() -> assertThat(SERVICE.session().notifications())
                .extracting(Notification::getCondition)
                .containsExactly("hot"));
        assertThat(unacknowledged()).containsExactly("P1");
    }

    @Test
    void anAlarmThatLeavesTheListIsNoLongerSelected() {
        SERVICE.accept("P1/t", 85).advance(1).accept("P2/t", 85);
        Browser page = Browser.open(SERVICE.console).click(FIRST + " .choose");
        SERVICE.accept("P2/t", 20);
        page.awaitText("#alarm-list .range", "of 1").click(FIRST).press("a").awaitText("#affected", "hot · P1");
    }

    @Test
    void aSlowHistoryDoesNotKeepTheAlarmsBack() {
        SERVICE.accept("P1/t", 85);
        Browser page = Browser.open(SERVICE.console + "/#history").awaitText("#history-list", "P1");
        page.driver().executeScript("""
                const real = fetch;
                window.unanswered = 0;
                fetch = (url, options) => url.pathname.endsWith('history') ? new Promise(() => unanswered++) : real(url, options);
                """);
        eventually(() -> assertThat((Long) page.driver().executeScript("return unanswered"))
                .isPositive());
        SERVICE.accept("P2/t", 85);
        page.click("[href='#alarms']").awaitText("#alarm-list .range", "of 2");
        SERVICE.accept("P3/t", 85);
        page.awaitText("#alarm-list .range", "of 3");
    }

    @Test
    void showsHostileNamesAsTextAndFitsAPhone() {
        String name = "<img src=x onerror=\"alert(1)\">&q=%#'" + "W".repeat(120);
        SERVICE.accept(name + "/t", 85).accept("<script>/t", "<b>hot").accept(name + "/t", null);
        Browser page = Browser.open(SERVICE.console);
        page.driver()
                .executeCdpCommand(
                        "Emulation.setDeviceMetricsOverride",
                        Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", false));
        try {
            page.awaitText(FIRST, name, "stale: no value for S/" + name).awaitText("#problems", "in error", "Faults");
            page.click(FIRST + " .message").click("#detail .acknowledge").type("[name=comment]", "<i>seen\n");
            page.awaitText(".entries", "<i>seen").awaitText("#detail figure", name);
            for (String view : List.of("conditions", "tags", "history", "alarms")) {
                page.click("nav [href='#" + view + "']").awaitText("#" + view + "-view", name);
                assertThat(page.driver().executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                        .as(view)
                        .isEqualTo(true);
            }
            page.click("#problems a").awaitText("#device-list", "<script>", "<b>hot", "1–1 of 1");
        } finally {
            page.driver().executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
        assertThat(page.count("body :is(script, img, b, i)")).isZero();
        assertThat(page.complaints()).isEmpty();
    }

    @Test
    void isNeverLiveWhileBlindOrMute(@TempDir Path rules) throws IOException {
        Files.writeString(rules.resolve("a.yaml"), "conditions: {typo: {when: tagValue('S/P1/temp') > 1}}");
        Browser page;
        // A port that is ours, and on which nothing listens.
        try (Socket dead = new Socket()) {
            dead.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            try (Service troubled = new Service(
                    List.of(),
                    "formula.rules=classpath:rules/plant.yaml," + rules,
                    "formula.reload.interval=20ms",
                    "formula.drain-timeout=0s",
                    "formula.mqtt.url=tcp://127.0.0.1:" + dead.getLocalPort(),
                    "formula.webhook.url=http://127.0.0.1:" + dead.getLocalPort())) {
                Files.writeString(rules.resolve("b.yaml"), "conditions: {bad: {when: tagValu('x') > 1}}");
                troubled.accept("P1/t", 85).advance(11).advance(700);
                page = Browser.open(troubled.console)
                        .awaitText("#problems", "broker", "webhook", "edit was rejected", "tagValu", "may never fire");
                assertThat(page.text("#link")).endsWith("problems");
            }
        }
        page.awaitText("#link", "No connection").awaitText("#offline", "out of date since");
    }
}
