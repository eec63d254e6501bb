package org.tagformula.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.cli.Run;

/** Devices and states that only many rows tell apart. */
class DevicesTest {
    private final Random random = new Random(1);
    private final List<String> rows = new ArrayList<>();

    private void row(int second, Object label, double value) {
        rows.add((1_773_482_400 + second) + "," + label + "," + value);
    }

    private void device(String name, int start, int period, double level) {
        for (int second = start; second < 20_000; second += period) {
            row(second, name, level + random.nextGaussian() / 10);
        }
    }

    private void states(String... names) {
        int state = 0;
        for (int i = 0; i < 2000; i++) {
            state = random.nextInt(8) == 0 ? random.nextInt(names.length) : state;
            row(60 * i, names[state], 10 * state + random.nextGaussian());
        }
    }

    private String table(String heading) {
        return "time," + heading + ",flow\n" + String.join("\n", rows);
    }

    private String summary(String heading) {
        return Run.withInput(table(heading).getBytes(StandardCharsets.UTF_8), "readings", "-")
                .err();
    }

    @Test
    void aSecondDeviceMayStartFarDownTheFile() {
        device("cellar", 0, 10, 5);
        device("roof", 3, 10, 5);
        assertThat(summary("wo")).contains("2 tags: \"cellar/flow\", \"roof/flow\"");
    }

    @Test
    void aDeviceThatSeldomReportsIsKnownByItsPeriod() {
        device("cellar", 0, 10, 5);
        device("roof", 3, 600, 20);
        Collections.sort(rows);
        assertThat(summary("wo")).contains("2 tags: \"cellar/flow\", \"roof/flow\"");
    }

    @Test
    void statesAreNoDevicesEvenInShuffledRows() {
        states("Foerdern", "Spuelen", "Pause");
        assertThat(summary("Betrieb")).contains("2 tags: \"Betrieb\", \"flow\"").doesNotContain("warning");
        Collections.shuffle(rows, random);
        assertThat(summary("Betrieb")).contains("2 tags: \"Betrieb\", \"flow\"").doesNotContain("warning");
    }

    @Test
    void oneSensorIsNotSplitByTheGatewaysThatHearIt() {
        double flow = 0;
        for (int i = 0; i < 500; i++) {
            flow += random.nextGaussian();
            row(60 * i, "gw" + random.nextInt(2), flow);
        }
        assertThat(summary("gateway_id")).contains("2 tags: \"flow\", \"gateway_id\"", "may tell devices apart");
    }

    @Test
    void aCounterThatRunsOnDoesNotJoinDevices() {
        for (int i = 0; i < 40; i++) {
            row(20 * i, "n" + i % 2 + "," + i, i % 2 * 15 + random.nextGaussian() / 10);
        }
        assertThat(summary("dev_eui,count")).contains("\"n0/flow\"", "\"n1/flow\"");
    }

    @Test
    void aColumnThatOneFileShowsToNameDevicesDoesSoInAll(@TempDir Path folder) throws IOException {
        row(30_000, "roof", 1);
        Path one = Files.writeString(folder.resolve("one.csv"), table("wo"));
        rows.clear();
        device("cellar", 0, 600, 5);
        device("roof", 3, 600, 20);
        Path both = Files.writeString(folder.resolve("both.csv"), table("wo"));
        assertThat(Run.of("readings", one.toString(), both.toString()).err())
                .contains("2 tags: \"cellar/flow\", \"roof/flow\"");
    }
}
