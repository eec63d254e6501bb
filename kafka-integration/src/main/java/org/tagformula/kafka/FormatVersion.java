package org.tagformula.kafka;

import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;

/** The number that starts each value of the repartition topic and of the waiting store. */
final class FormatVersion {
    private static final int FIRST = 1;
    private static final int CURRENT = 2;

    private FormatVersion() {}

    /** Starts a value that is as the first release had it, so that a process of that release can read it. */
    static Encoder first() {
        return new Encoder().integer(FIRST);
    }

    static Encoder current() {
        return new Encoder().integer(CURRENT);
    }

    /** Returns a decoder at the first field, or throws an {@link IllegalArgumentException}. */
    static Decoder decoder(byte[] bytes) {
        Decoder in = new Decoder(bytes);
        long version = in.integer();
        if (version > CURRENT) {
            throw new IllegalArgumentException("a record has format version " + version
                    + ", which is newer than this release's " + CURRENT + "; run the release that wrote it");
        }
        if (version < FIRST) {
            throw new IllegalArgumentException("a record has no format version");
        }
        return in;
    }
}
