package org.tagformula.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tagformula.core.TagSpec;
import org.tagformula.core.Values;
import org.tagformula.drools.SourceNotes;

/** Sends messages to a reader, and keeps what it notes and passes over. */
final class Devices implements SourceNotes {
    static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

    final Map<String, TagSpec> types = new HashMap<>();
    final List<PassedOver> passedOver = new ArrayList<>();
    final Map<String, String> notes = new HashMap<>();
    final PayloadReader.Builder settings = PayloadReader.builder()
            .clock(() -> NOW)
            .declarations(tag -> types.getOrDefault(tag, TagSpec.UNDECLARED))
            .onPassedOver(passedOver::add);
    int notesWritten;
    private PayloadReader reader;

    List<Readings> read(String topic, byte[] payload) {
        if (reader == null) {
            reader = settings.build();
        }
        return reader.read(topic, payload, this);
    }

    /** Returns the readings as the manual spells them. */
    String send(String topic, String payload) {
        return read(topic, payload.getBytes(UTF_8)).stream().map(Devices::spell).collect(Collectors.joining("; "));
    }

    String send(String payload) {
        return send("t", payload);
    }

    List<PassedOver.Reason> reasons() {
        return passedOver.stream().map(PassedOver::reason).toList();
    }

    private static String spell(Readings readings) {
        return readings.data().entrySet().stream()
                        .map(reading -> reading.getKey() + " = " + Values.toLiteral(reading.getValue()))
                        .collect(Collectors.joining(", "))
                + (readings.timestamp() == null ? "" : " at " + readings.timestamp());
    }

    @Override
    public String recall(String key) {
        return notes.get(key);
    }

    @Override
    public void remember(String key, String note) {
        notesWritten++;
        notes.compute(key, (same, before) -> note);
    }
}
