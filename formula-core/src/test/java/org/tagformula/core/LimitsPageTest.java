package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class LimitsPageTest {
    @Test
    void theTableHasEachLimitWithItsSettingDefaultAndCeiling() throws IOException {
        List<String> rows = Files.readAllLines(Path.of(System.getProperty("project.root"), "docs", "limits.md"));

        assertThat(rows.stream().filter(row -> row.matches("\\| `[A-Z_]+` .*")))
                .zipSatisfy(
                        List.of(Limit.values()),
                        (row, limit) -> assertThat(row)
                                .startsWith(String.format(
                                        Locale.ROOT,
                                        "| `%s` | `%s` | %,d | %,d |",
                                        limit.name(),
                                        limit,
                                        limit.defaultValue,
                                        limit.ceiling)));
    }
}
