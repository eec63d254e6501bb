package org.tagformula.spring.internal.mqtt;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.PassedOver;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.Readings;

/** Reads the readings in MQTT messages, and counts what it passes over. */
public final class Payloads {
    private final Map<PassedOver.Reason, Long> passedOver = new ConcurrentHashMap<>();
    private final PayloadReader reader;

    Payloads(PayloadReader.Builder settings) {
        reader = settings.onPassedOver(part -> passedOver.merge(part.reason(), (long) part.count(), Long::sum))
                .build();
    }

    /** Throws an {@link IllegalArgumentException} with the cause if the message is bad as a whole. */
    List<Readings> read(String topic, byte[] payload, SourceNotes notes) {
        return reader.read(topic, payload, notes);
    }

    /** Converts readings that have been decoded elsewhere to their tags' declared types. */
    Readings convert(Readings readings) {
        return reader.convert(readings);
    }

    /** Returns how many parts of messages have been passed over for a reason. */
    public long passedOver(PassedOver.Reason reason) {
        return passedOver.getOrDefault(reason, 0L);
    }
}
