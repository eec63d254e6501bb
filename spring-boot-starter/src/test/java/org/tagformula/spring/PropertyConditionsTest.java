package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;
import static org.tagformula.spring.Apps.withYaml;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;

class PropertyConditionsTest {
    @TempDir
    Path folder;

    @Test
    void keepsNamesAndTemplatesAsWritten() throws IOException {
        String yaml = """
                site: {name: North, lowest: 10}
                formula:
                  tags:
                    "{pump}/Flow.lps": {type: number, max-age: 5m}
                    "[Site 1/Level]": {maxAge: 1m}
                  conditions:
                    Low Flow/A.1:
                      when: tagValue("{pump}/Flow.lps") < ${site.lowest}
                      clear-when: tagValue("{pump}/Flow.lps") > 12
                      severity: alarm
                      message: "${site.name}: #{device['pump']} costs $5 at #{tag('{pump}/Flow.lps')}, ${unknown}"
                    silent:
                      when: tagIsNAFor("{pumpId}/Flow.lps", 1m)
                      each: [{pumpId: P1}, {pumpId: 2}]
                """;
        withYaml(PSEUDO, folder, yaml).run(context -> {
            tester(context)
                    .accept(Map.of("P1/Flow.lps", 9, "Site 1/Level", 3))
                    .accept("P1/Flow.lps", 11)
                    .advance(Duration.ofMinutes(6));
            assertThat(tester(context).events())
                    .extracting(
                            NotificationEvent::condition,
                            NotificationEvent::device,
                            NotificationEvent::severity,
                            NotificationEvent::message)
                    .containsExactly(
                            tuple(
                                    "Low Flow/A.1",
                                    Map.of("pump", "P1"),
                                    Severity.ALARM,
                                    "North: P1 costs $5 at 9, ${unknown}"),
                            tuple("silent", Map.of("pumpId", "2"), Severity.WARNING, "silent"),
                            tuple("silent", Map.of("pumpId", "P1"), Severity.WARNING, "silent"));
            assertThat(session(context).value("Site 1/Level")).isNull();
        });
    }

    @Test
    void givesANotificationItsLife() throws IOException {
        String yaml = """
                formula.conditions.hot:
                  when: tagValue("t") > 80
                  escalate:
                    - {after: 15m, to: alarm}
                    - {when: 'tagValue("t") > 95', to: critical}
                  remind-every: 10m
                  latch: true
                  clear-message: "Back to #{tag('t')}"
                """;
        withYaml(PSEUDO, folder, yaml).run(context -> {
            tester(context)
                    .accept("t", 85)
                    .advance(Duration.ofMinutes(16))
                    .accept("t", 99)
                    .accept("t", 40);
            assertThat(tester(context).events())
                    .extracting(event -> event.what() + " " + event.severity().label())
                    .containsExactly("raised warning", "reminded warning", "escalated alarm", "escalated critical");
            session(context).acknowledge(tester(context).events().get(0).notificationId());
            assertThat(tester(context).events().get(4).message()).isEqualTo("Back to 40");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            escalate: [{after: 15m, to: info}]    | must raise the severity
            escalate: [{when: 1 +, to: alarm}]    | an operand is missing
            escalate: [{afer: 15m, to: alarm}]    | but this has [afer, to]
            escalate: soon                        | is a list of steps
            latch: maybe                          | use one of [true, false]
            remind-every: 0s                      | from 1ms
            """)
    void placesAMistakeInANotificationsLife(String line, String cause) throws IOException {
        withYaml(PSEUDO, folder, "formula.conditions.hot:\n  when: tagValue('t') > 80\n  " + line)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining(cause)
                        .hasStackTraceContaining(".yaml:3"));
    }

    @Test
    void keepsTheStarOfAPlaceholder() throws IOException {
        String yaml = """
                formula:
                  tags:
                    "{*device}/x": {max-age: 5m}
                    "{device}/x": {max-age: 1h}
                  conditions:
                    silent:
                      when: tagIsNAFor("{*device}/x", 1m)
                      each: [{device: hall/door}]
                """;
        withYaml(PSEUDO, folder, yaml).run(context -> {
            tester(context).accept(Map.of("kitchen/x", 1, "kitchen/sink/x", 1)).advance(Duration.ofMinutes(6));
            assertThat(tester(context).events())
                    .extracting(event -> event.device().get("device"))
                    .containsExactly("hall/door", "kitchen/sink");
        });
    }

    @Test
    void computesATag() throws IOException {
        String yaml = """
                formula:
                  tags:
                    "{pump}/limit": {formula: 80}
                    P7/limit: {formula: 95, type: number}
                    "{pump}/margin":
                      formula: tagValue("{pump}/limit") - tagValue("{pump}/t")
                  conditions.hot.when: tagValue("{pump}/margin") < 0
                """;
        withYaml(PSEUDO, folder, yaml).run(context -> {
            assertThat(tester(context).accept(Map.of("P1/t", 90, "P7/t", 90)).events())
                    .extracting(NotificationEvent::device)
                    .containsExactly(Map.of("pump", "P1"));
            assertThat(session(context).value("P7/margin")).isEqualTo(5.0);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void readsAFileAsWindowsSavesIt(String encoding) throws IOException {
        String yaml = "\uFEFFformula.conditions.a:\r\n  when: tagIsNAFor('{n}/x', 1s)\r\n  each: [{n: 1}]\r\n";
        withYaml(PSEUDO, folder, yaml.getBytes(encoding))
                .run(context -> assertThat(
                                tester(context).advance(Duration.ofSeconds(1)).raised())
                        .containsExactly("a"));
    }

    @Test
    void higherSourcesOverrideKeysAndReplaceLists() throws IOException {
        String yaml = """
                formula.conditions.no-Data:
                  when: tagIsNAFor("{pump}/x", 1h)
                  each: [{pump: P1}, {pump: P2}]
                """;
        Map<String, Object> variables = Map.of("FORMULA_CONDITIONS_NODATA_WHEN", "tagIsNAFor('{pump}/x', 1m)");
        withYaml(PSEUDO, folder, yaml)
                .withPropertyValues("formula.conditions.no-Data.each[0].pump=P3")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("variables", variables)))
                .run(context -> assertThat(
                                tester(context).advance(Duration.ofMinutes(1)).events())
                        .extracting(NotificationEvent::condition, NotificationEvent::device)
                        .containsExactly(tuple("no-Data", Map.of("pump", "P3"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            conditions.a.when: 1 + tagvalue('x') > 1         | application.yaml:2:26: error
            conditions.a.when: "1 + tagvalue('x') > 1"       | application.yaml:2:27: error
            conditions.a.when: "tagvalue(\\"x\\") > 1"       | application.yaml:2, in formula.conditions.a.when:1:1
            conditions.a.severty: alarm                      | did you mean \"severity\"?
            conditions.a.severity: alarm                     | has no 'when'
            conditions.a: tagValue('x')                      | needs keys below it
            conditions.a: {when: "true", severity: grave}    | use one of [info, warning, alarm, critical]
            conditions.a: {when: "true", each: [P1]}         | 'each' is a list of devices
            conditions.a.each: [{pump: 007}]                 | YAML reads this value as 7
            conditions.a.message: Flow is #{tag('x')}        | as a comment
            conditions.a.message: #{tag('x')} is high        | as a comment
            condition.a.when: "true"                         | did you mean formula.conditions?
            tags.x.max-age: 5                                | '5' is not an interval
            tags.x.formula: 1 + tagvalue('y')                | application.yaml:2:23: error
            tags.x.formula: tagValue('x') + 1                | cannot depend on itself
            tags.x: {formula: 1, type: boolean}              | boolean
            tags.x: {formula: 1, max-age: 5m}                | it has no maxAge
            tags.x.type: float                               | use one of [number, boolean, string]
            reading-facts.Sample.tags.x: flow                | put them in a conditions file
            readingFacts.Sample.tags.x: flow                 | put them in a conditions file
            facts.Pump.x: flow                               | put them in a conditions file
            """)
    void reportsAMistakeAtItsPlace(String line, String expected) throws IOException {
        withYaml(PSEUDO, folder, "formula:\n  " + line + "\n")
                .run(context -> assertThat(report(context)).contains(expected, "application.yaml:2", "^"));
    }
}
