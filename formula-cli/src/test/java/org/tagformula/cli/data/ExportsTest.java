package org.tagformula.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tagformula.cli.Project;
import org.tagformula.cli.Run;

/** Files laid out as particular tools export them, each beside the readings that it must give. */
class ExportsTest {
    private static final String EXPECTED = ".expected.jsonl";

    static Stream<Path> exports() throws IOException {
        return Files.list(Project.ROOT.resolve("formula-cli/src/test/resources/exports"))
                .filter(file -> !file.toString().endsWith(EXPECTED))
                .sorted();
    }

    private static String tagOf(String reading) {
        return reading.replaceAll(".*\"tag\":\"|\",\"value\".*", "");
    }

    /** Further tags, for labels and row numbers, do no harm. */
    @ParameterizedTest
    @MethodSource("exports")
    void givesItsReadings(Path file) throws IOException {
        List<String> expected = Files.readAllLines(Path.of(file.toString().replaceFirst("\\.\\w+$", EXPECTED)));
        List<String> tags = expected.stream().map(ExportsTest::tagOf).toList();
        Run run = Run.of("readings", file.toString(), "--format", "jsonl");
        assertThat(run.out().lines().filter(reading -> tags.contains(tagOf(reading))))
                .as(run.err())
                .containsExactlyElementsOf(expected);
    }
}
