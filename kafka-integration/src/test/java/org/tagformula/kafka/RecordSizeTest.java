package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.drools.NotificationEvent;

/** Whatever is read, nothing is written that a producer with default settings would refuse. */
class RecordSizeTest {
    private static final int MAX_REQUEST_SIZE = 1_048_576;

    private static Driver start(String when, String message) {
        return new Driver(
                FormulaStreams.of(
                        Fleet.rules("conditions: {odd: {when: '" + when + "', message: \"" + message + "\"}}")),
                Fleet.START);
    }

    private static void assertSendable(Driver driver, String topic) {
        assertThat(driver.written(topic).stream().map(record -> record.value() == null ? 0 : record.value().length))
                .as(topic)
                .isNotEmpty()
                .allMatch(bytes -> bytes < MAX_REQUEST_SIZE);
    }

    private static NotificationEvent onlyEvent(Driver driver) {
        List<byte[]> events =
                driver.written("alarms").stream().map(record -> record.value()).toList();
        assertThat(events.stream().map(json -> json.length)).singleElement().matches(bytes -> bytes < MAX_REQUEST_SIZE);
        return FormulaSerdes.events().deserializer().deserialize("alarms", events.get(0));
    }

    @Test
    void oneReadingOfNoiseStillRaisesItsAlarm() {
        try (Driver driver = start("tagValue(\"s\") != \"ok\"", "Not ok")) {
            NotificationEvent event =
                    onlyEvent(driver.send(0, Map.of("s", "\1".repeat(65_536))).at(1));

            assertThat(event.message()).isEqualTo("Not ok");
            assertThat(event.explanation().tags()).containsOnlyKeys("s");
        }
    }

    @Test
    void aReminderKeepsItsCauseAndAsManyOfItsLatestTagsAsFit() {
        String device = "温".repeat(1_000);
        String when = IntStream.range(0, 320)
                .mapToObj(i -> "tagValue(\"{p}/" + i + "\") !== 0")
                .collect(Collectors.joining(" && "));
        FormulaStreams options =
                FormulaStreams.of(Fleet.rules("conditions: {odd: {when: '" + when + "', remindEvery: 1m}}"));
        try (Driver driver = new Driver(options, Fleet.START)) {
            onlyEvent(driver.send(0, Map.of(device + "/0", 1)).at(1));
            NotificationEvent event = onlyEvent(
                    driver.send(1, Map.of(device + "/0", "\1".repeat(65_536))).at(61));

            assertThat(event.cause()).isEqualTo(NotificationEvent.Cause.REMINDER);
            assertThat(event.latestTags()).hasSizeBetween(2, 319);
            assertThat(event.latestTags().get(device + "/0")).asString().contains(" ... ");
        }
    }

    @Test
    void aHugeMessageLosesItsMiddle() {
        try (Driver driver = start("tagValue(\"s\") != \"ok\"", "From " + "#{tag('s')}".repeat(3) + " to")) {
            NotificationEvent event =
                    onlyEvent(driver.send(0, Map.of("s", "\1".repeat(65_536))).at(1));

            assertThat(event.message()).startsWith("From ").contains(" ... ").endsWith(" to");
            assertThat(event.explanation().tags()).containsOnlyKeys("s");
        }
    }

    @Test
    void aRaisedInstanceWithManyLongValuesIsSaved() {
        try (Driver driver =
                start(String.join(" && ", Collections.nCopies(8, "tagValue(\"s\") != \"ok\"")), "Not ok")) {
            driver.send(0, Map.of("s", "温".repeat(65_536))).at(1);

            assertThat(onlyEvent(driver).isRaised()).isTrue();
            assertSendable(driver, "app-formula-readings-state-changelog");
        }
    }

    @Test
    void aHugeExplanationKeepsItsFirstSteps() {
        String tag = "温".repeat(1_000);
        String when =
                IntStream.range(0, 400).mapToObj(i -> "tagValue(\"{p}\") > 0").collect(Collectors.joining(" && "));
        try (Driver driver = start(when, "High")) {
            NotificationEvent event = onlyEvent(driver.send(0, Map.of(tag, 1)).at(1));

            assertThat(event.message()).isEqualTo("High");
            assertThat(event.explanation().steps()).hasSizeBetween(2, 799);
            assertThat(event.explanation().steps().get(0).value()).isEqualTo(true);
        }
    }

    @Test
    void aReadingThatFitsNoRecordIsADeadLetterWhateverTheLimits() {
        FormulaStreams options =
                FormulaStreams.of(Fleet.RULES).limits(Limits.defaults().with(Limit.MAX_STRING_LENGTH, 1_000_000));
        try (Driver driver = new Driver(options, Fleet.START)) {
            driver.send(0, Map.of("fits", "温".repeat(190_000))).send(0, Map.of("s", "温".repeat(400_000)));

            assertSendable(driver, "app-formula-readings-by-key-repartition");
            assertThat(driver.deadLetters())
                    .singleElement()
                    .satisfies(letter -> assertThat(
                                    letter.headers().lastHeader("formula-cause").value())
                            .asString()
                            .contains("\"s\"", "200000 characters"));
        }
    }

    @Test
    void aRecordIsHandedOverBeforeTheLaterOnesAreRead() {
        KeyValueStore<String, byte[]> kafka =
                new Task(Task.settings(Fleet.RULES, Duration.ZERO), 0).context.getStateStore("formula-readings-state");
        List<String> keys = List.of("t1", "t2", "t3", "t4");
        keys.forEach(key -> kafka.put(key, new byte[] {1}));
        Map<String, byte[]> loaded = new HashMap<>();

        new TaskStore(kafka).load((key, bytes) -> {
            loaded.put(key, bytes);
            kafka.put("t4", new byte[] {2});
        });

        assertThat(loaded).containsOnlyKeys(keys).containsEntry("t4", new byte[] {2});
    }

    @Test
    void aRecordInPiecesIsReadWholeAndLeavesNoneBehind() {
        KeyValueStore<String, byte[]> kafka =
                new Task(Task.settings(Fleet.RULES, Duration.ZERO), 0).context.getStateStore("formula-readings-state");
        TaskStore store = new TaskStore(kafka);
        int[][] sizesAndPieces = {{10_000_000, 12}, {1_800_000, 2}, {900_000, 1}, {900_001, 2}};
        for (int[] sizeAndPieces : sizesAndPieces) {
            byte[] record = new byte[sizeAndPieces[0]];
            new Random(1).nextBytes(record);
            store.save(Map.of("i1", record));
            store.flush();
            Map<String, byte[]> loaded = new HashMap<>();
            store = new TaskStore(kafka);
            store.load(loaded::put);

            assertThat(loaded.keySet()).containsExactly("i1");
            assertThat(loaded.get("i1")).isEqualTo(record);
            assertThat(kafka.approximateNumEntries()).isEqualTo(sizeAndPieces[1]);
        }
        assertThat(kafka.get("i1+1")).hasSize(1);
        store.save(Collections.singletonMap("i1", null));
        store.flush();
        assertThat(kafka.approximateNumEntries()).isZero();
    }
}
