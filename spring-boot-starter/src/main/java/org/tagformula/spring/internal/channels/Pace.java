package org.tagformula.spring.internal.channels;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.tagformula.drools.Severity;

/**
 * When a channel may call next. A few messages go at once, and then one in each digest interval, with all that has come
 * meanwhile. Each severity has an allowance of its own, so that a flood holds back nothing more severe.
 */
final class Pace {
    private static final int MESSAGES_AT_ONCE = 5;
    private static final Duration LONGEST_FOR_CRITICAL = Duration.ofSeconds(5);
    private static final Duration FIRST_RETRY = Duration.ofMillis(100);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(30);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofMinutes(10);

    private final InstantSource stopwatch;
    private final Duration betweenCalls;
    private final Duration digestEvery;

    /** When each severity's allowance is whole again. */
    private final Map<Severity, Instant> wholeAt = new EnumMap<>(Severity.class);

    private Instant nextCall;
    private Duration retry = FIRST_RETRY;

    Pace(InstantSource stopwatch, Duration betweenCalls, Duration digestEvery) {
        this.stopwatch = stopwatch;
        this.betweenCalls = betweenCalls;
        this.digestEvery = digestEvery;
        nextCall = stopwatch.instant();
    }

    /** Returns how long the receiver must still be left alone. */
    Duration untilNextCall() {
        return until(nextCall);
    }

    /** Returns that or longer, if events of this severity are being gathered for a digest. */
    Duration untilNextMessage(Severity severity) {
        Instant allowed = wholeAt.getOrDefault(severity, nextCall)
                .minus(interval(severity).multipliedBy(MESSAGES_AT_ONCE - 1));
        return until(max(nextCall, allowed));
    }

    void sent(Severity mostSevere) {
        Instant now = stopwatch.instant();
        Duration interval = interval(mostSevere);
        Instant whole = max(wholeAt.getOrDefault(mostSevere, now), now).plus(interval);
        wholeAt.put(mostSevere, min(whole, now.plus(interval.multipliedBy(MESSAGES_AT_ONCE))));
        answered();
    }

    /** Notes a call that need not be tried again as it was. */
    void answered() {
        retry = FIRST_RETRY;
        nextCall = stopwatch.instant().plus(betweenCalls);
    }

    void failed(Duration retryAfter) {
        nextCall = stopwatch.instant().plus(max(max(retry, betweenCalls), min(retryAfter, LONGEST_RETRY_AFTER)));
        retry = min(retry.multipliedBy(2), LONGEST_RETRY);
    }

    private Duration interval(Severity severity) {
        return severity == Severity.CRITICAL ? min(digestEvery, LONGEST_FOR_CRITICAL) : digestEvery;
    }

    private Duration until(Instant time) {
        return max(Duration.ZERO, Duration.between(stopwatch.instant(), time));
    }

    private static <T extends Comparable<T>> T min(T one, T other) {
        return Collections.min(List.of(one, other));
    }

    private static <T extends Comparable<T>> T max(T one, T other) {
        return Collections.max(List.of(one, other));
    }
}
