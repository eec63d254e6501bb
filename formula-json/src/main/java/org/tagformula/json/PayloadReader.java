package org.tagformula.json;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.tagformula.core.Limits;
import org.tagformula.core.TagDeclarations;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.internal.payload.Decoding;
import org.tagformula.json.internal.payload.MemoryNotes;
import org.tagformula.json.internal.payload.PassedOverLog;
import org.tagformula.json.internal.payload.Source;

/**
 * Reads the readings in devices' messages: plain values, JSON, the envelope, Kepware and OPC UA. What it passes over is
 * logged at a bounded rate. Several threads may use it, as long as each topic's messages come in order.
 *
 * <pre>{@code
 * PayloadReader reader = PayloadReader.builder(session).build();
 * reader.read(topic, payload).forEach(readings -> readings.sendTo(session));
 * }</pre>
 */
public final class PayloadReader {
    private final Decoding decoding;
    private final SourceNotes ownNotes = new MemoryNotes();

    private PayloadReader(Decoding decoding) {
        this.decoding = decoding;
    }

    /** Starts a reader that goes by the system's clock and knows no declared types. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts a reader that goes by a session's clock and declared types. */
    public static Builder builder(FormulaSession session) {
        return builder().clock(session::now).declarations(session.declarations());
    }

    /** Reads like {@link #read(String, byte[], SourceNotes)}, with notes that are kept in memory and lost at a restart. */
    public List<Readings> read(String topic, byte[] payload) {
        return read(topic, payload, ownNotes);
    }

    /**
     * Returns a message's readings, one element for each stamp: the oldest first, and those with no stamp last.
     *
     * @param notes what earlier messages have shown, such as an array's elements. A note is written only if it changes
     * @throws IllegalArgumentException with the cause, if the message is bad as a whole; no note has then changed
     */
    public List<Readings> read(String topic, byte[] payload, SourceNotes notes) {
        return decoding.read(topic, payload, notes);
    }

    /**
     * Converts readings that have been decoded elsewhere to their tags' declared types, and leaves all else as it is.
     *
     * @throws IllegalArgumentException if a tag is under {@code $formula/}, which is the session's own
     */
    public Readings convert(Readings readings) {
        return decoding.convert(readings);
    }

    /** Gathers the settings of a {@link PayloadReader}. */
    public static final class Builder {
        private final List<PayloadDecoder> decoders = new ArrayList<>();
        private final List<Source> sources = new ArrayList<>();
        private InstantSource clock = InstantSource.system();
        private TagDeclarations declarations = TagDeclarations.NONE;
        private Limits limits = Limits.defaults();
        private Consumer<PassedOver> listeners = passedOver -> {};

        private Builder() {}

        /** Sets the present, by which a stamp is too far ahead or an uptime. */
        public Builder clock(InstantSource present) {
            clock = present;
            return this;
        }

        /** Sets the types that values are converted to. It is asked for each reading, so keep what {@code Conditions.tags()} gives. */
        public Builder declarations(TagDeclarations tags) {
            declarations = tags;
            return this;
        }

        /** Sets the limits on names, strings and stamps. They should be the session's. */
        public Builder limits(Limits ofSession) {
            limits = ofSession;
            return this;
        }

        /** Adds a decoder. Decoders are asked in the order of these calls, and before any source that reads the topic. */
        public Builder decoder(PayloadDecoder decoder) {
            decoders.add(decoder);
            return this;
        }

        /**
         * Adds a source. The first that fits a topic reads it.
         *
         * @throws IllegalArgumentException if an earlier source takes all of its topics
         */
        public Builder source(PayloadSource source) {
            Source added = source.settings();
            for (Source earlier : sources) {
                if (earlier.filter().covers(added.filter())) {
                    throw new IllegalArgumentException("the earlier source on " + earlier.filter()
                            + " takes every topic of " + added.filter() + "; put the narrower one first");
                }
            }
            sources.add(added);
            return this;
        }

        /** Adds a listener, which is called on the thread that reads. */
        public Builder onPassedOver(Consumer<PassedOver> listener) {
            listeners = listeners.andThen(listener);
            return this;
        }

        /** Returns the reader. */
        public PayloadReader build() {
            return new PayloadReader(new Decoding(
                    decoders, sources, clock, declarations, limits, new PassedOverLog().andThen(listeners)));
        }
    }
}
