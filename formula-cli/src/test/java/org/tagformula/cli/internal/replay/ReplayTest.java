package org.tagformula.cli.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.sample;
import static org.tagformula.cli.Project.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.cli.Run;

class ReplayTest {
    private static final String LOW = "conditionHoldsFor(tagValue('{pump}/flow') < 10, 5m)";

    @TempDir
    Path folder;

    private String flows() {
        return write(
                folder, "flows.csv", "time,P1/flow\n2026-03-14 10:00,5\n2026-03-14 10:20,50\n2026-03-14 11:00,5\n");
    }

    private String lowFlow() {
        return write(folder, "c.yaml", "conditions:\n  low:\n    when: " + LOW + "\n    message: Too low\n");
    }

    /** Returns a file with a reading of x for each minute. */
    private String minutes(String... values) {
        return write(
                folder,
                "x.csv",
                IntStream.range(0, values.length)
                        .mapToObj(i -> Instant.parse("2026-03-14T10:00:00Z").plusSeconds(60L * i) + "," + values[i])
                        .collect(Collectors.joining("\n", "time,x\n", "\n")));
    }

    @Test
    void jsonLinesKeepTheirShape() {
        String drl = write(folder, "r.drl", "rule \"Low\" when formula(" + LOW + ") then end");
        Run run = Run.of("replay", drl, lowFlow(), flows(), "--format", "jsonl");
        String id = run.out().replaceFirst("(?s).*?\"id\":\"([^\"]+)\".*", "$1");
        assertThat(run.out().replace(id, "ID")).isEqualTo("""
                {"time":"2026-03-14T10:05:00Z","fired":"Low","for":{"pump":"P1"}}
                {"time":"2026-03-14T10:05:00Z","raised":"low","for":{"pump":"P1"},"id":"ID","eventId":"ID-raised",\
                "severity":"warning","message":"Too low"}
                {"time":"2026-03-14T10:20:00Z","cleared":"low","for":{"pump":"P1"},"id":"ID","eventId":"ID-cleared",\
                "severity":"warning","message":"Too low","reason":"recovered"}
                """);
    }

    @Test
    void aStarredPlaceholderFindsItsDevicesInTheDataAndPlotsThem() throws IOException {
        String data = write(folder, "home.csv", "time,home/kitchen/sink/t\n2026-03-14 10:00,5\n2026-03-14 10:20,50\n");
        Path page = folder.resolve("report.html");
        Run run = Run.of("replay", "-e", "tagValue('home/{*d}/t') > 10", data, "--html", page.toString());
        assertThat(run.out()).as(run.err()).contains("d=kitchen/sink");
        assertThat(Files.readString(page).replace("\\/", "/"))
                .contains("{\"device\":\"d=kitchen/sink\",\"tags\":[\"home/kitchen/sink/t\"]}");
        assertThat(Run.of("replay", "-e", "tagValue('home/{*d}/tt') > 10", data).err())
                .contains("did you mean \"home/{*d}/t\"?");
    }

    @Test
    void aComputedTagGoesByItsInputsAndAStaleNotificationNamesThem() {
        String rules = write(folder, "c.yaml", """
                tags:
                  "{p}/load": {formula: 'tagValue("{p}/on") ? 9 : 5'}
                  lo: {formula: 'tagValue("set") - 1'}
                conditions:
                  out:
                    when: tagValue("{p}/load") > 8 || tagValue("{p}/load") < tagValue("lo")
                """);
        String data = write(folder, "d.csv", "time,P1/on,P1/load,x\n2026-03-14 10:00,1,a,0\n2026-03-14 10:20,0,b,0\n");
        Run run = Run.of("replay", rules, data, "--type", "{p}/on=boolean");
        assertThat(run.out()).contains("raised   out  p=P1", "still raised at the end, 1 stale");
        assertThat(run.err().lines().filter(line -> line.contains("warning")))
                .containsExactly(
                        "warning: the data's readings of \"P1/load\" are left out, since a computed tag takes its value from its formula",
                        "warning: the data has no tag \"set\"",
                        "warning: out for p=P1 ends stale: no value for \"lo\", \"set\"");
        assertThat(Run.of("check", rules).out()).startsWith("0 rules, 1 condition, 2 computed tags: ");
    }

    @Test
    void textEndsWithATableAndUsesTheZone() {
        assertThat(Run.of("replay", lowFlow(), flows(), "--until", "1h", "--zone", "Europe/Berlin")
                        .out())
                .isEqualTo("""
                        2026-03-14T10:05:00+01:00  raised   low  pump=P1  warning: Too low
                        2026-03-14T10:20:00+01:00  cleared  low  pump=P1  after 15m
                        2026-03-14T11:05:00+01:00  raised   low  pump=P1  warning: Too low

                        condition  episodes   total  longest
                        low               2  1h 10m      55m  still raised at the end

                        operator's load
                        alarms per 10 minutes             0.17 on average, 1 at most
                        in flood (over 10 in 10 minutes)  0s, 0% of the time
                        ten noisiest conditions           100% of alarms, led by low with 100%
                        standing for over a day           0 alarms
                        """);
    }

    @Test
    void theLoadCountsFloodsTheNoisiestAndStandingAlarms() {
        // Eleven conditions are raised at 10:00, ten of them again at 10:20, and the first lasts for over a day.
        String rules = IntStream.rangeClosed(1, 11)
                .mapToObj(i -> "  c" + i + ": {when: tagValue('x') >= " + i + "}\n")
                .collect(Collectors.joining("", "conditions:\n", ""));
        String data = write(folder, "d.csv", """
                time,x
                2026-03-14 10:00,11
                2026-03-14 10:09,0
                2026-03-14 10:20,10
                2026-03-14 10:21,2
                2026-03-15 10:20,1
                2026-03-15 11:00,0
                """);
        assertThat(Run.of("replay", write(folder, "c.yaml", rules), data).out()).endsWith("""
                alarms per 10 minutes             0.14 on average, 11 at most
                in flood (over 10 in 10 minutes)  10m, 0.67% of the time
                ten noisiest conditions           95% of alarms, led by c1 with 9.5%
                standing for over a day           1 alarm
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "0s, 3",
        "299999ms, 3",
        "+5m, 4",
        "2026-03-14T11:05, 4",
        "2026-03-14 12:04+01:00, 3",
        "2026-03-15, 4",
        "2026-03-14T10:05:00Z, 2"
    })
    void untilSetsTheEnd(String until, int changes) {
        assertThat(Run.of("replay", "-e", LOW, flows(), "--until", until, "--format", "jsonl")
                        .out())
                .startsWith("{\"time\":\"2026-03-14T10:00:00Z\",\"value\":false,\"for\":{\"pump\":\"P1\"}}\n")
                .hasLineCount(changes);
    }

    @Test
    void onlyWhatChattersIsFlagged() {
        String data = minutes("1", "0", "1", "0", "1", "0");
        assertThat(Run.of("replay", "-e", "tagValue('x') > 0", data).out()).contains("chatters (3 times in 4m)");
        assertThat(Run.of("replay", "-e", "tagValue('x') > 5", data).out()).contains("never fired");
        assertThat(Run.of("replay", "-e", "-exp(tagValue('x'))", data).out()).hasLineCount(6);
        assertThat(Run.of("replay", "-e", "tagValue('x')", data, "--type", "x=boolean")
                        .out())
                .contains("chatters");
        assertThat(Run.of("replay", "-e", "tagValue('x') > 0", minutes("1", "0", "1"))
                        .out())
                .doesNotContain("chatters");
    }

    @Test
    void explainShowsTheValuesAndSinceWhen() {
        assertThat(Run.of("replay", lowFlow(), flows(), "--explain").out())
                .contains("is true (met since 2026-03-14T10:00:00Z)", "tag \"P1/flow\" is 5");
        assertThat(Run.of("replay", lowFlow(), flows(), "--explain", "--format", "jsonl")
                        .out())
                .contains("\"tag\":\"P1/flow\",\"value\":5");
    }

    @Test
    void infinityAndErrorsAreStillJson() {
        assertThat(Run.of("replay", "-e", "-1 / tagValue('x')", minutes("0"), "--format", "jsonl")
                        .out())
                .isEqualTo("{\"time\":\"2026-03-14T10:00:00Z\",\"value\":-1e999}\n");
        assertThat(Run.of("replay", "-e", "!tagValue('x')", minutes("2"), "--format", "jsonl")
                        .out())
                .startsWith("{\"time\":\"2026-03-14T10:00:00Z\",\"value\":null,\"error\":\"");
    }

    @Test
    void csvHasNoCellThatASpreadsheetWouldRun() {
        String yaml = write(folder, "c.yaml", "conditions: {'=1+1': {when: 'true', message: ' @a;-b, c'}}");
        assertThat(Run.of("replay", yaml, flows(), "--format", "csv").out())
                .startsWith("time,event,name,device,value,severity,message,id\r\n"
                        + "2026-03-14T10:00:00Z,raised,'=1+1,,,warning,\"' @a;'-b, c\",");
        assertThat(Run.of("replay", "-e", "-1", flows(), "--format", "csv").out())
                .contains(",value,'-1,,-1,");
    }

    @Test
    void anAbsentTagGetsTheNearestName() {
        String yaml = write(folder, "c.yaml", """
                conditions:
                  a: {when: 'tagValue("{pump}/flwo") > 1'}
                  b: {when: 'tagValue("p1/Flow") > 1'}
                  c: {when: 'tagValue("{pump}/flow") > 1'}
                """);
        assertThat(Run.of("replay", yaml, flows()).err().lines().filter(line -> line.startsWith("warning")))
                .containsExactly(
                        "warning: the data has no tag \"{pump}/flwo\"; did you mean \"{pump}/flow\"?",
                        "warning: the data has no tag \"p1/Flow\"; did you mean \"P1/flow\"?");
    }

    @Test
    void aTagWithBracesInTheDataIsTakenLiterally() {
        String data = write(folder, "d.csv", "time,t {C}\n2026-03-14T10:00:00Z,3\n");
        assertThat(Run.of("replay", "-e", "tagValue('t {C}')", data).out()).isEqualTo("2026-03-14T10:00:00Z  3\n");
    }

    @Test
    void rulesOnEventsAndTimersFireAtTheirOwnInstants() {
        String drl = write(folder, "r.drl", """
                declare Dip  @role(event)  end
                rule Note when formula(tagValue("P1/flow") < 10) then insert(new Dip()); end
                rule Twice when Number(intValue == 2) from accumulate(Dip() over window:time(2h), count(1)) then end
                rule Later timer(int: 7m) when formula(tagValue("P1/flow") < 10) then end
                """);
        assertThat(Run.of("replay", drl, flows(), "--format", "jsonl").out()).isEqualTo("""
                {"time":"2026-03-14T10:00:00Z","fired":"Note"}
                {"time":"2026-03-14T10:07:00Z","fired":"Later"}
                {"time":"2026-03-14T11:00:00Z","fired":"Note"}
                {"time":"2026-03-14T11:00:00Z","fired":"Twice"}
                """);
    }

    @Test
    void faultsAreBoundedAndStopNothing() {
        String drl = write(folder, "r.drl", """
                rule R when $f : formula(tagValue("x") + 0) then throw new IllegalStateException("no " + $f.getValue()); end
                """);
        String data = minutes(IntStream.range(0, 100).mapToObj(String::valueOf).toArray(String[]::new));
        Run run = Run.of("replay", drl, data, "--format", "jsonl");
        assertThat(run.out()).hasLineCount(100);
        assertThat(run.err())
                .contains("at 2026-03-14T10:01:00Z, the consequence of rule \"R\" failed", "80 more faults")
                .hasLineCount(23);
    }

    @ParameterizedTest
    @ValueSource(strings = {"eval(text.length() > 0) then", "then if (true) throw new NoClassDefFoundError();"})
    void whatGetsPastTheSessionIsBlamedOnTheRules(String rest) {
        String drl = write(
                folder, "r.drl", "global StringBuilder text\nrule R when formula(tagValue('x') > 0) " + rest + " end");
        assertThat(Run.of("replay", drl, minutes("1", "0", "1")).err())
                .containsPattern("(rules threw|failed:) java.lang")
                .doesNotContain("internal error");
        String test = write(folder, "t.yaml", "tests: [{rules: r.drl, readings: {0s: {x: 1}}, events: []}]");
        assertThat(Run.of("test", test).out()).contains("java.lang.").endsWith("0 passed, 1 failed\n");
    }

    @Test
    void emptyRulesDrawAWarning() {
        assertThat(Run.of("replay", write(folder, "c.yaml", ""), flows()).err()).contains("no rule and no condition");
    }

    @Test
    void anOversizedCellIsNull() {
        Run run = Run.of("replay", "-e", "tagValue('x')", minutes("a", "b".repeat(70_000), "c"));
        assertThat(run.out()).contains("10:01:00Z  null", "10:02:00Z  \"c\"");
        assertThat(run.err()).contains("maxStringLength");
    }

    @Test
    void aClosedPipeDoesNotCostThePage() {
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int oneByte) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        Path page = folder.resolve("page.html");
        String[] args = {"replay", lowFlow(), flows(), "--html", page.toString()};
        assertThat(Run.on(InputStream.nullInputStream(), closed, new ByteArrayOutputStream(), args))
                .isZero();
        assertThat(page).content().contains("Too low");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            replay                               | 2 | give rules
            replay DATA                          | 2 | give rules
            replay absent DATA                   | 2 | there is no absent
            replay absent.drl DATA               | 2 | no such file
            replay -e true                       | 2 | at least one data file
            replay DATA -e                       | 2 | a formula after it
            replay -e 1+ DATA                    | 1 | operand is missing
            replay -e true DATA --until soon     | 2 | --until soon
            replay -e true DATA --until 2020-01-01 | 2 | before the first reading
            replay -e true c.yaml DATA           | 2 | not both
            replay max(1,2) DATA                 | 2 | a formula goes after -e
            replay c.yaml .                      | 2 | a folder is taken as rules
            replay -e true DATA --html DATA      | 2 | would overwrite
            """)
    void wrongUsageIsExplained(String line, int exitCode, String message) {
        Run run = Run.of(line.replace("DATA", flows()).split(" "));
        assertThat(run.exitCode()).isEqualTo(exitCode);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("Exception");
    }

    @Test
    void jsonLinesExplainInSteps() {
        assertThat(Run.of("replay", "-e", "tagValue('P1/flow') < 10", flows(), "--format", "jsonl", "--explain")
                        .out())
                .startsWith("{\"time\":\"2026-03-14T10:00:00Z\",\"value\":true,\"steps\":[{\"depth\":0,\"text\":")
                .contains("\"tag\":\"P1/flow\",\"value\":5}");
    }

    @Test
    void thePageOverwritesNoDataWhateverItsName() {
        String log = write(folder, "flows.txt", "time,a\n2026-03-14,1\n");
        assertThat(Run.of("replay", "-e", "true", "--html", log, flows()).err()).contains("would overwrite");
        assertThat(Path.of(log)).content().startsWith("time,a");
    }

    @Test
    void aStrayByteInRulesLeavesTheirOtherLettersAlone() throws IOException {
        Path rules = Path.of(write(folder, "c.yaml", "\uFEFFconditions:\r\n  Größe: {when: 'true'}\r\n# "));
        Files.write(rules, new byte[] {(byte) 0xB0, 'C'}, StandardOpenOption.APPEND);
        Run run = Run.of("replay", rules.toString(), flows());
        assertThat(run.out()).contains("raised   Größe");
        assertThat(run.err()).contains("c.yaml:3:3: warning", "Windows-1252");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "windows-1252"})
    void theSampleGivesTheSameWhenSavedOnWindows(String encoding) throws IOException {
        for (String part : List.of("rules", "tests", "data")) {
            try (var files = Files.list(Path.of(sample(part)))) {
                for (Path file : files.toList()) {
                    String text = (encoding.startsWith("UTF") ? "\uFEFF" : "") + Files.readString(file);
                    Path copy = Files.createDirectories(folder.resolve(part)).resolve(file.getFileName());
                    Files.writeString(copy, text.replace("\n", "\r\n"), Charset.forName(encoding));
                }
            }
        }
        Run original = Run.of("replay", sample("rules"), sample("data/generated-day.csv"));
        assertThat(original.out()).contains("raised   hot-bearing", "°C");
        assertThat(original.err()).as("a fact feeds pressureLimit").doesNotContain("warning");
        assertThat(Run.of("replay", folder + "/rules", folder + "/data/generated-day.csv")
                        .out())
                .isEqualTo(original.out());
        assertThat(Run.of("test", folder + "/tests").out()).isEqualTo("7 passed, 0 failed\n");
    }
}
