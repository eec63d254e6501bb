package org.tagformula.spring.internal.channels;

import java.time.Duration;

/** A receiver has not taken what it was sent. The message says what happened, and holds no secret. */
final class Failure extends Exception {
    private static final long serialVersionUID = 1;

    enum Kind {
        /** Another try may help, if need be once somebody has mended the receiver or the settings. */
        TEMPORARY,
        /** An earlier try may still be running. If there was none, this is a refusal. */
        CONFLICT,
        /** The receiver finds fault with one of the events. */
        REFUSED,
        /** Some recipients have the events, and another try would repeat them. */
        PARTLY_SENT
    }

    final Kind kind;

    /** The words of the receiver or of a library, which may be long, hold line breaks, and echo a secret. */
    final String reason;

    final Duration retryAfter;

    Failure(Kind kind, String what, String reason) {
        this(kind, what, reason, Duration.ZERO);
    }

    Failure(Kind kind, String what, String reason, Duration retryAfter) {
        super(what, null, false, false);
        this.kind = kind;
        this.reason = reason;
        this.retryAfter = retryAfter;
    }

    Failure asTemporary() {
        return new Failure(Kind.TEMPORARY, String.valueOf(getMessage()), reason, retryAfter);
    }
}
