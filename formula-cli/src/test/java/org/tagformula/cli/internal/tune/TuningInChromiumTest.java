package org.tagformula.cli.internal.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.tagformula.cli.InChromium;
import org.tagformula.cli.Watching;

/** The pages that tuning a rule takes: the candidates, an edit's changes, and the page that follows edits. */
class TuningInChromiumTest extends InChromium {
    private static final String NAME = "</script><img src=x onerror=alert(1)>";

    /** Two pumps with a noisy dip each day, of which P2's on the third day is deep. */
    private String data() {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("time,P1/flow,P2/flow,<u>\n");
        for (int i = 0; i < 4 * 288; i++) {
            double dip = Math.exp(-Math.pow((i % 288 - 144) / 20.0, 2));
            rows.append(Instant.parse("2026-03-14T00:00:00Z").plusSeconds(300L * i));
            rows.append(",").append(Math.round(40 - 15 * dip + 2 * random.nextGaussian()));
            rows.append(",").append(Math.round(40 - (i / 288 == 2 ? 35 : 15) * dip + 2 * random.nextGaussian()));
            rows.append(",1\n");
        }
        return write(folder, "flows.csv", rows.toString());
    }

    private static String low(String settings) {
        return "conditions:\n  '" + NAME + "':\n    when: conditionHoldsFor(tagValue('{pump}/flow') < " + settings
                + ")\n";
    }

    private static void requireNoMarkupOfTheUsers() {
        assertThat(browser.executeScript("return document.querySelectorAll('img, u').length"))
                .isEqualTo(0L);
    }

    @Test
    void candidatesAreDrawnAndCanBePicked() throws IOException {
        String incidents = write(folder, "i.csv", "pump,start,end\nP2,2026-03-16 10:00,2026-03-16 14:00\n");
        openPageOf(
                "tune", write(folder, "c.yaml", low("30, 10m")), data(), "--incidents", incidents, "--hold-back", "1d");
        assertThat(find("h1").getText()).isEqualTo("Tuning " + NAME + " on flows.csv");
        assertThat(find("#advice").getText()).contains("catches 1 of 1 incident, with 0 false alarms", "held back");
        assertThat(find("#grid .best").getText()).isEqualTo("1 / 0");
        assertThat(find("#picked code").getText())
                .isEqualTo(find("#advice code").getText());
        assertThat(browser.findElements(By.cssSelector(".own i:not(.held)"))).hasSize(1);
        picture("tuning");

        find("#grid .now").click();
        assertThat(find("#picked code").getText()).endsWith("< 30, 10m)");
        assertThat(browser.findElements(By.cssSelector(".own i:not(.held)"))).hasSizeGreaterThan(3);
        requireNoMarkupOfTheUsers();
    }

    @Test
    void ofThreeSettingsAnyTwoAreDrawn() throws IOException {
        openPageOf(
                "tune",
                "-e",
                "conditionHoldsFor(tagValue('P2/flow') < 37, 0s) || tagValue('<u>') > 3",
                data(),
                "--threshold",
                "3=3,4");
        assertThat(find("#advice").getText()).contains("chatters", "A delay of", "clearWhen: ", "<u>");
        assertThat(find("#grid th").getText()).contains("threshold 37", "interval");
        picture("tuning-chatter");
        find("#axes label:nth-child(2) option:nth-child(3)").click();
        assertThat(find("#grid tr").getText()).contains("threshold 3").endsWith("3 4");
        requireNoMarkupOfTheUsers();
    }

    @Test
    void aChangeLeadsToItsDeviceWithTheOldEpisodeAbove() throws IOException {
        openPageOf(
                "replay",
                write(folder, "new.yaml", low("15, 20m")),
                data(),
                "--against",
                write(folder, "old.yaml", low("30, 20m")));
        assertThat(find("#comparison h2").getText()).matches("The edit changes \\d+ episodes: \\d+ removed, 1 moved.");
        assertThat(find("#load").getText()).contains("alarms per 10 minutes", "led by " + NAME, "was ");
        picture("comparison");

        browser.findElement(By.xpath("//*[@id='changes']/button[b='removed' and span='pump=P1']"))
                .click();
        assertThat(find("#subject-0 select").getDomProperty("value")).isEqualTo("pump=P1");
        assertThat(find("#range").getText()).matches("2026-03-14 .* to 2026-03-14 .*");
        assertThat(pixels("y < 0.03 && r > g + 40 && b > r + 60"))
                .as("the old episode")
                .isGreaterThan(300);
        requireNoMarkupOfTheUsers();
    }

    @Test
    void aSavedEditOrItsErrorAppearsAtTheSameZoomAndDevice() throws Exception {
        String rules = write(folder, "c.yaml", low("30, 20m"));
        try (Watching watching = new Watching(rules, data())) {
            browser.get(watching.url.toString());
            find("#subject-0 option[value='pump=P1']").click();
            find(".why button").click();
            String range = find("#range").getText();

            Watching.saveByRenaming(rules, low("'<u>', 20min"));
            assertThat(find("#problem:not([hidden])").getText()).contains("c.yaml:3:", "'<u>'", "^^^^");
            requireNoMarkupOfTheUsers();
            picture("watch");

            Files.writeString(Path.of(rules), low("15, 20m") + "tags: {'{pump}/flows': {type: number}}");
            browser.findElement(By.xpath("//code[contains(., '< 15')]"));
            find("#problem[hidden]");
            assertThat(find("#notes").getText()).contains("c.yaml:3:", "warning", "flows");
            assertThat(find("#range").getText()).isEqualTo(range);
            assertThat(find("#subject-0 select").getDomProperty("value")).isEqualTo("pump=P1");
            browser.get("about:blank");
        }
    }
}
