package org.tagformula.cli.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.tagformula.cli.InChromium;
import org.tagformula.cli.Project;

class ReportInChromiumTest extends InChromium {
    private void open(String... arguments) {
        openPageOf("replay", arguments);
    }

    @Test
    void theMachinesFailuresAreShadedExplainedAndZoomed() throws IOException {
        open(
                "-e",
                "conditionHoldsFor(tagValue(\"value\") < 50, 1h)",
                Project.shared("real/nab_machine_temperature_system_failure.csv")
                        .toString());
        assertThat(pixels("r > g + 60")).as("shading").isGreaterThan(500);
        assertThat(pixels("b > r + 60")).as("the line").isGreaterThan(2000);

        browser.findElements(By.cssSelector(".episodes button")).get(1).click();
        assertThat(find(".why").getText()).contains("At 2014-02-03 10:00:00", "met since 2014-02-03 09:00:00");
        Files.write(Path.of("target/nab-report.png"), browser.getScreenshotAs(OutputType.BYTES));

        // The first episode is on the fourteenth of 79 days.
        WebElement plot = find(".u-over");
        int width = plot.getRect().getWidth();
        new Actions(browser)
                .moveToElement(plot, (int) (width * (13.7 / 78.76 - 0.5)), 0)
                .click()
                .perform();
        assertThat(find(".why").getText()).contains("At 2013-12-16 10:50:00");

        String whole = find("#range").getText();
        new Actions(browser)
                .moveToElement(plot, -width / 3, 0)
                .clickAndHold()
                .moveByOffset(width / 20, 0)
                .release()
                .perform();
        assertThat(find("#range").getText()).matches("2013-12-1\\d .* to 2013-12-[12]\\d .* UTC");
        assertThat(pixels("r > g + 60")).as("the episode, now wide").isGreaterThan(3000);
        new Actions(browser).doubleClick(plot).perform();
        assertThat(find("#range").getText()).isEqualTo(whole);
    }

    @Test
    void hostileNamesStayText() {
        String name = "</script><img src=x onerror=alert(1)><!--<script>";
        String device = "<svg onload=alert(2)>";
        String data = Project.write(folder, "<i>.csv", """
                time,%s/%s,__proto__
                2026-03-14T10:00:00Z,1,<b>
                2026-03-14T10:01:00Z,0,<u>
                """.formatted(device, name));
        String rules = Project.write(folder, "c.yaml", """
                conditions:
                  '%1$s':
                    when: tagValue("{d}/%1$s") > 0 && tagValue("__proto__") == "<b>"
                    message: '%1$s'
                """.formatted(name));
        open(rules, data);
        assertThat(find("h1").getText()).isEqualTo("Replay of <i>.csv");
        assertThat(find("h2").getText()).isEqualTo(name);
        assertThat(find(".caption b").getText()).isEqualTo(device + "/" + name);
        assertThat(find(".why").getText()).contains(name, "__proto__", "\"<b>\"");
        assertThat(browser.executeScript("return document.querySelectorAll('img, svg, u').length"))
                .isEqualTo(0L);
    }

    @Test
    void oneSpikeAndOneGapShowAmongAHundredThousandPoints() {
        StringBuilder data = new StringBuilder("time,x\n");
        for (int i = 0; i < 100_000; i++) {
            data.append(1_700_000_000 + i).append(i == 30_001 ? ",100\n" : i == 70_001 ? ",NaN\n" : ",1\n");
        }
        open("-e", "tagValue('x') < 0", Project.write(folder, "x.csv", data.toString()));
        assertThat(pixels("b > r + 60 && y < 0.5 && Math.abs(x - 0.3) < 0.01"))
                .as("the spike")
                .isPositive();
        assertThat(pixels("b > r + 60 && y < 0.5 && Math.abs(x - 0.3) >= 0.01")).isZero();
        assertThat(pixels("r < 150 && b < r + 40 && Math.abs(x - 0.7) < 0.01"))
                .as("the gap")
                .isGreaterThan(100);
        assertThat((Long) browser.executeScript("return [...charts][0].plot.data[0].length"))
                .isLessThan(4000);
    }

    @Test
    void aRuleThatNeverFiredHasItsTagsPlottedForEachDevice() throws IOException {
        String rules = Project.write(folder, "r.drl", """
                rule "Dry running"
                when
                    formula( conditionHoldsFor(tagValue("{pump}/flow") < 1, 5m) )
                    formula( tagValue("level") < 2 )
                then
                end
                """);
        open(rules, Project.write(folder, "d.csv", """
                time,P1/flow,P2/flow,level,other
                2026-03-14 10:00,9,8,3,1
                2026-03-14 10:10,0.5,7,1,1
                2026-03-14 10:14,9,8,1.5,1
                2026-03-14 10:30,9,6,3,1
                """));
        assertThat(find("#subject-0 .heading").getText()).contains("never fired");
        assertThat(browser.findElements(By.cssSelector("option")))
                .extracting(WebElement::getText)
                .containsExactly("pump=P1 (0)", "pump=P2 (0)");
        assertThat(browser.findElements(By.cssSelector(".caption b")))
                .extracting(WebElement::getText)
                .containsExactlyInAnyOrder("P1/flow", "level");
        assertThat(pixels("b > r + 60")).as("the line").isGreaterThan(500);
        Files.write(Path.of("target/never-fired.png"), browser.getScreenshotAs(OutputType.BYTES));
    }

    @Test
    void callsAndComputedTagsArePlottedAsTheSessionHadThem() {
        String rules = Project.write(folder, "c.yaml", """
                tags:
                  "{pump}/limit": {formula: '"<b>" == "" ? 0 : 5'}
                  P2/limit: {formula: 'maxOver(tagValue("level"), 1h) + 1'}
                conditions:
                  high:
                    when: average(tagValue("{pump}/flow"), 20m, 10m) > tagValue("{pump}/limit")
                    each: [{pump: P1}]
                """);
        open(rules, Project.write(folder, "d.csv", """
                time,P1/flow,P2/flow,level
                2026-03-14 10:00,,1,3
                2026-03-14 10:10,8,1,3
                2026-03-14 10:30,2,1,4
                2026-03-14 11:00,2,1,4
                """));
        String average = "average(tagValue(\"{pump}/flow\"), 20m, 10m)";
        assertThat(captions()).containsExactly(average, "P1/flow", "P1/limit = \"<b>\" == \"\" ? 0 : 5");
        // P1 is listed, so its window is whole at 10:20. The last two steps fall between readings.
        assertThat(points(0)).isEqualTo("0m null, 20m 8, 40m 5, 50m 2");
        assertThat(pixels("b > r + 60")).as("the line").isGreaterThan(300);

        find("option:nth-child(2)").click();
        String highest = "maxOver(tagValue(\"level\"), 1h)";
        assertThat(captions()).containsExactly(average, "P2/flow", "P2/limit = " + highest + " + 1", highest, "level");
        assertThat(points(2)).isEqualTo("0m 4, 30m 5");
    }

    private static List<String> captions() {
        return browser.findElements(By.cssSelector(".caption div")).stream()
                .map(WebElement::getText)
                .toList();
    }

    /** Spells each value that a chart's trace settled on, with its minute. */
    private static Object points(int chart) {
        return browser.executeScript("""
                const { times, values } = [...charts][arguments[0]].trace;
                return [...new Map(times.map((time, i) => [time, values[i]]))]
                  .map(([time, value]) => `${(time - replay.start) / 6e4}m ${value}`).join(", ");
                """, chart);
    }

    @Test
    void theSampleHasAChartForEachDeviceAndForTagsThatFactsFeed() {
        open(Project.sample("rules"), Project.sample("data/generated-day.csv"), "--zone", "Europe/Berlin");
        assertThat(find("#subject-0 .why").getText()).contains("At 2026-03-14 07:12:00", "P1 delivers only");
        find("#subject-0 .why button").click();
        assertThat(find("#range").getText()).isEqualTo("2026-03-14 06:04:00 to 2026-03-14 09:13:00 Europe/Berlin");
        find("#subject-0 option:nth-child(2)").click();
        assertThat(find("#subject-0 .view").getText()).contains("P2/flow", "No episode.");
        browser.findElement(By.linkText("Report over-pressure")).click();
        assertThat(find(":target .view").getText()).contains("pressure3", "pressureLimit");
        assertThat(browser.executeScript("return traces.get('pressureLimit').values.at(-1)"))
                .isEqualTo(6L);
    }
}
