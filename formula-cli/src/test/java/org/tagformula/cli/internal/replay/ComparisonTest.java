package org.tagformula.cli.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.cli.Run;

class ComparisonTest {
    @TempDir
    Path folder;

    private String data() {
        return write(folder, "d.csv", """
                time,x
                2026-03-14 10:00,0
                2026-03-14 10:10,5
                2026-03-14 10:20,9
                2026-03-14 10:30,0
                2026-03-14 11:00,5
                2026-03-14 11:10,0
                2026-03-14 12:00,9
                2026-03-14 12:10,5
                2026-03-14 12:20,9
                2026-03-14 12:30,0
                """);
    }

    private String rules(String name, String keys) {
        return write(folder, name, "conditions:\n  high: {" + keys + "}\n");
    }

    private Run compare(String old, String edited, String... options) {
        return Run.of(Stream.concat(
                        Stream.of("replay", rules("new.yaml", edited), data(), "--against", rules("old.yaml", old)),
                        Stream.of(options))
                .toArray(String[]::new));
    }

    @Test
    void textTellsWhatIsAddedRemovedAndMoved() {
        Run run = compare("when: tagValue('x') > 4", "when: tagValue('x') > 8");
        assertThat(run.exitCode()).isZero();
        assertThat(run.out()).startsWith("""
                2026-03-14T10:20:00Z  moved    high  starts 10m later
                2026-03-14T11:00:00Z  removed  high  for 10m
                2026-03-14T12:00:00Z  moved    high  ends 20m earlier
                2026-03-14T12:20:00Z  added    high  for 10m, was part of the episode before

                episodes  old  new  added  removed  moved  changed
                high        3    3      1        1      2        0
                """);
        assertThat(compare("when: tagValue('x') > 8", "when: tagValue('x') > 4").out())
                .contains("12:20:00Z  removed  high  for 10m, now part of the episode before");
    }

    @Test
    void anEscalationIsADifferenceButNoEpisode() {
        String old = "when: tagValue('x') > 4";
        String edited = old + ", escalate: [{after: 25m, to: critical}]";
        Run run = compare(old, edited, "--fail-on-difference");
        assertThat(run.exitCode()).isOne();
        assertThat(run.out()).contains("The episodes are the same, but the edit changes 1 event.");
        assertThat(compare(old, edited, "--format", "jsonl").out().lines())
                .singleElement()
                .asString()
                .startsWith("{\"time\":\"2026-03-14T12:25:00Z\",\"escalated\":\"high\"");
    }

    @Test
    void aClearDiffersByAMessageOfItsOwnButNotByThatOfItsRaise() {
        String old = "when: tagValue('x') > 4, message: one";
        assertThat(compare(old, old + ", clearMessage: over").out()).contains("the edit changes 6 events");
        assertThat(compare(old, old.replace("one", "two"), "--format", "jsonl").out())
                .contains("\"raised\":")
                .doesNotContain("\"cleared\":");
    }

    @Test
    void theSignOfZeroIsNoDifference() {
        assertThat(Run.of("replay", "-e", "0 * -tagValue('x')", data(), "--against", "0 * tagValue('x')")
                        .out())
                .contains("changes nothing");
    }

    @Test
    void jsonLinesAndCsvHaveEachEventThatOneSideLacks() {
        String old = "when: tagValue('x') > 4";
        String edited = "when: \"conditionHoldsFor(tagValue('x') > 4, 15m)\"";
        assertThat(compare(old, edited, "--format", "jsonl")
                        .out()
                        .replaceAll(
                                "(?m)^.*T(\\d\\d:\\d\\d):00Z\",\"(\\w+)\":\"high\".*\"only\":\"(\\w+)\"}$", "$1 $2 $3"))
                .isEqualTo("""
                        10:10 raised old
                        10:25 raised new
                        11:00 raised old
                        11:10 cleared old
                        12:00 raised old
                        12:15 raised new
                        """);
        assertThat(compare(old, edited, "--format", "csv").out())
                .startsWith("time,event,name,device,value,severity,message,id,only\r\n")
                .endsWith(",new\r\n")
                .hasLineCount(7);
    }

    @Test
    void anyDifferenceCanFailABuild() {
        String old = "when: tagValue('x') > 8";
        Run same = compare(old, "when: tagValue('x') >= 9", "--fail-on-difference");
        assertThat(same.exitCode()).isZero();
        assertThat(same.out()).isEqualTo("The edit changes nothing in this history.\n");
        Run milder = compare(old, old + ", severity: info", "--fail-on-difference");
        assertThat(milder.exitCode()).isOne();
        assertThat(milder.out()).contains("changed  high  info (was warning)");
    }

    @Test
    void aClosedPipeDoesNotHideADifference() {
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int oneByte) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        String[] args = {"replay", "-e", "true", data(), "--against", "false", "--fail-on-difference"};
        assertThat(Run.on(InputStream.nullInputStream(), closed, new ByteArrayOutputStream(), args))
                .isOne();
    }

    @Test
    void formulaeAreComparedByEpisodesOrElseByResults() {
        assertThat(Run.of("replay", "-e", "tagValue('x') > 8", data(), "--against", "tagValue('x') > 4", "--explain")
                        .out())
                .contains("11:00:00Z  removed  for 10m\n    tagValue('x') > 4 is true\n      tag \"x\" is 5\n");
        assertThat(Run.of("replay", "-e", "min(tagValue('x'), 8)", data(), "--against", "tagValue('x')")
                        .out())
                .startsWith("2026-03-14T10:20:00Z  only old  9\n2026-03-14T10:20:00Z  only new  8\n");
    }

    @Test
    void eachSideReadsTheDataWithItsOwnTypesEvenFromStandardInput() {
        String old = rules("old.yaml", "when: tagValue('on') == 1");
        String edited =
                write(folder, "new.yaml", "tags: {'on': {type: boolean}}\nconditions: {high: {when: tagValue('on')}}");
        byte[] data = "time,on\n2026-03-14 10:00,1\n2026-03-14 10:05,0\n".getBytes(StandardCharsets.UTF_8);
        Run run = Run.withInput(data, "replay", edited, "-", "--against", old);
        assertThat(run.out()).as(run.err()).contains("changes nothing");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            replay RULES DATA --fail-on-difference       | 2 | needs --against
            replay RULES DATA --against absent.yaml      | 2 | absent.yaml: there is no such file
            replay -e true DATA --against RULES          | 2 | takes one formula
            replay -e true DATA --against 1+             | 1 | --against: 1:
            replay -e true DATA --watch                  | 2 | follows rule files
            replay RULES DATA --watch --format csv       | 2 | only draws the page
            replay RULES DATA --port 80                  | 2 | needs --watch
            replay RULES DATA --watch --port 70000       | 2 | --port 70000
            replay RULES absent.csv --watch              | 2 | no such file
            """)
    void wrongUsageIsExplained(String line, int exitCode, String message) {
        Run run = Run.of(line.replace("DATA", data())
                .replace("RULES", rules("c.yaml", "when: 'true'"))
                .split(" "));
        assertThat(run.exitCode()).isEqualTo(exitCode);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("Exception");
    }
}
