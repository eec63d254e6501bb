package org.tagformula.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.JsonNode;

class PayloadReaderTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));

    private final Devices devices = new Devices();

    /** The rows of the manual's table: a payload, and its readings as {@code `tag` = value}. */
    static Stream<String[]> documented() throws IOException {
        return Files.readAllLines(ROOT.resolve("docs/payloads.md")).stream()
                .filter(line -> line.matches("\\| `.*` = .*"))
                .map(line -> line.replace("`", "").substring(2).split(" \\| ?"));
    }

    @ParameterizedTest
    @MethodSource("documented")
    void readsWhatTheManualSays(String payload, String expected) {
        assertThat(devices.send("P1/flow", payload)).isEqualTo(expected);
        assertThat(devices.passedOver).isEmpty();
    }

    static List<String> cases() throws IOException {
        return Files.readAllLines(ROOT.resolve("formula-json/src/test/resources/payloads.jsonl"));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void leavesTheTagsOfEachCase(String line) {
        JsonNode test = Json.read(line.replace("NOW_MS", "1767225600000")
                .replace("NOW_S", "1767225600")
                .replace("NOW", "2026-01-01T00:00:00")
                .getBytes(UTF_8));
        test.path("types").forEachEntry((tag, type) -> declare(tag, type.stringValue()));
        Map<String, Object> tags = new HashMap<>();
        for (JsonNode message : test.path("messages")) {
            devices.read(
                            message.path("topic").stringValue(),
                            message.path("payload").stringValue().getBytes(UTF_8))
                    .forEach(readings -> tags.putAll(readings.data()));
        }
        test.path("tags").forEachEntry((tag, value) -> assertThat(tags).containsEntry(tag, Json.value(tag, value)));
    }

    private void declare(String tag, String type) {
        devices.types.put(tag, TagSpec.of(ValueType.valueOf(type.toUpperCase(Locale.ROOT))));
    }

    @ParameterizedTest
    @ValueSource(strings = {" 12.5\r\n", "+12.5", "1.25E1", "12.5\0", "\uFEFF12.5", "\uFEFF{\"value\": 12.5}\0"})
    void readsANumberAsDevicesSendIt(String payload) {
        assertThat(devices.send(payload)).isEqualTo("t = 12.5");
    }

    @Test
    void anEmptyPayloadIsNoReading() {
        assertThat(devices.send("")).isEmpty();
    }

    @Test
    void whatAnArrayLosesBecomesNullOnce() {
        devices.send("{\"a\": [{\"x\": 1, \"y\": [2, 3]}, 4]}");
        assertThat(devices.send("{\"b\": 1}")).isEqualTo("t/b = 1");
        assertThat(devices.send("{\"a\": [{\"y\": [5]}]}"))
                .isEqualTo("t/a/0/y/0 = 5, t/a/0/x = null, t/a/0/y/1 = null, t/a/1 = null");
        assertThat(devices.send("{\"a\": [{\"y\": [6]}]}")).isEqualTo("t/a/0/y/0 = 6");
        assertThat(devices.notesWritten).isEqualTo(2);
        assertThat(devices.send("{\"a\": null}")).isEqualTo("t/a = null, t/a/0/y/0 = null");
        assertThat(devices.notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1767225600",
                "1767225600000",
                "1767225600000000",
                "1767225600000000000",
                "\"1767225600.0\"",
                "\"1767225600000\"",
                "\"2026-01-01T00:00Z\"",
                "\"2026-01-01T01:00:00+0100\"",
                "\"2026-01-01 05:30:00.0000000+05:30\"",
                "\"2026-01-01T05:30:00+0530\"",
                "\"2025-12-31T19:00:00-05\""
            })
    void readsAStamp(String stamp) {
        assertThat(devices.send("{\"value\": 1, \"timestamp\": " + stamp + "}")).isEqualTo("t = 1 at " + Devices.NOW);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1767225900001          | ahead of the clock
            1e300                  | ahead of the clock
            86400000               | uptime
            1300000000             | uptime
            -1e300                 | uptime
            "2000-01-01T00:00:07Z" | never set
            "2026-01-01T00:00:00"  | names no zone
            "2025-02-30T00:00:00Z" | is no time
            NaN                    | is no number
            true                   | neither
            """)
    void anUnusableStampCostsAWarning(String stamp, String cause) {
        assertThat(devices.send("{\"value\": 1, \"timestamp\": " + stamp + "}")).isEqualTo("t = 1");
        assertThat(devices.passedOver).singleElement().satisfies(part -> {
            assertThat(part.topic()).isEqualTo("t");
            assertThat(part.reason()).isEqualTo(Reason.STAMP);
            assertThat(part.cause()).contains(cause);
        });
    }

    @Test
    void aLongUptimeIsNotTakenForSecondsButASetClockIs() {
        String message = "{\"value\": 1, \"timestamp\": %d}";
        devices.send(message.formatted(999_000_000));
        assertThat(devices.send(message.formatted(1_700_000_000))).isEqualTo("t = 1");
        assertThat(devices.send(message.formatted(1_767_225_599))).endsWith("at 2025-12-31T23:59:59Z");
        assertThat(devices.send(message.formatted(1_760_000_000))).contains("at 2025-10");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "quality": "Uncertain"            | 5
            "quality": 192                    | 5
            "quality": 0                      | 5
            "status": "fault"                 | 5
            "status": -1                      | 5
            "Quality": "BAD_COMM_FAILURE"     | null
            "quality": false                  | null
            "quality": 20                     | 5
            "quality": -67                    | 5
            "quality": 3.9                    | 5
            "quality": 6442450944             | 5
            "quality": "B"                    | 5
            "quality": "commissioned"         | 5
            "status": "badge accepted"        | 5
            "quality": "CommFailure"          | null
            "quality": 2147483648             | null
            "statusCode": "0x808D0000"        | null
            "status": "BadSensorFailure"      | null
            "statusCode": -2147155968         | null
            "status": {"Code": 2147811328}    | null
            """)
    void aBadFlagMakesTheValueBesideItNull(String flag, String value) {
        assertThat(devices.send("{\"value\": 5, \"pm25\": 80, " + flag + "}"))
                .startsWith("t = " + value + ", t/pm25 = 80");
    }

    @Test
    void aQualityOfZeroIsBadWhereGoodIs192() {
        devices.send("{\"value\": 5, \"quality\": 192}");
        assertThat(devices.send("{\"value\": 0, \"quality\": 0}")).startsWith("t = null");
        assertThat(devices.send("{\"value\": 0, \"quality\": 24}")).startsWith("t = null");
        assertThat(devices.send("{\"quality\": 0}")).endsWith("t = null");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            number  | "41,5"        | 41.5          | 0
            number  | 41.5 °C       | 41.5          | 0
            number  | unavailable   | null          | 0
            number  | 1,234         | null          | 1
            number  | true          | null          | 1
            boolean | off           | false         | 0
            boolean | Online        | true          | 0
            boolean | Offline       | false         | 0
            number  | Offline       | null          | 0
            boolean | "1"           | true          | 0
            boolean | 2             | null          | 1
            string  | 007           | "007"         | 0
            string  | {"value": 7}  | "7"           | 0
            string  | unavailable   | "unavailable" | 0
            """)
    void convertsToTheDeclaredType(String type, String payload, String value, int misfits) {
        declare("t", type);
        assertThat(devices.send(payload)).isEqualTo("t = " + value);
        assertThat(devices.reasons()).hasSize(misfits).allMatch(Reason.TYPE::equals);
    }

    @Test
    void kepwareGivesReadingsForEachStampOldestFirst() {
        assertThat(devices.send("""
                {"timestamp": 1767225600000, "site": "N", "values": [
                  {"id": "a", "v": 2, "q": true, "t": 1767225599000}, {"id": "a", "v": 1, "q": true, "t": 1767225598000},
                  {"id": "b", "v": [7], "q": false}, {"id": "c", "v": 3, "q": true, "t": 0}, 5]}
                """))
                .isEqualTo("a = 1 at 2025-12-31T23:59:58Z; a = 2 at 2025-12-31T23:59:59Z;"
                        + " b/0 = null, c = 3, t/site = \"N\" at 2026-01-01T00:00:00Z");
        assertThat(devices.reasons()).containsExactly(Reason.STAMP, Reason.UNREAD);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"Type": 11, "Body": 1.5}                                    | t/x = 1.5
            {"Value": {"Type": 8, "Body": "12"}}                         | t/x = 12
            {"UaType": 9, "Value": ["1", "2"], "Dimensions": [2]}        | t/x/0 = 1, t/x/1 = 2
            {"UaType": 11, "Value": "NaN"}                               | t/x = null
            {"UaType": 12, "Value": "12"}                                | t/x = "12"
            {"Value": 1, "ServerTimestamp": "2026-01-01T00:00:00.0001Z"} | t/x = 1 at 2026-01-01T00:00:00Z
            {"Value": 1, "Status": 1073741824}                           | t/x = 1
            {"Value": 1, "Status": 2147811328}                           | t/x = null
            {"Value": 1, "StatusCode": {"Symbol": "BadNoCommunication"}} | t/x = null
            {"Type": 19, "Body": 2147811328}                             | t/x = null
            {"Code": 2147811328, "Symbol": "BadTimeout"}                 | t/x = null
            {"TypeId": {"Id": 7}, "Body": {"X": 1}}                      | t/x/X = 1
            {"UaTypeId": "i=7", "X": 1, "Status": "idle"}                | t/x/X = 1, t/x/Status = "idle"
            {"Status": "idle"}                                           | t/x/Status = "idle"
            """)
    void readsAFieldOfOpcUa(String field, String readings) {
        assertThat(devices.send("[{\"DataSetWriterId\": 1, \"Payload\": {\"x\": " + field + "}}]"))
                .isEqualTo(readings);
    }

    @Test
    void readsTheHeadersOfOpcUa() {
        assertThat(devices.send("""
                {"MessageType": "ua-data", "Messages": [{"DataSetWriterId": 1, "MessageType": "ua-keepalive"},
                  {"DataSetWriterId": 2, "Timestamp": "2026-01-01T00:00:00Z", "Status": 2147483648, "Payload": {"x": 1}}]}
                """)).isEqualTo("t/x = null at 2026-01-01T00:00:00Z; t/MessageType = \"ua-data\"");
        assertThat(devices.passedOver).isEmpty();
        assertThat(devices.send("{\"DataSetWriterId\": 3, \"Payload\": {\"x\": {\"Value\": 1}}}"))
                .isEqualTo("t/x = 1, t/DataSetWriterId = 3, t/Payload/x/Value = 1");
        assertThat(devices.reasons()).containsExactly(Reason.SHARED);
    }

    @Test
    void warnsWhenTwoTopicsWriteOneTag() {
        devices.send("north", "{\"data\": {\"t\": 1}}");
        devices.send("north", "{\"data\": {\"t\": 2}}");
        assertThat(devices.send("south", "{\"data\": {\"t\": 3}}")).isEqualTo("t = 3");
        assertThat(devices.passedOver)
                .singleElement()
                .satisfies(part -> assertThat(part.cause()).contains("\"t\"", "north", "south"));
    }

    @Test
    void aDeviceCannotWriteTheSessionsHealth() {
        assertThat(devices.send("{\"data\": {\"$formula\": {\"mqtt\": [1]}, \"$formula/a\": 1, \"b\": 2}, \"c\": 3}"))
                .isEqualTo("b = 2");
        assertThat(devices.send("$formula/mqtt/connected", "true")).isEmpty();
        assertThat(devices.reasons()).containsExactly(Reason.RESERVED, Reason.UNREAD, Reason.RESERVED);
    }

    @Test
    void whatIsOverALimitCostsNoOtherReading() {
        devices.send("{\"log\": [1]}");
        assertThat(devices.send("{\"log\": [%s0], \"%s\": {\"x\": 1}, \"text\": \"%s\", \"a\": 1}"
                        .formatted("0,".repeat(400_000), "n".repeat(2_000), "s".repeat(70_000))))
                .isEqualTo("t/log/0 = null, t/text = null, t/a = 1");
        assertThat(devices.passedOver).extracting(PassedOver::count).containsExactly(3);
    }

    @Test
    void manyArraysAreBoundedTogether() {
        String arrays = members(200, "[" + "0,".repeat(999) + "0]");
        assertThat(devices.read("t", arrays.getBytes(UTF_8)).get(0).data()).hasSize(10_000);
        assertThat(devices.passedOver).extracting(PassedOver::count).containsExactly(190);
    }

    private static String members(int count, String value) {
        return IntStream.range(0, count)
                .mapToObj(i -> "\"" + i + "\":" + value)
                .collect(Collectors.joining(",", "{", "}"));
    }

    static Stream<String[]> bad() {
        return Stream.of(
                new String[] {"not valid JSON at line 1", "{\"data\": {\"a\": 1}"},
                new String[] {"holds no value", "{\"timestamp\": 5}"},
                new String[] {"binary", "\0\1"},
                new String[] {"nesting depth", "[".repeat(10_000) + "]".repeat(10_000)},
                new String[] {"over the limit", "[" + "0,".repeat(999_999) + "0]"},
                new String[] {
                    "names have over", "{\"a\": [1], \"" + "n".repeat(1_000) + "\":" + members(50_000, "0") + "}"
                });
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("bad")
    void aBadMessageIsRefusedAndLeavesNoNote(String cause, String payload) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> devices.send(payload))
                .withMessageContaining(cause);
        assertThat(devices.notes).isEmpty();
    }

    @Test
    void refusesWhatIsNotUtf8() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> devices.read("t", new byte[] {(byte) 0xff}))
                .withMessageContaining("UTF-8");
    }

    @Test
    void aDecodersReadingsAreCheckedLikeAnyOthers() {
        declare("on", "boolean");
        devices.settings.decoder((topic, payload) -> null).decoder((topic, payload) -> switch (topic) {
            case "own" -> List.of(Readings.of(Devices.NOW.plusSeconds(301), Map.of("on", payload.length)));
            case "broken" -> throw new IllegalStateException("too short");
            default -> null;
        });
        assertThat(devices.send("own", "\1")).isEqualTo("on = true");
        assertThat(devices.send("5")).isEqualTo("t = 5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> devices.send("broken", ""))
                .withMessageContaining("too short");
    }
}
