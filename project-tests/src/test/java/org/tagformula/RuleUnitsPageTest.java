package org.tagformula;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Rule units need another version of Drools, so the page is held to the outside project that runs its code. */
class RuleUnitsPageTest {
    @Test
    void everyExampleIsInTheProject() throws IOException {
        Path root = Path.of(System.getProperty("project.root"));
        StringBuilder project = new StringBuilder();
        try (Stream<Path> files = Files.walk(root.resolve("project-tests/src/it/rule-units"))) {
            for (Path file : files.filter(file -> file.toString().matches(".*\\.(java|drl|yaml)"))
                    .toList()) {
                project.append(Files.readString(file));
            }
        }
        assertThat(Pattern.compile("(?ms)^```\\w+\\n(.*?)^```$")
                        .matcher(Files.readString(root.resolve("docs/rule-units.md")))
                        .results())
                .hasSize(4)
                .allSatisfy(block -> assertThat(project).containsIgnoringWhitespaces(block.group(1)));
    }
}
