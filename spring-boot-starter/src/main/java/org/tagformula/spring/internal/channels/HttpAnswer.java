package org.tagformula.spring.internal.channels;

import java.math.BigInteger;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** What a receiver has answered, with the beginning of the body. */
record HttpAnswer(int status, HttpHeaders headers, String body) {
    Failure asFailure(String receiver) {
        // Only these find fault with an event. To take an expired token's 401 for that would lose every event.
        Failure.Kind kind = switch (status) {
            case 400, 413, 422 -> Failure.Kind.REFUSED;
            case 409 -> Failure.Kind.CONFLICT;
            default -> Failure.Kind.TEMPORARY;
        };
        return new Failure(kind, receiver + " answered " + status, body, retryAfter());
    }

    /** Returns the time by the receiver's clock, to the second. */
    Optional<Instant> date() {
        return headers.firstValue("Date").flatMap(HttpAnswer::parseDate);
    }

    private Duration retryAfter() {
        String value = headers.firstValue("Retry-After").orElse("").strip();
        if (value.matches("\\d+")) {
            return Duration.ofSeconds(new BigInteger(value)
                    .min(BigInteger.valueOf(Integer.MAX_VALUE))
                    .longValue());
        }
        return parseDate(value)
                .map(until -> Duration.between(date().orElseGet(Instant::now), until))
                .orElse(Duration.ZERO);
    }

    private static Optional<Instant> parseDate(String text) {
        try {
            return Optional.of(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
