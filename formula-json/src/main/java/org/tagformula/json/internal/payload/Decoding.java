package org.tagformula.json.internal.payload;

import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.core.TagDeclarations;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.PassedOver;
import org.tagformula.json.PayloadDecoder;
import org.tagformula.json.PayloadSource;
import org.tagformula.json.Readings;
import org.tagformula.json.internal.text.ValueWords;

/** Gives each message to a decoder, to a source or to the defaults. */
public final class Decoding {
    private static final int MOST_BYTES = 1 << 20;

    private final List<PayloadDecoder> decoders;
    private final List<Source> sources;
    private final InstantSource clock;
    private final DeclaredTypes types;
    private final Limits limits;
    private final Consumer<PassedOver> listener;
    private final TagWriters writers = new TagWriters();
    private final SourceNotes unsavedNotes = new MemoryNotes();

    public Decoding(
            List<PayloadDecoder> decoders,
            List<Source> sources,
            InstantSource clock,
            TagDeclarations declarations,
            Limits limits,
            Consumer<PassedOver> listener) {
        this.decoders = List.copyOf(decoders);
        this.sources = List.copyOf(sources);
        this.clock = clock;
        this.types = new DeclaredTypes(declarations);
        this.limits = limits;
        this.listener = listener;
    }

    public List<Readings> read(String topic, byte[] payload, SourceNotes notes) {
        Source source = sourceOf(topic);
        if (source.format() == PayloadSource.Format.IGNORE) {
            return List.of();
        }
        if (payload.length > MOST_BYTES) {
            throw new IllegalArgumentException("it has " + payload.length + " bytes, over the limit of " + MOST_BYTES);
        }
        Message message = new Message(topic, clock.instant(), types, limits, notes, unsavedNotes);
        if (!decode(payload, message)) {
            new SourceReader(source, message, writers).read(payload);
        }
        return message.finish(listener);
    }

    private Source sourceOf(String topic) {
        return sources.stream()
                .filter(source -> source.filter().matches(topic))
                .findFirst()
                .orElse(Source.DEFAULTS);
    }

    /** Returns whether one of the application's decoders has taken the message. */
    private boolean decode(byte[] payload, Message message) {
        for (PayloadDecoder decoder : decoders) {
            try {
                List<Readings> decoded = decoder.decode(message.topic, payload);
                if (decoded != null) {
                    decoded.forEach(message::addAll);
                    return true;
                }
            } catch (Exception e) { // Kotlin and Scala throw checked exceptions undeclared.
                throw new IllegalArgumentException("its decoder failed: " + e, e);
            }
        }
        return false;
    }

    public Readings convert(Readings readings) {
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        readings.data().forEach((tag, value) -> {
            if (Message.isReserved(tag)) {
                throw new IllegalArgumentException(Message.reservation(tag));
            }
            Object converted = types.convert(tag, value);
            // No topic could be named in a report, so a misfit is left for the session to count.
            data.put(tag, ValueWords.MISFIT.equals(converted) ? value : converted);
        });
        return Readings.of(readings.timestamp(), data);
    }
}
