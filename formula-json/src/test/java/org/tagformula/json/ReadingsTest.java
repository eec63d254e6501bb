package org.tagformula.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.charset.Charset;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingsTest {
    private static final Instant NEW_YEAR = Instant.parse("2026-01-01T00:00:00Z");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"timestamp\": 1767225600000, \"data\": {\"é\": 12}}",
                "{\"timestamp\": 1.7672256e12, \"data\": {\"é\": 1.2E1}}",
                "{\"data\": {\"\\u00e9\": 12.0}, \"timestamp\": \"2026-01-01T01:00:00+01:00\", \"unit\": \"bar\"}\r\n",
                "\uFEFF{\"timestamp\": \"2026-01-01T00:00Z\", \"data\": {\"é\": 12}}"
            })
    void readsAnEnvelopeAsSendersSpellIt(String json) {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            assertThat(Readings.fromJson(json.getBytes(Charset.forName(encoding))))
                    .isEqualTo(Readings.of(NEW_YEAR, Map.of("é", 12.0)));
        }
    }

    @Test
    void writesEveryKindOfValueAsStrictJson() {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("whole", 3);
        data.put("off", false);
        data.put("word", Thread.State.NEW);
        data.put("none", null);
        data.put("nan", Double.NaN);
        data.put("low", Double.NEGATIVE_INFINITY);
        Readings readings = Readings.of(NEW_YEAR, data);
        data.clear();

        assertThat(readings.toJson()).asString(UTF_8).isEqualTo("""
                {"timestamp":1767225600000,"data":{"whole":3.0,"off":false,"word":"NEW","none":null,"nan":null,"low":-1e999}}""");
        assertThat(Readings.fromJson(readings.toJson()).data().values())
                .containsExactly(3.0, false, "NEW", null, null, Double.NEGATIVE_INFINITY);
        assertThatIllegalArgumentException()
                .isThrownBy(Readings.of(Map.of("x", List.of()))::toJson)
                .withMessageStartingWith("tag \"x\"");
    }

    @Test
    void refusesNestingThatWouldOverflowTheStack() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Readings.fromJson("[".repeat(100_000).getBytes(UTF_8)))
                .withMessageContaining("nesting depth");
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 0, 999_999_999, 1_000_000_000, 9_999_999_999L, 10_000_000_000L})
    void anEarlyTimeIsNotTakenForSeconds(long millis) {
        Readings readings = Readings.of(Instant.ofEpochMilli(millis), Map.of());
        assertThat(Readings.fromJson(readings.toJson())).isEqualTo(readings).hasSameHashCodeAs(readings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"data": {"a": 1}                                | not valid JSON at line 1, column 18
            {"data": {"a": 1}} {}                            | not valid JSON
            {"data": {"a": [1                                | not valid JSON
            {"data": {"a":                                   | not valid JSON
            {"data": {"a": +1}}                              | not valid JSON
            {"data": {"a": 1, "a": 2}}                       | Duplicate
            ''                                               | maps tags to values
            {"a": 1}                                         | maps tags to values
            {"timestamp": 1, "data": 5}                      | maps tags to values
            {"data": {"a": [1]}}                             | tag "a": a value is a number, a boolean, a string or null, not an array
            {"timestamp": 1767225600, "data": {}}            | looks like seconds
            {"timestamp": 1767225600.25, "data": {}}         | looks like seconds
            {"timestamp": "2026-01-01T10:00", "data": {}}    | a time with its zone
            {"timestamp": NaN, "data": {}}                   | a timestamp is milliseconds
            {"timestamp": true, "data": {}}                  | not true
            """)
    void namesTheCauseInTheSendersTerms(String json, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Readings.fromJson(json.getBytes(UTF_8)))
                .withMessageContaining(cause)
                .withMessageNotContaining("`");
    }
}
