package org.tagformula.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.kafka.Fleet.START;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.history.HistoryQuery;

class CommandsTest {
    private static final Rulebase RULES = Fleet.rules("""
            conditions:
              trip: {when: 'tagValue("{site}/x") > 10', latch: true}
              high: {when: 'tagValue("{site}/y") > 10', remindEvery: 10m}
            """);
    private static final Map<String, String> A = Map.of("site", "A");
    private static final OperatorCommand ACKNOWLEDGE = OperatorCommand.acknowledge("trip", A, null);
    private static final String SECRET = "a secret for this test";

    private final FormulaStreams options = FormulaStreams.of(RULES).partitionBy("site");

    /** Returns a driver at 20 seconds, in which A has tripped and recovered. */
    private Driver latched() {
        return new Driver(options, START)
                .send(0, Map.of("A/x", 11))
                .at(10)
                .send(10, Map.of("A/x", 0))
                .at(20);
    }

    @Test
    void aLateAcknowledgementDoesNotAnswerANewerEpisode() {
        options.acceptCommands();
        try (Driver driver = latched()) {
            OperatorCommand ofFirst = OperatorCommand.acknowledge(driver.output.readValue());
            driver.send(ofFirst).at(30).send(30, Map.of("A/x", 11)).at(40).send(40, Map.of("A/x", 0));

            assertThat(driver.at(50).send(ofFirst).at(60).told())
                    .containsExactly("20s cleared trip A", "30s raised trip A");
            assertThat(driver.metric("commands-in-vain-total")).isEqualTo(1.0);
            assertThat(driver.send(ACKNOWLEDGE).at(70).told()).containsExactly("60s cleared trip A");
        }
    }

    @Test
    void aCommandThatFindsNothingIsCountedAndKeptForNoLaterAlarm() {
        try (Driver driver = new Driver(options.acceptCommands(), START)) {
            driver.send(ACKNOWLEDGE).send(OperatorCommand.shelve("trip", A, START.plusSeconds(600)));
            driver.at(10).send(10, Map.of("A/x", 11)).at(20).send(20, Map.of("A/x", 0));

            assertThat(driver.at(30).told()).containsExactly("10s raised trip A");
            assertThat(driver.metric("commands-in-vain-total")).isEqualTo(2.0);
        }
    }

    @Test
    void aCommandWaitsThroughARestartForAnEarlierReadingThatComesLate() {
        try (Driver driver = new Driver(options.acceptCommands().allowedLateness(Duration.ofSeconds(30)), START)) {
            driver.send(0, Map.of("A/x", 0)).at(100).send(ACKNOWLEDGE).restart(START.plusSeconds(105), Map.of());
            driver.send(90, Map.of("A/x", 11)).send(95, Map.of("A/x", 0));

            assertThat(driver.at(200).told()).containsExactly("90s raised trip A", "100s cleared trip A");
        }
    }

    @Test
    void aTurnMayEndAmongAnInstantsCommandsAndTheRestApplyAtThatInstantAfterARestart() {
        long start = START.toEpochMilli();
        try (Task task = new Task(Task.settings(RULES, Duration.ZERO), 0)) {
            task.open();
            task.process(
                    MessageCodec.write(new KeyedReadings(0, 0, 0, start, start, Map.of("A/x", 11.0, "B/x", 11.0))));
            task.process(watermark(start + 5_000));
            task.close();
            PendingInputs waiting = new PendingInputs(task.context.getStateStore("formula-readings-waiting"));
            List<TaskInput> inputs = List.of(
                    new KeyedCommand(0, 1, 0, new Command(Command.Verb.RETIRE, "", A, null, null, null, null)),
                    new KeyedCommand(
                            0, 2, 0, new Command(Command.Verb.RETIRE, "", Map.of("site", "B"), null, null, null, null)),
                    new KeyedReadings(1, 3, 0, 0, 0, Map.of()));
            inputs.forEach(input -> waiting.add(start + 5_000, input));
            List<TaskInput> taken = new ArrayList<>();
            waiting.release(start, start + 5_000, (instant, parts) -> taken.addAll(parts), () -> taken.size() < 2);
            task.open();
            task.process(watermark(start + 9_000));

            assertThat(taken).containsExactly(inputs.get(2), inputs.get(0));
            assertThat(task.events()).extracting(Fleet::brief).hasSize(3).endsWith("5s cleared trip B");
        }
    }

    private static byte[] watermark(long time) {
        Watermark watermark = new Watermark(0, time, START.toEpochMilli());
        watermark.partitions = 1;
        return MessageCodec.serde().serializer().serialize("", watermark);
    }

    @Test
    void theNotificationHasWhoAcknowledgedItAndTheTaskKeepsNoHistory() {
        List<FormulaSession> sessions = new ArrayList<>();
        options.acceptCommands().onStart = sessions::add;
        try (Driver driver = new Driver(options, START)) {
            driver.send(ACKNOWLEDGE.by("night shift"))
                    .send(0, Map.of("A/x", 11))
                    .at(1);

            assertThat(sessions.get(0).notifications().get(0).getAcknowledgedBy())
                    .isEqualTo("night shift");
            assertThat(sessions.get(0).history(HistoryQuery.latest(10))).isEmpty();
        }
    }

    @Test
    void remindersOfADowntimeComeAsOneAndTheLaterOnesKeepTheirTimes() {
        try (Driver driver = new Driver(options, START)) {
            assertThat(driver.send(0, Map.of("A/y", 11)).at(700).told())
                    .containsExactly("0s raised high A", "600s reminded high A");

            assertThat(driver.restart(START.plusSeconds(3100), Map.of())
                            .at(4300)
                            .told())
                    .containsExactly("3000s reminded high A", "3600s reminded high A", "4200s reminded high A");
        }
    }

    @Test
    void commandsAreDeadLettersUntilTheyAreAccepted() {
        try (Driver driver = latched()) {
            assertThat(driver.send(ACKNOWLEDGE).at(30).told()).containsExactly("0s raised trip A");
            assertThat(driver.causesOfDeadLetters()).singleElement().asString().contains("acceptCommands");
        }
    }

    @Test
    void withSecretsOnlyACommandThatOneOfThemSignsApplies() {
        options.acceptCommandsSignedWith("the secret of last year")
                .acceptCommandsSignedWith(SECRET)
                .acceptCommands();
        try (Driver driver = latched()) {
            driver.send(ACKNOWLEDGE).send(ACKNOWLEDGE.toRecord("readings", "some other long secret"));
            driver.command(new String(ACKNOWLEDGE.toRecord("readings").value(), UTF_8));
            driver.at(30).send(ACKNOWLEDGE.toRecord("readings", SECRET));

            assertThat(driver.at(40).told()).containsExactly("0s raised trip A", "30s cleared trip A");
            assertThat(driver.causesOfDeadLetters()).hasSize(3).allMatch(cause -> cause.contains("HMAC-SHA256"));
        }
        assertThatThrownBy(() -> options.acceptCommandsSignedWith("")).hasMessageContaining("at least 16");
    }

    @Test
    void theSignatureIsThatOfOtherTools() {
        // printf '{}' | openssl dgst -sha256 -hmac 'a secret for this test'
        assertThat(CommandHeader.signature("{}".getBytes(UTF_8), SECRET))
                .asString()
                .isEqualTo("0158a8c42debba460f334907c375406cb2cc5868e330c49f3cb5b3173ac2bfae");
    }

    @Test
    void aPayloadThatLooksLikeACommandStaysAPayload() {
        FormulaStreams payloads = FormulaStreams.of(
                        Fleet.rules("conditions: {odd: {when: 'tagValue(\"{site}/command\") == \"retire\"'}}"))
                .readPayloads(reader -> {})
                .acceptCommands();
        String json = "{\"command\": \"retire\", \"device\": {\"site\": \"A\"}}";
        try (Driver driver = new Driver(payloads, START)) {
            assertThat(driver.send("A", json).at(10).command(json).at(20).told())
                    .containsExactly("0s raised odd A", "10s cleared odd A");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                                                                                                     | has no value
            {"command"                                                                               | not valid JSON at line 1
            {"data": {"A/x": 1}}                                                                     | "acknowledge", "shelve" or "retire"
            {"command": "acknowledge", "device": {"site": "A"}}                                      | a string under "condition"
            {"command": "acknowledge", "condition": "trap", "device": {"site": "A"}}                 | did you mean "trip"?
            {"command": "acknowledge", "condition": "trip"}                                          | placeholders [site], not []
            {"command": "acknowledge", "condition": "trip", "device": "A"}                           | must map placeholders
            {"command": "acknowledge", "condition": "trip", "device": {"site": 1}}                   | a string under "site"
            {"command": "acknowledge", "condition": "trip", "device": {"site": "A"}, "id": "x"}      | has no key "id"
            {"command": "acknowledge", "condition": "trip", "notificationId": null}                  | a string under "notificationId"
            {"command": "shelve", "condition": "trip", "device": {"site": "A"}}                      | needs "until"
            {"command": "shelve", "condition": "trip", "device": {"site": "A"}, "until": "2h"}       | "until": a timestamp is
            {"command": "shelve", "condition": "trip", "device": {"site": "A"}, "until": 1710410400} | looks like seconds
            {"command": "retire"}                                                                    | at least one placeholder
            {"command": "retire", "device": {"stie": "A"}}                                           | no device has the placeholders [stie]
            {"command": "retire", "device": {"site": "A"}, "condition": "trip"}                      | retire has no key "condition"
            {"command": "retire", "device": {"site": "A"}, "timestamp": "2025-01-01T00:00:00Z"}      | a command stamped 2025
            {"command": "retire", "device": {"site": "A"}, "by": "LONG"}                             | "by" has 5000 characters
            {"command": "retire", "device": {"site": "HUGE"}}                                        | may have 65536
            """)
    void aBadCommandIsADeadLetter(String json, String cause) {
        options.acceptCommands();
        try (Driver driver = latched()) {
            driver.command(
                    json == null
                            ? null
                            : json.replace("LONG", "x".repeat(5_000)).replace("HUGE", "x".repeat(70_000)));

            assertThat(driver.at(30).told()).containsExactly("0s raised trip A");
            assertThat(driver.causesOfDeadLetters()).singleElement().asString().contains(cause);
        }
    }

    /** Every later release must read these bytes, which may wait in a topic or a store. */
    @Test
    void theStoredFormIsThatOfVersion2() {
        byte[] stored = HexFormat.of()
                .parseHex(
                        "04060204060c26100a182c0a086864526002086652684a02020204524802c0aa96df0c0002066e505e02066e5072");
        KeyedCommand command =
                new KeyedCommand(1, 2, 3, new Command(Command.Verb.SHELVE, "trip", A, "id", START, "who", "why"));

        assertThat(HexFormat.of().formatHex(MessageCodec.write(command)))
                .isEqualTo(HexFormat.of().formatHex(stored));
        assertThat(MessageCodec.read(stored)).isEqualTo(command);
    }
}
