package org.tagformula.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.json.EventJson;
import org.tagformula.json.PayloadSource;
import org.tagformula.json.Readings;

class TopologyTest {
    private static final Rulebase RULES = Fleet.rules("""
            tags: {"{site}/beat": {maxAge: 1m}}
            conditions:
              high: {when: 'conditionHoldsFor(tagValue("{site}/x") > 10, 1m)'}
              silent: {when: 'tagIsNAFor("{site}/beat", 1m)'}
            """);

    private final FormulaStreams options = FormulaStreams.of(RULES).partitionBy("site");

    private Driver start() {
        return new Driver(options, Fleet.START);
    }

    private static String header(TestRecord<?, ?> letter, String name) {
        return new String(letter.headers().lastHeader(name).value(), UTF_8);
    }

    @Test
    void aStarredTagThatOnlyAClearReadsGoesToItsDevice() {
        FormulaStreams options = FormulaStreams.of(Fleet.rules("""
                conditions:
                  wet: {when: 'tagValue("home/{*device}/leak")', clearMessage: "#{tag('home/{*device}/info/name')}"}
                """)).partitionBy("device");
        try (Driver driver = new Driver(options, Fleet.START)) {
            assertThat(driver.send(0, Map.of("home/kitchen/info/name", "Kitchen"))
                            .written("app-formula-readings-by-key-repartition"))
                    .singleElement()
                    .satisfies(record -> assertThat(record.key()).asString().isEqualTo("kitchen"));
        }
    }

    @Test
    void anEscalationThatReadsAnotherKeyIsRefused() {
        FormulaStreams options = FormulaStreams.of(Fleet.rules("""
                conditions:
                  hot: {when: 'tagValue("{site}/t") > 80', escalate: [{when: 'tagValue("wind") > 9', to: critical}]}
                """)).partitionBy("site");

        assertThatThrownBy(() -> options.events(new StreamsBuilder(), "readings"))
                .hasMessageContainingAll("condition hot", "\"wind\" goes by");
    }

    @Test
    void aDeadlinePassesWithNoFurtherRecordAndTheEventIsKeyedByItsSite() {
        try (Driver driver = start()) {
            assertThat(driver.send(0, Map.of("A/x", 11)).at(59).told()).isEmpty();
            TestRecord<String, NotificationEvent> event = driver.at(3600).output.readRecord();

            assertThat(event.key()).isEqualTo("A");
            assertThat(event.getRecordTime()).isEqualTo(Fleet.START.plusSeconds(60));
            assertThat(Fleet.brief(event.value())).isEqualTo("60s raised high A");
            assertThat(driver.metric("clock-lag-ms")).isEqualTo(1.0);
        }
    }

    @Test
    void aStarredPlaceholderKeysEventsAndTheTagsOfTheirMessages() {
        Rulebase rules = Fleet.rules("""
                conditions:
                  leak: {when: 'tagValue("home/{*d}/leak")', message: "#{tag('home/{*d}/about/name')}"}
                """);
        try (Driver driver = new Driver(FormulaStreams.of(rules).partitionBy("{*d}"), Fleet.START)) {
            driver.send(0, Map.of("home/kitchen/sink/about/name", "Sink"));
            driver.at(1).send(1, Map.of("home/kitchen/sink/leak", true));
            TestRecord<String, NotificationEvent> event = driver.at(2).output.readRecord();

            assertThat(event.key()).isEqualTo("kitchen/sink");
            assertThat(event.value().message()).isEqualTo("Sink");
            assertThat(driver.written("app-formula-readings-by-key-repartition"))
                    .extracting(record -> new String(record.key(), UTF_8))
                    .containsOnly("kitchen/sink", PartitionKeys.EVERYWHERE);
        }
    }

    @Test
    void readingsWithinTheLatenessAreOrderedAndLaterOnesApplyAtTheHorizon() {
        options.allowedLateness(Duration.ofSeconds(30));
        try (Driver driver = start()) {
            driver.send(0, Map.of("A/x", 11, "B/x", 11));
            driver.at(80).send(75, Map.of("A/x", 11)).send(55, Map.of("A/x", 0));
            driver.at(100).send(55, Map.of("B/x", 0));

            assertThat(driver.at(600).told())
                    .containsExactly("60s raised high B", "70s cleared high B", "135s raised high A");
            assertThat(driver.metric("late-records-total")).isEqualTo(1.0);
        }
    }

    @Test
    void aClockThatIsALittleAheadWaitsAndOneFarAheadIsRefused() {
        try (Driver driver = start()) {
            driver.send(0, Map.of("A/x", 11)).send(240, Map.of("B/x", 11)).send(86_400, Map.of("C/x", 11));
            driver.at(30).send(30, Map.of("A/x", 0));

            assertThat(driver.at(600).told()).containsExactly("300s raised high B");
            assertThat(header(driver.deadLetters().get(0), "formula-cause")).contains("ahead", "maxReadingLeadMillis");
        }
    }

    @Test
    void aClockThatWasNeverSetDoesNotMoveTheStartBack() {
        try (Driver driver = start()) {
            driver.send(Instant.EPOCH, Map.of("A/x", 11));
            assertThat(driver.at(600).told()).containsExactly("60s raised high A");
        }
    }

    @Test
    void aLoadedHistoryIsReplayedAtItsOwnTimesIfRecordTimestampsAreIgnored() {
        options.ignoreRecordTimestamps();
        try (Driver driver = new Driver(options, Fleet.START.plusSeconds(86_400))) {
            driver.send(0, Map.of("A/x", 11)).send(90, Map.of("A/x", 0));
            assertThat(driver.at(86_401).told()).containsExactly("60s raised high A", "90s cleared high A");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"data": {"A/x": 11                             | not valid JSON at line 1
            {"data": {"A/x": 11}} {"data": {}}              | not valid JSON
            {"data": {"A/x": 11, "A/x": 12}}                | A/x
            ''                                              | expected an object
            {"A/x": 11}                                     | expected an object
            {"data": {"A/x": 11, "A/y": [1]}}               | tag "A/y": a value is a number
            {"timestamp": 1710410400, "data": {"A/x": 11}}  | looks like seconds
            {"timestamp": "today", "data": {"A/x": 11}}     | not "today"
            {"timestamp": NaN, "data": {"A/x": 11}}         | a timestamp is milliseconds
            {"timestamp": 1e300, "data": {"A/x": 11}}       | is ahead of its arrival
            """)
    void anUnreadableRecordGoesWholeToTheDeadLettersWithItsCause(String json, String cause) {
        try (Driver driver = start()) {
            driver.send("gateway é", json).send("any", "\uFEFF{\"data\": {\"B/x\": 11}, \"unit\": \"bar\"}\r\n");

            assertThat(driver.at(600).told()).containsExactly("60s raised high B");
            assertThat(driver.deadLetters()).singleElement().satisfies(letter -> {
                assertThat(letter.key()).asString(UTF_8).isEqualTo("gateway é");
                assertThat(letter.value()).asString(UTF_8).isEqualTo(json);
                assertThat(header(letter, "formula-cause")).contains(cause);
                assertThat(header(letter, "formula-topic")).isEqualTo("readings");
                assertThat(header(letter, "formula-offset")).isEqualTo("0");
            });
            assertThat(driver.metric("dead-letters-total")).isEqualTo(1.0);
        }
    }

    @Test
    void aDeadLetterKeepsItsHeadersUnlessItIsTooLargeToSend() {
        try (Driver driver = start()) {
            RecordHeaders headers = new RecordHeaders();
            headers.add("trace", "7".getBytes(UTF_8));
            driver.input.pipeInput(new TestRecord<>(null, null, headers, Fleet.START));
            driver.send("big", "x".repeat(2_000_000));
            driver.send(0, Map.of("A/x", "x".repeat(70_000)));
            List<TestRecord<byte[], byte[]>> letters = driver.deadLetters();

            assertThat(header(letters.get(0), "trace")).isEqualTo("7");
            assertThat(header(letters.get(0), "formula-cause")).isEqualTo("the record has no value");
            assertThat(letters.get(1).value()).hasSize(65_536);
            assertThat(header(letters.get(1), "formula-cut-from-bytes")).isEqualTo("2000003");
            assertThat(header(letters.get(2), "formula-cause")).contains("maxStringLength");
        }
    }

    @Test
    void devicesPayloadsAreReadUnderTheirKeys() {
        options.readPayloads(
                reader -> reader.source(PayloadSource.on("gateway/+").tag("levels[1]")));
        long start = Fleet.START.toEpochMilli();
        try (Driver driver = start()) {
            driver.at(5)
                    .send("A", "{\"x\": 11, \"timestamp\": 5}")
                    .send("gateway/B", """
                            {"values": [{"id": "x", "v": 11, "t": %d}, {"id": "x", "v": 9, "t": %d}]}
                            """.formatted(start + 7_000, start + 6_000))
                    .send("C/x", "{broken");
            assertThat(driver.at(600).told()).containsExactly("65s raised high A", "67s raised high B");
            assertThat(driver.deadLetters()).hasSize(1);
            assertThat(driver.metric("passed-over-total")).isEqualTo(1.0);
        }
    }

    @Test
    void anEnvelopeGetsItsDeclaredTypesAndCannotFeignHealth() {
        Rulebase rules = Fleet.rules("""
                tags: {"{site}/door": {type: boolean}}
                conditions: {open: {when: 'tagValue("{site}/door")'}}
                """);
        try (Driver driver = new Driver(FormulaStreams.of(rules).partitionBy("site"), Fleet.START)) {
            driver.at(5).send(5, Map.of("A/door", "ON")).send(5, Map.of("$formula/state/saving", true));
            assertThat(driver.at(6).told()).containsExactly("5s raised open A");
            assertThat(header(driver.deadLetters().get(0), "formula-cause")).contains("the session's own");
        }
    }

    @Test
    void anySerdeWillDo() {
        options.readAs(Serdes.String(), (site, text) -> Readings.of(Map.of(site + "/x", Double.valueOf(text))));
        try (Driver driver = start()) {
            assertThat(driver.at(5).send("A", "11").send("B", "eleven").at(600).told())
                    .containsExactly("65s raised high A");
            assertThat(header(driver.deadLetters().get(0), "formula-cause")).contains("eleven");
        }
    }

    @SuppressWarnings("unchecked")
    private static <E extends Exception> Readings undeclared(Exception fault) throws E {
        throw (E) fault;
    }

    @Test
    void aCheckedExceptionMakesADeadLetterAndAPassingFaultDoesNot() {
        options.readAs(
                Serdes.String(),
                (key, text) -> undeclared(
                        text.equals("bad")
                                ? new IOException("no such field")
                                : new SerializationException(new TimeoutException("no answer"))));
        try (Driver driver = start()) {
            assertThat(header(driver.send("A", "bad").deadLetters().get(0), "formula-cause"))
                    .contains("no such field");
            assertThatThrownBy(() -> driver.send("A", "good"))
                    .hasStackTraceContaining("offset 1 of readings-0 cannot be read for now");
            assertThat(driver.deadLetters()).isEmpty();
        }
    }

    @Test
    void theLagGrowsWhileATaskHasNoClockYet() {
        AtomicReference<Instant> now = new AtomicReference<>(Fleet.START);
        options.clock(now::get);
        try (Driver driver = start()) {
            now.set(Fleet.START.plusSeconds(90));
            assertThat(driver.metric("clock-lag-ms")).isEqualTo(90_000.0);
        }
    }

    @Test
    void anApplicationsClockThatIsFarAheadStampsNoInternalRecord() {
        options.clock(() -> Fleet.START.plusSeconds(86_400));
        try (Driver driver = start()) {
            assertThat(driver.send(0, Map.of("A/x", 11)).at(1).written("app-formula-readings-by-key-repartition"))
                    .extracting(TestRecord::getRecordTime)
                    .containsExactly(Fleet.START, Fleet.START.plusSeconds(1));
        }
    }

    @Test
    void aRecordThatIsCutIntoPartsStillAppliesTogether() {
        Rulebase rules = Fleet.rules("conditions: {apart: {when: 'tagValue(\"{site}/x\") != tagValue(\"ref\")'}}");
        try (Driver driver =
                new Driver(FormulaStreams.of(rules).partitionBy("site").shared("ref"), Fleet.START)) {
            Map<String, Object> large = new HashMap<>(Map.of("A/x", 2, "ref", 2));
            IntStream.range(0, 20_000).forEach(i -> large.put("A/other" + i, i));
            driver.send(0, Map.of("A/x", 1, "ref", 1)).send(0, large).at(1).send(1, Map.of("ref", 3));

            assertThat(driver.at(9).told()).containsExactly("1s raised apart A");
        }
    }

    @Test
    void drlRulesFireInEventTimeWithTheApplicationsGlobals() {
        Rulebase rules = Rulebase.builder().add("high.drl", """
                global java.util.List log
                rule High when formula(conditionHoldsFor(tagValue("{site}/x") > 10, 1m))
                then log.add(drools.getKieRuntime().getSessionClock().getCurrentTime()); end
                """).build();
        List<Long> log = new ArrayList<>();
        FormulaStreams withGlobal = FormulaStreams.of(rules)
                .partitionBy("site")
                .sessions(session ->
                        session.clock(InstantSource.system()).prepare(drools -> drools.setGlobal("log", log)));
        try (Driver driver = new Driver(withGlobal, Fleet.START)) {
            driver.send(0, Map.of("A/x", 11)).at(3600);
            assertThat(log).containsExactly(Fleet.START.plusSeconds(60).toEpochMilli());
        }
    }

    @Test
    void eventsKeepEverythingInJson() {
        Rulebase rules = Fleet.rules("conditions: {odd: {when: 'tagValue(\"x\") > 0 && tagValue(\"s\") !== null'}}");
        try (Driver driver = new Driver(FormulaStreams.of(rules), Fleet.START)) {
            driver.send(0, Map.of("x", Double.POSITIVE_INFINITY, "s", "Infinity"))
                    .at(1);
            TestRecord<String, NotificationEvent> event = driver.output.readRecord();

            assertThat(event.key()).isEqualTo("odd");
            assertThat(event.value().explanation().tags())
                    .isEqualTo(Map.of("x", Double.POSITIVE_INFINITY, "s", "Infinity"));
        }
        assertThat(Fleet.replay(Fleet.readings(1, 30, 2), Fleet.START.plusSeconds(3600)))
                .isNotEmpty()
                .allSatisfy(event ->
                        assertThat(EventJson.read(EventJson.write(event))).isEqualTo(event));
    }

    @Test
    void badSettingsAreRefused() {
        assertThatThrownBy(() -> options.allowedLateness(Duration.ofSeconds(-1)))
                .hasMessageContaining("allowedLateness");
        assertThatThrownBy(() -> options.heartbeat(Duration.ZERO)).hasMessageContaining("heartbeat");
        assertThatThrownBy(() -> options.shared("a{")).hasMessageContaining("the shared tag \"a{\"");
        assertThatThrownBy(() -> options.deadLetterTopic("in").events(new StreamsBuilder(), "in"))
                .hasMessageContaining("back to the input");
    }

    @Test
    void atLeastOnceProcessingIsRefused() {
        StreamsBuilder builder = new StreamsBuilder();
        options.events(builder, "readings");
        assertThatThrownBy(() -> new TopologyTestDriver(builder.build()).close())
                .hasStackTraceContaining("formulae need processing.guarantee=exactly_once_v2, not at_least_once");
    }
}
