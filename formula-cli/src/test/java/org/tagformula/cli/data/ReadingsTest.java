package org.tagformula.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.cli.Run;
import org.tagformula.cli.data.internal.merge.Sorter;

class ReadingsTest {
    private static final long START = 1_773_482_400_000L;

    @TempDir
    Path folder;

    private String write(String name, CharSequence text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static Readings open(Progress progress, String... files) {
        return Readings.open(List.of(files), new DataOptions(), tag -> null, InputStream.nullInputStream(), progress);
    }

    @Test
    void filesAreMergedByTimeAndTheLaterOneWins() throws IOException {
        String first = write("P1.csv", "time,a\n1773482402,1\n1773482400,2\n");
        String second = write("P2.csv", "time,a,b\n1773482402,3,x\n1773482401,,y\n");
        try (Readings readings = open(Progress.none(), first, second)) {
            assertThat(readings.tags()).containsExactly("a", "b");
            assertThat(readings.firstTime()).isEqualTo(START);
            assertThat(readings.lastTime()).isEqualTo(START + 2000);
            assertThat(readings)
                    .containsExactly(
                            new Moment(START, Map.of("a", 2.0)),
                            new Moment(START + 1000, Map.of("b", "y")),
                            new Moment(START + 2000, Map.of("a", 3.0, "b", "x")));
            assertThat(readings.summary()).last().asString().contains("later rows replaced 1 reading");
        }
        assertThat(Run.of("readings", first, second, "--file-prefix").out()).contains("P1/a  1", "P2/a  3");
    }

    @Test
    void devicesAreToldApartAcrossFiles() throws IOException {
        try (Readings readings = open(
                Progress.none(),
                write("1.lp", "pump,id=P1 flow=1 1773482400"),
                write("2.lp", "pump,id=P2 flow=2 1773482400"))) {
            assertThat(readings.tags()).containsExactly("P1/flow", "P2/flow");
        }
    }

    @Test
    void sortingOnDiskAgreesWithSortingInMemory() {
        Random random = new Random(7);
        List<Sorter.Reading> expected = new ArrayList<>();
        try (Sorter sorter = new Sorter()) {
            for (int i = 0; i < 600_000; i++) {
                Object value = switch (i % 5) {
                    case 0 -> null;
                    case 1 -> random.nextBoolean();
                    case 2 -> "ü" + (i == 2 ? "long".repeat(100_000) : i);
                    default -> random.nextDouble();
                };
                long time = i < 300_000 ? i / 100 : random.nextInt(5000);
                sorter.add(time, i, value);
                expected.add(new Sorter.Reading(time, i, value));
            }
            expected.sort(Comparator.comparingLong(Sorter.Reading::time));
            List<Sorter.Reading> actual = new ArrayList<>();
            sorter.sorted().forEachRemaining(actual::add);
            assertThat(Arrays.mismatch(actual.toArray(), expected.toArray())).isEqualTo(-1);
        }
    }

    @Test
    void slowWorkShowsProgressAndErasesIt() throws IOException {
        String file = write("a.csv", "time,a\n1773482400,1\n");
        StringWriter screen = new StringWriter();
        open(new Progress(new PrintWriter(screen), () -> 0), file).close();
        assertThat(screen.toString()).isEmpty();
        AtomicLong clock = new AtomicLong();
        open(new Progress(new PrintWriter(screen), () -> clock.addAndGet(1_000_000_000)), file)
                .close();
        assertThat(screen.toString()).contains("Reading \"a.csv\": 100%").endsWith("\r\033[K");
    }
}
