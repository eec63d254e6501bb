package org.tagformula.cli.internal.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.write;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.tagformula.cli.Project;
import org.tagformula.cli.Run;

class TuneTest {
    private static final Instant START = Instant.parse("2026-03-14T00:00:00Z");

    @TempDir
    Path folder;

    /** Returns a file with a reading of x for each minute. */
    private String minutes(String values) {
        String[] each = values.split(" ");
        return write(
                folder,
                "x.csv",
                IntStream.range(0, each.length)
                        .mapToObj(i -> START.plusSeconds(60L * i) + "," + each[i])
                        .collect(Collectors.joining("\n", "time,x\n", "\n")));
    }

    /** Takes each incident's first and last minute. */
    private String incidents(int... minutes) {
        return write(
                folder,
                "incidents.csv",
                IntStream.range(0, minutes.length)
                        .mapToObj(i -> START.plusSeconds(60L * minutes[i]) + (i % 2 == 0 ? "," : "\n"))
                        .collect(Collectors.joining()));
    }

    /** Two pumps that wander, with dropouts, silences and a late start. */
    private String wandering(long seed) {
        Random random = new Random(seed);
        StringBuilder rows = new StringBuilder("time,P1/flow,P2/flow,serviced\n");
        int[] flows = {20, 20};
        Instant time = START;
        for (int row = 0; row < 200; row++) {
            time = time.plusSeconds(random.nextInt(20) == 0 ? 900 : 30L * (1 + random.nextInt(3)));
            rows.append(time);
            for (int pump = 0; pump < 2; pump++) {
                flows[pump] += random.nextInt(9) - 4 + (20 - flows[pump]) / 5;
                rows.append(row < 30 * pump ? "," : random.nextInt(15) == 0 ? ",NaN" : "," + flows[pump]);
            }
            rows.append(",").append(row / 50 % 2).append("\n");
        }
        return write(folder, "flows.csv", rows.toString());
    }

    private static List<Map<?, ?>> tune(String... arguments) {
        Run run = Run.of(Stream.concat(Stream.of("tune", "--format", "jsonl"), Stream.of(arguments))
                .toArray(String[]::new));
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run.out()
                .lines()
                .<Map<?, ?>>map(
                        line -> (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(line))
                .toList();
    }

    private static int count(Run replay, String text) {
        assertThat(replay.exitCode()).as(replay.err()).isZero();
        return (int) replay.out().lines().filter(line -> line.contains(text)).count();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            1; conditionHoldsFor(tagValue('{pump}/flow') < 18, 2m)
            2; average(tagValue('{pump}/flow'), 10m) > 22 || -5 > tagValue('{pump}/flow') - 20
            """)
    void eachCandidateCountsAsItsOwnReplayDoes(long seed, String formula) {
        String data = wandering(seed);
        List<Map<?, ?>> candidates = tune("-e", formula, data, "--candidates", "25");
        assertThat(candidates.stream().map(each -> each.get("episodes")).distinct())
                .hasSizeGreaterThan(5);
        for (Map<?, ?> candidate : candidates) {
            Run replay = Run.of("replay", "-e", (String) candidate.get("formula"), data, "--format", "jsonl");
            assertThat(candidate.get("episodes")).as(candidate.toString()).isEqualTo(count(replay, "\"value\":true"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachCandidateOfAConditionCountsAsItsOwnReplayDoes(boolean suppressedByName) {
        String data = wandering(3);
        String yaml = """
                tags:
                  "{pump}/flow": {maxAge: 10m}
                  "{pump}/twice": {formula: 'tagValue("{pump}/flow") * 2'}
                conditions:
                  other: {when: 'tagValue("{pump}/flow") > 22'}
                  low:
                    when: %s
                    clearWhen: %s
                    each: [{pump: P2}]
                """;
        String rules = folder.resolve("rules").toString();
        write(
                folder,
                "rules/c.yaml",
                yaml.formatted(
                        "conditionHoldsFor(tagValue('{pump}/twice') < 36, 2m)", "tagValue(\"{pump}/twice\") > 38.5"));
        if (suppressedByName) {
            write(folder, "rules/r.drl", """
                    import org.tagformula.drools.Notification
                    rule Serviced
                    when formula(tagValue("serviced") == 1) $n : Notification(condition == "low", !suppressed)
                    then modify($n) { setSuppressed(true) } end
                    """);
        }
        List<Map<?, ?>> candidates = tune(
                rules,
                data,
                "--condition",
                "low",
                "--threshold",
                suppressedByName ? "34,40" : "30..45:5",
                "--interval",
                "0s,3m");
        assertThat(candidates.stream().map(each -> each.get("episodes")).distinct())
                .hasSizeGreaterThan(2);
        assertThat(candidates.stream().map(each -> (String) each.get("clearWhen")))
                .as("the deadband keeps its width")
                .contains("tagValue(\"{pump}/twice\") > 42.5");
        for (Map<?, ?> candidate : candidates) {
            write(folder, "rules/c.yaml", yaml.formatted(candidate.get("formula"), candidate.get("clearWhen")));
            Run replay = Run.of("replay", rules, data, "--format", "jsonl");
            assertThat(candidate.get("episodes"))
                    .as(candidate.toString())
                    .isEqualTo(count(replay, "\"raised\":\"low\""));
        }
    }

    /** The windows are the second and fourth that NAB's authors labelled, and hold the two deepest dips. */
    @Test
    void theMachinesTwoDeepestDipsAreCaughtWithNoFalseAlarm() {
        String data = Project.shared("real/nab_machine_temperature_system_failure.csv")
                .toString();
        String windows =
                write(folder, "nab.csv", "2013-12-15 17:50,2013-12-17 17:00\n2014-02-07 14:55,2014-02-09 14:05\n");
        String formula = "conditionHoldsFor(tagValue(\"value\") < 75, 10m)";
        List<Map<?, ?>> candidates = tune("-e", formula, data, "--incidents", windows);
        assertThat(candidates)
                .filteredOn(each -> formula.equals(each.get("formula")))
                .singleElement()
                .satisfies(present -> assertThat(present.get("episodes")).isEqualTo(50));
        assertThat(candidates.get(0).get("caught")).isEqualTo(2);
        assertThat(candidates.get(0).get("falseAlarms")).isEqualTo(0);
    }

    @Test
    void jsonLinesKeepTheirShapeAndAnEpisodeIsOverAtItsClear() {
        // True in minutes 1 to 2, 5 to 6 and 9 to 10. The first incident starts as the first episode clears.
        String data = minutes("0 9 0 0 0 9 0 0 0 9 0 0");
        assertThat(Run.of(
                                "tune",
                                "-e",
                                "tagValue('x') > 5",
                                data,
                                "--incidents",
                                incidents(2, 3, 4, 5, 7, 11),
                                "--threshold",
                                "5",
                                "--format",
                                "jsonl")
                        .out())
                .startsWith("{\"formula\":\"tagValue('x') > 5\",\"episodes\":3,\"caught\":2,\"falseAlarms\":1,"
                        + "\"medianDelaySeconds\":90,");
    }

    @Test
    void theRankGoesByCaughtFalseAlarmsNeighboursAndDelay() {
        String data = minutes("0 0 2.5 0 0 0 3.5 4.5 5.5 6.5 0 0 0 0 0 0");
        List<Map<?, ?>> candidates =
                tune("-e", "tagValue('x') > 1", data, "--incidents", incidents(6, 9), "--threshold=-1,2,3,4,5,6,7");
        assertThat(candidates.stream().map(each -> ((String) each.get("formula")).replace("tagValue('x') > ", "")))
                .as("3 is quickest but beside a false alarm, and -1 is always raised")
                .containsExactly("4", "5", "3", "6", "2", "7", "-1");
    }

    @Test
    void amongGoodNeighboursTheShortestDelayWins() {
        String data = minutes("0 0 0 3.5 4.5 5.5 6.5 7.5 7.5 7.5 7.5 7.5 0 0 0 0 0 0");
        List<Map<?, ?>> candidates = tune(
                "-e",
                "conditionHoldsFor(tagValue('x') > 4, 1m)",
                data,
                "--incidents",
                incidents(3, 11),
                "--threshold=3,4,5",
                "--interval=0s,1m,2m");
        assertThat(candidates.stream().map(each -> (Integer) each.get("medianDelaySeconds")))
                .hasSize(9)
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            !(tagValue('x') <= 5)                      ; !(!(tagValue('x') <= 3))
            !conditionHoldsFor(tagValue('x') <= 5, 0s) ; !(!conditionHoldsFor(tagValue('x') <= 3, 0s))
            """)
    void aNegatedComparisonGetsItsDeadbandOnTheOtherSide(String formula, String clearWhen) {
        assertThat(new Variants(new Variant(formula, null)).withDeadband(threshold -> 2))
                .isEqualTo(new Variant(formula, clearWhen));
    }

    @Test
    void clearWhenMovesAlongWhateverItsBrackets() {
        Variants variants = new Variants(new Variant("(tagValue('x') - 1) > 3", "tagValue('x') - 1 < 2"));
        assertThat(variants.with(List.of(5.0)).clearWhen()).isEqualTo("tagValue('x') - 1 < 4");
    }

    @Test
    void theTimeThatIncidentsShareExcusesAnAlarmOnce() {
        String data = minutes("1 1 1 1 1 1 1 1 1 1 1");
        assertThat(tune("-e", "tagValue('x') > 0", data, "--incidents", incidents(0, 4, 1, 4), "--threshold=0"))
                .singleElement()
                .satisfies(always -> assertThat(always.get("mostlyRaised")).isEqualTo(true));
    }

    @Test
    void whatIsHeldBackHasNoSayInTheRangesOrTheRank() {
        String data = minutes("0 2 0 5 0 0 0 0 0 0 0 40 0 0 1 0 0");
        List<Map<?, ?>> candidates =
                tune("-e", "tagValue('x') > 1", data, "--incidents", incidents(3, 4, 14, 15), "--hold-back", "50%");
        assertThat(candidates).hasSize(6);
        assertThat(candidates.get(0).get("formula")).isEqualTo("tagValue('x') > 3");
        assertThat(candidates.get(0).get("episodes")).isEqualTo(1);
        assertThat(candidates.get(0).get("heldBack").toString()).contains("episodes=1, caught=0, falseAlarms=1");
    }

    @Test
    void anIncidentOfOneDeviceIsNotCaughtByAnother() {
        String data = write(
                folder, "d.csv", "time,P1/x,P2/x\n2026-03-14 10:00,9,0\n2026-03-14 10:10,0,0\n2026-03-14 12:00,0,0\n");
        String incidents = write(
                folder,
                "i.csv",
                "Pump,start,end\nP2,2026-03-14 10:00,2026-03-14 10:10\nP3,2026-03-14 11:00,2026-03-14 11:10\n");
        Run run = Run.of("tune", "-e", "tagValue('{pump}/x') > 5", data, "--incidents", incidents, "--threshold", "5");
        assertThat(run.out()).contains("0 of 2", "No candidate catches");
        assertThat(run.err())
                .contains("i.csv:3: the data has no tag of the device pump=P3")
                .doesNotContain("pump=P2");
    }

    @Test
    void theDeadbandThatIsOfferedEndsChatterAndSurvivesADropout() {
        String data = minutes("0 9 9 4 9 9 4 9 9 4 9 9 NaN 9 9 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0");
        Run run = Run.of(
                "tune",
                "-e",
                "tagValue('x') >= 0 && conditionHoldsFor(5 < tagValue('x'), 1m)",
                data,
                "--threshold",
                "0=0");
        assertThat(run.out()).contains("the formula chatters", "No delay ends that", "fitted to this history");
        String keys = run.out()
                .lines()
                .filter(line -> line.matches(" +(clearW|w)hen: .*"))
                .collect(Collectors.joining("\n"));
        assertThat(count(Run.of("replay", write(folder, "c.yaml", "conditions:\n  c:\n" + keys), data), "raised   c"))
                .as(run.out())
                .isOne();
    }

    @Test
    void aRepeatedIntervalStaysEqualAndOneThatIsTooLongIsLeftOut() {
        String formula = "conditionHoldsFor(tagValue('x') !== null, 2m) && maxChange(tagValue('x'), 2m) < 0.10";
        Run run = Run.of(
                "tune",
                "-e",
                formula,
                minutes("1 1 1 2"),
                "--interval",
                "1m,2d",
                "--threshold",
                "0.1",
                "--format",
                "jsonl");
        assertThat(run.out()).hasLineCount(1).contains(formula.replace("2m", "1m"));
        assertThat(run.err()).contains("left out 1 candidate, as the interval of conditionHoldsFor is at most one day");
    }

    @Test
    void aMarkerDoesNotStretchTheThresholds() {
        Spread spread = new Spread();
        IntStream.range(0, 1000).forEach(i -> spread.add(i == 0 ? -9999.0 : 40.0 + i % 20));
        assertThat(spread.thresholds(true, 20)).filteredOn(value -> value >= 40).hasSizeGreaterThan(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DATA                                            | 2 | give rules
            RULES DATA                                      | 2 | give --condition, and choose one of "high", "low"
            RULES DATA --condition hihg                     | 2 | did you mean "high"
            -e X>1 DATA --condition high                    | 2 | not both
            -e X+1 DATA                                     | 1 | boolean
            -e X==1 DATA --incidents INCIDENTS              | 2 | nothing to vary
            -e X>1 DATA --threshold 1..x                    | 2 | write values such as 40..80
            -e X>1 DATA --threshold 1..5:0                  | 2 | write values such as
            -e X>1 DATA --threshold 1..5:0.0001             | 2 | over 10,000 candidates
            -e X>1 DATA --interval 5m                       | 2 | the formula has no interval
            -e X>1&&X<7 DATA --threshold 2,3                | 2 | by its present value, 1 or 7, as in --threshold 1=2,3
            -e maxChange(X,1m)>1 DATA --interval 2d         | 2 | no candidate is valid
            -e X>1 DATA --hold-back most                    | 2 | write a share
            -e X>1 DATA --hold-back 100%                    | 2 | must divide the history
            -e X>1 DATA --hold-back 2m --incidents INCIDENTS | 2 | leaves no incident
            -e X>1 DATA --incidents absent.csv              | 2 | no such file
            """)
    void wrongUsageIsExplained(String line, int exitCode, String message) {
        String rules = write(folder, "c.yaml", "conditions: {high: {when: 'true'}, low: {when: 'false'}}");
        Run run = Run.of(("tune " + line.replace("X", "tagValue('x')"))
                .replace("DATA", minutes("1 2 3 4"))
                .replace("RULES", rules)
                .replace("INCIDENTS", incidents(2, 3))
                .split(" "));
        assertThat(run.exitCode()).as(run.err()).isEqualTo(exitCode);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("Exception");
    }
}
