package org.tagformula.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.errors.LogAndContinueExceptionHandler;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.drools.Rulebase;

/** Every later release must go on from the topics that the first one wrote. Never write those files anew. */
class KafkaVersion1Test {
    private static final String STATE = "app-formula-readings-state-changelog";
    private static final String WAITING = "app-formula-readings-waiting-changelog";
    private static final String BY_KEY = "app-formula-readings-by-key-repartition";
    private static final HexFormat HEX = HexFormat.of();
    private static final Duration LATENESS = Duration.ofSeconds(10);
    private static final Rulebase RULES = Fleet.rules("""
            conditions:
              high:
                when: conditionHoldsFor(tagValue("{site}/x") > tagValue("limits/x"), 1m)
                message: "#{tag('{site}/name')} #{tag('{site}/on')}"
              stopped: {when: 'tagValue("mode") === null'}
            """);

    private final FormulaStreams options =
            FormulaStreams.of(RULES).partitionBy("site").shared("limits/{name}").allowedLateness(LATENESS);

    /** A record, in hexadecimal. */
    private record Line(String key, String value) {}

    private static List<Line> fixture(String topic) throws IOException {
        try (InputStream in = KafkaVersion1Test.class.getResourceAsStream("/kafka-v1/" + topic + ".txt")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(":"))
                    .map(parts -> new Line(parts[0], parts[1]))
                    .toList();
        }
    }

    /** The history that the fixture holds: the stores at 100 seconds, and the messages that had yet to reach them. */
    private Map<String, List<Line>> fresh() {
        try (Driver driver = new Driver(options, Fleet.START)) {
            driver.send(0, Map.of("limits/x", 10, "mode", "auto", "A/x", 11));
            driver.at(70).send(70, Map.of("B/x", 11, "B/name", "Nord", "B/on", false));
            driver.at(100).send(95, new TreeMap<>(Map.of("Süd/x", 11.5, "Süd/name", "Süd", "Süd/on", true)));
            List<Line> state = compacted(driver, STATE);
            List<Line> waiting = compacted(driver, WAITING);
            driver.written(BY_KEY);
            driver.send(80, Map.of("A/x", 0)).send(105, Collections.singletonMap("mode", null));
            driver.send(200, Map.of("limits/x", 11.25)).at(300);
            List<Line> messages = new ArrayList<>();
            driver.written(BY_KEY)
                    .forEach(record ->
                            messages.add(new Line(HEX.formatHex(record.key()), HEX.formatHex(record.value()))));
            return Map.of(STATE, state, WAITING, waiting, BY_KEY, messages);
        }
    }

    private static List<Line> compacted(Driver driver, String topic) {
        Map<String, Line> latest = new TreeMap<>();
        driver.written(topic)
                .forEach(record -> latest.compute(
                        HEX.formatHex(record.key()),
                        (key, old) -> record.value() == null ? null : new Line(key, HEX.formatHex(record.value()))));
        return List.copyOf(latest.values());
    }

    /** Restores the fixture's stores, with each value passed through an edit, and gives the task its messages. */
    private static Task resume(String editedTopic, Consumer<byte[]> edit) throws IOException {
        try (Task task = new Task(Task.settings(RULES, LATENESS), 0)) {
            KeyValueStore<String, byte[]> state = task.context.getStateStore("formula-readings-state");
            KeyValueStore<Bytes, byte[]> waiting = task.context.getStateStore("formula-readings-waiting");
            for (String topic : List.of(STATE, WAITING)) {
                for (Line line : fixture(topic)) {
                    byte[] key = HEX.parseHex(line.key());
                    byte[] value = HEX.parseHex(line.value());
                    if (topic.equals(editedTopic)) {
                        edit.accept(value);
                    }
                    if (topic.equals(STATE)) {
                        state.put(new String(key, UTF_8), value);
                    } else {
                        waiting.put(Bytes.wrap(key), value);
                    }
                }
            }
            task.open();
            fixture(BY_KEY).forEach(line -> task.process(HEX.parseHex(line.value())));
            return task;
        }
    }

    @Test
    void aTaskGoesOnFromTheTopics() throws IOException {
        assertThat(resume("none", value -> {}).events())
                .extracting(event -> Fleet.brief(event) + (event.isRaised() ? ": " + event.message() : ""))
                .containsExactly(
                        "90s cleared high A",
                        "105s raised stopped: stopped",
                        "130s raised high B: Nord false",
                        "155s raised high Süd: Süd true",
                        "200s cleared high B");
    }

    @Test
    void whatIsWrittenNowIsWhatAnOldProcessBesideItReads() throws IOException {
        Map<String, List<Line>> fresh = fresh();

        assertThat(fresh.get(BY_KEY)).isEqualTo(fixture(BY_KEY));
        assertThat(fresh.get(WAITING)).isEqualTo(fixture(WAITING));
        assertThat(fresh.get(STATE)).extracting(Line::key).contains(HEX.formatHex("n0".getBytes(UTF_8)));
    }

    @Test
    void theNamesStayAndSoDoThoseThatKafkaStreamsGivesTheApplicationsOwnStores() {
        StreamsBuilder builder = new StreamsBuilder();
        options.events(builder, "readings").groupByKey().count();

        assertThat(builder.build().describe().toString().split("[^\\w-]+"))
                .containsAll(Stream.of(
                                "source",
                                "router",
                                "unreadable",
                                "dead-letters",
                                "readable",
                                "by-key-repartition",
                                "evaluator",
                                "state",
                                "waiting")
                        .map(part -> "formula-readings-" + part)
                        .toList())
                .contains("readings-dead-letters", "KSTREAM-AGGREGATE-STATE-STORE-0000000007");
    }

    @ParameterizedTest
    @CsvSource({STATE + ", 2, formula-readings-state, 2", WAITING + ", 6, formula-readings-waiting, 3"})
    void aNewerStoreIsRefused(String topic, byte firstByte, String store, int version) {
        assertThatThrownBy(() -> resume(topic, value -> value[0] = firstByte))
                .hasMessageContainingAll(
                        "the store " + store,
                        "format version " + version + ", which is newer than this release's " + (version - 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0602 | has format version 3, which is newer than this release's 2
            0208 | is of the unknown kind 4
            0202 | ends early
            00   | has no format version
                 | has no value
            """)
    void aMessageThatCannotBeReadIsRefusedThoughTheApplicationSkipsSuchRecords(String message, String reason) {
        try (Driver driver = new Driver(
                options,
                Fleet.START,
                Map.of("deserialization.exception.handler", LogAndContinueExceptionHandler.class))) {
            assertThatThrownBy(() -> driver.kafka
                            .createInputTopic(
                                    BY_KEY,
                                    Serdes.String().serializer(),
                                    Serdes.ByteArray().serializer())
                            .pipeInput("A", message == null ? null : HEX.parseHex(message)))
                    .hasStackTraceContaining("cannot read offset 0 of " + BY_KEY + "-0: a record " + reason);
        }
    }
}
