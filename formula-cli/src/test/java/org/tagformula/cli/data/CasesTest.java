package org.tagformula.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.cli.Run;

/** Runs data-cases.txt, which describes its own form, and the manual's examples. */
class CasesTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));

    static Stream<Arguments> cases() throws IOException {
        return Arrays.stream(Files.readString(ROOT.resolve("formula-cli/src/test/resources/data-cases.txt"))
                        .split("(?m)^== "))
                .skip(1)
                .map(text -> Arguments.of((Object[]) text.split("\n", 2)));
    }

    private static List<String> marked(String body, String mark) {
        return body.lines()
                .filter(line -> line.startsWith(mark))
                .map(line -> line.substring(mark.length()))
                .toList();
    }

    private static Run run(String data, String options) {
        return Run.withInput(
                data.getBytes(StandardCharsets.UTF_8),
                ("readings - " + options).strip().split(" "));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void readsAsStated(String name, String body) {
        String data = body.lines().filter(line -> !line.matches("[$>!~] .*")).collect(Collectors.joining("\n"));
        Run run = run(data, String.join(" ", marked(body, "$ ")));
        List<String> expected = marked(body, "> ");
        assertThat(run.out().replaceAll(" +", " ").lines())
                .as(name + "\n" + run.err())
                .containsExactlyElementsOf(expected);
        assertThat(run.exitCode()).isEqualTo(expected.isEmpty() ? 2 : 0);
        marked(body, "! ").forEach(message -> assertThat(run.err()).as(name).contains(message));
        marked(body, "~ ").forEach(message -> assertThat(run.err()).as(name).doesNotContain(message));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-14T13:10",
                "2026/03/14 13:10:00.000",
                "2026-03-14 14:10:00+0100",
                "2026-03-14T18:40:00+05:30",
                "2026-03-14 08:10:00 -05",
                "2026-03-14T14:10:00+01:00[Europe/Berlin]",
                "2026-03-14 14:10 Europe/Berlin",
                "2026-03-14 14:10:00 CET",
                "2026-03-14 13:10:00 +0000 UTC",
                "14-Mar-26 13:10:00",
                "14MAR2026:13:10:00",
                "March 14th, 2026 at 1:10 p.m.",
                "Sat, 14 Mar 2026 13:10:00 GMT",
                "Sat Mar 14 13:10:00 UTC 2026",
                "Sat Mar 14 2026 14:10:00 GMT+0100 (Central European Standard Time)",
                "14. März 2026 13:10 Uhr",
                "3/14/26 1:10\u202FPM",
                "14/03/26 13.10.00",
                "13:10:00 14-03-2026",
                "2026年3月14日 13:10",
                "2026/3/14 下午1:10:00",
                "2026. 3. 14. 오후 1:10",
                "samedi 14 mars 2026 à 13h10",
                "14.3.2026 klo 13.10",
                "DT#2026-03-14-13:10:00",
                "/Date(1773493800000+0100)/",
                "20260314131000000",
                "20260314T131000Z",
                "20260314131000",
                "2026-03-14_13-10-00",
                "1773493800",
                "1773493800000",
                "1773493800000000",
                "1773493800000000999",
                "1.7734938000E9",
                "46095.548611"
            })
    void readsEverySpellingOfATime(String time) {
        Run run = run("time\tx\n" + time + "\t1\n", "");
        assertThat(run.out()).as(run.err()).isEqualTo("2026-03-14T13:10:00Z  x  1\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1,234.5 | 1234.5
            1.234,5 | 1234.5
            1 234,5 | 1234.5
            1'234.5 | 1234.5
            1,23,456.5 | 123456.5
            1.234.567 | 1234567
            0,125 | 0.125
            −.5 | -0.5
            (12.5) | -12.5
            12.5- | -12.5
            +1,250E+01 | 12.5
            12.5 m³/h | 12.5
            21.5°C | 21.5
            １２ | 12
            12.5V | 12.5
            21.5C | 21.5
            0x001F | 31
            16#FF | 255
            1e999 | null
            TRUE | true
            192.168.100.200 | "192.168.100.200"
            1.2.3 | "1.2.3"
            2A | "2A"
            """)
    void readsEverySpellingOfAValue(String cell, String value) {
        Run run = run("time\tx\n2026-03-14\t" + cell + "\n", "");
        assertThat(run.out()).as(run.err()).isEqualTo("2026-03-14T00:00:00Z  x  " + value + "\n");
    }

    @Test
    void theManualsExampleIsTrue() throws IOException {
        String manual = Files.readString(ROOT.resolve("docs/data-files.md"));
        Matcher example = Pattern.compile(
                        "(?s)\\$ cat export.csv\n(.*?)\\$ ./formula readings export.csv (.*?)\n(.*?)```")
                .matcher(manual);
        assertThat(example.find()).isTrue();
        Run run = run(example.group(1), example.group(2));
        assertThat(run.out() + run.err().replace("standard input", "export.csv"))
                .isEqualTo(example.group(3));
    }
}
