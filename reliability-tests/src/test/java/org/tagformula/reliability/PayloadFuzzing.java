package org.tagformula.reliability;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.tagformula.core.Limits;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.PayloadSource;
import org.tagformula.json.Readings;
import org.tagformula.json.internal.Json;
import org.tagformula.json.internal.payload.MemoryNotes;

/** Reads each line of an input as a device's next message. Whatever comes of one, a session must take it. */
final class PayloadFuzzing {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    private static final PayloadReader DEFAULTS = reader().build();
    private static final PayloadReader SOURCES = reader().source(PayloadSource.on("items")
                    .each("payload.values")
                    .tag("levels[0] + '/' + item.id")
                    .value("item.v")
                    .time("item.t")
                    .quality("item['q']"))
            .source(PayloadSource.on("ua").format(PayloadSource.Format.OPC_UA))
            .source(PayloadSource.on("#")
                    .time("payload.timestamp")
                    .zone(ZoneId.of("Europe/Berlin"))
                    .empty(PayloadSource.Empty.CLEAR))
            .build();

    /** No message of an input was read. */
    static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1;

        Refusal(String cause) {
            super(cause);
        }
    }

    private PayloadFuzzing() {}

    /** A tag's length chooses its declared type, so that the fuzzer reaches every conversion. */
    private static PayloadReader.Builder reader() {
        return PayloadReader.builder().clock(() -> NOW).declarations(tag -> switch (tag.length() % 4) {
            case 0 -> TagSpec.of(ValueType.NUMBER);
            case 1 -> TagSpec.of(ValueType.BOOLEAN);
            case 2 -> TagSpec.of(ValueType.STRING);
            default -> TagSpec.UNDECLARED;
        });
    }

    static List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String line :
                Files.readAllLines(FuzzTarget.ROOT.resolve("formula-json/src/test/resources/payloads.jsonl"))) {
            String messages = String.join(
                    "\n", Json.read(line.getBytes(UTF_8)).path("messages").findValuesAsString("payload"));
            seeds.add(messages.replace("NOW_MS", "1767225600000")
                    .replace("NOW_S", "1767225600")
                    .replace("NOW", "2026-01-01T00:00:00")
                    .getBytes(UTF_8));
        }
        return seeds;
    }

    static void readByDefault(byte[] input) {
        read(DEFAULTS, List.of("device"), input);
    }

    static void readBySources(byte[] input) {
        read(SOURCES, List.of("items", "ua", "device"), input);
    }

    private static void read(PayloadReader reader, List<String> topics, byte[] input) {
        SourceNotes notes = new MemoryNotes();
        List<String> refusals = new ArrayList<>();
        String[] lines = new String(input, ISO_8859_1).split("\n", -1);
        for (String line : lines) {
            for (String topic : topics) {
                List<Readings> all = List.of();
                try {
                    all = reader.read(topic, line.getBytes(ISO_8859_1), notes);
                } catch (IllegalArgumentException e) {
                    // A subclass, such as NumberFormatException, would be an accident.
                    assertThat(e).isExactlyInstanceOf(IllegalArgumentException.class);
                    refusals.add(e.getMessage());
                }
                all.forEach(PayloadFuzzing::check);
            }
        }
        if (refusals.size() == lines.length * topics.size()) {
            throw new Refusal(refusals.get(0));
        }
    }

    private static void check(Readings readings) {
        if (readings.timestamp() != null) {
            assertThat(readings.timestamp()).isBetween(Instant.parse("2006-01-01T00:00:00Z"), NOW.plusSeconds(300));
        }
        readings.data().forEach((tag, value) -> {
            assertThat(tag).doesNotStartWith("$formula/");
            assertThat(LimitChecks.reading(Limits.defaults(), tag, value)).isEqualTo(value);
        });
    }
}
