package org.tagformula.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.PayloadSource.Format;

class PayloadSourceTest {
    private final Devices devices = new Devices();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            AUTO     | {"data": {"a": 1}}                 | t/data/a = 1
            ENVELOPE | {"data": {"a": 1}}                 | a = 1
            JSON     | {"values": [{"id": "a", "v": 1}]}  | t/values/0/id = "a", t/values/0/v = 1
            TEXT     | [warn] 12                          | t = "[warn] 12"
            OPC_UA   | {"Temp": {"Value": 1}, "Status": 2} | t/Temp = 1, t/Status = 2
            OPC_UA   | {"MessageType": "ua-metadata"}     | ''
            IGNORE   | {broken                            | ''
            """)
    void readsItsFormat(Format format, String payload, String readings) {
        devices.settings.source(PayloadSource.on("t").format(format));
        assertThat(devices.send(payload)).isEqualTo(readings);
    }

    @ParameterizedTest
    @CsvSource({"a/+, a/b, true", "a/+, a/b/c, false", "a/+, a, false", "a/#, a, true", "+/b/#, /b/c/d, true"})
    void takesTheTopicsOfItsFilter(String filter, String topic, boolean taken) {
        devices.settings.source(PayloadSource.on(filter).format(Format.IGNORE));
        assertThat(devices.send(topic, "1").isEmpty()).isEqualTo(taken);
    }

    @Test
    void aRenamedStringKeepsItsZeros() {
        devices.types.put("badge", TagSpec.of(ValueType.STRING));
        devices.settings.source(PayloadSource.on("t").tag("'badge'"));
        assertThat(devices.send("007")).isEqualTo("badge = \"007\"");
    }

    @Test
    void aTagKeepsTwoEnvelopesApart() {
        devices.settings.source(
                PayloadSource.on("gateway/+").format(Format.ENVELOPE).tag("levels[1]"));
        assertThat(devices.send("gateway/a", "{\"data\": {\"x\": 1}}")).isEqualTo("a/x = 1");
        assertThat(devices.send("gateway/b", "{\"data\": {\"x\": 2}}")).isEqualTo("b/x = 2");
        assertThat(devices.passedOver).isEmpty();
    }

    @Test
    void aFailingItemCostsNoOtherAndAFailingTimeOnlyTheStamp() {
        devices.settings.source(PayloadSource.on("t")
                .each("payload.rows")
                .tag("payload.site + '/' + item.n")
                .value("item.raw / 10")
                .time("item.at")
                .quality("item['ok']"));
        assertThat(devices.send("""
                {"site": "N", "rows": [{"n": 1, "raw": 415, "at": 1767225600}, {"raw": 1}, {"n": 2, "raw": 5},
                  {"n": 3, "ok": false, "at": 1767225600}]}
                """)).isEqualTo("N/1 = 41.5, N/3 = null at 2026-01-01T00:00:00Z; N/2 = 0.5");
        assertThat(devices.reasons()).containsExactly(Reason.STAMP, Reason.UNREAD);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> devices.send("{\"row\": []}"))
                .withMessage("the source's each failed: there is no member 'rows'");
    }

    @Test
    void aChosenValueKeepsTheStampAndQualityBesideIt() {
        devices.settings.source(PayloadSource.on("t").value("payload.temp"));
        assertThat(devices.send("{\"temp\": 0, \"quality\": \"Bad\", \"timestamp\": 1767225600}"))
                .isEqualTo("t = null at 2026-01-01T00:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2025-10-26T00:30:00Z", "2025-10-26T01:30:00Z"})
    void theHourThatComesTwiceIsTheNearerOne(Instant now) {
        devices.settings.clock(() -> now).source(PayloadSource.on("t").zone(ZoneId.of("Europe/Berlin")));
        assertThat(devices.send("{\"value\": 1, \"timestamp\": \"2025-10-26T02:30:00\"}"))
                .isEqualTo("t = 1 at " + now);
    }

    @Test
    void anEmptyPayloadMayClearAllThatItsTopicHasGiven() {
        devices.settings.source(PayloadSource.on("t").empty(PayloadSource.Empty.CLEAR));
        devices.send("{\"a\": 1}");
        devices.send("{\"b\": 1}");
        devices.send("{\"a\": 2}");
        assertThat(devices.send("")).isEqualTo("t/a = null, t/b = null");
        assertThat(devices.notesWritten).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"T(System).exit(1)", "new java.io.File('x')", "@bean", "payload.a = 1", "payload.clear()", "1 +"
            })
    void anExpressionMayOnlyRead(String expression) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadSource.on("t").value(expression))
                .withMessageContaining(expression);
    }

    @Test
    void aReaderFollowsItsSessionsDeclarations() {
        byte[] payload = "{\"relay\": \"ON\"}".getBytes(UTF_8);
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(Devices.NOW)
                .start(Rulebase.builder().build())) {
            PayloadReader reader = PayloadReader.builder(session)
                    .source(PayloadSource.on("tele/+/SENSOR").tag("levels[1]"))
                    .build();
            reader.read("tele/boiler/SENSOR", payload).forEach(readings -> readings.sendTo(session));
            session.fire();
            assertThat(session.value("boiler/relay")).isEqualTo("ON");

            session.reload(Conditions.parse("tags.yaml", "tags: {\"{device}/relay\": {type: boolean}}"));
            assertThat(reader.read("tele/boiler/SENSOR", payload).get(0).data()).containsEntry("boiler/relay", true);
        }
    }
}
