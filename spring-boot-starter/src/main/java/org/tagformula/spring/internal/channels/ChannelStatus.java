package org.tagformula.spring.internal.channels;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.core.Intervals;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.spring.internal.BoundedLog;

/** Logs and counts how a channel's calls end. Any thread may read it. */
public final class ChannelStatus {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelStatus.class);

    /** A later success does not bring a refused event back, so health shows it for this long. */
    private static final Duration REFUSAL_SHOWN = Duration.ofHours(1);

    private record Refusal(Instant time, String text) {}

    private final String name;
    private final InstantSource stopwatch;
    private final LongAdder delivered = new LongAdder();
    private final LongAdder retried = new LongAdder();
    private final LongAdder refused = new LongAdder();
    private final BoundedLog failures = new BoundedLog(LOG);
    private final BoundedLog refusals = new BoundedLog(LOG);
    private volatile @Nullable String failure;
    private volatile @Nullable Refusal refusal;

    ChannelStatus(String name, InstantSource stopwatch) {
        this.name = name;
        this.stopwatch = stopwatch;
    }

    void succeeded(int events) {
        if (failure != null) {
            LOG.info("The channel {} works again", name);
        }
        failure = null;
        delivered.add(events);
    }

    void failed(String cause) {
        failure = cause;
        retried.increment();
        failures.warn("The channel " + name + " will try again: " + cause, null);
    }

    void refused(NotificationEvent event, String cause) {
        String what = event.what() + " " + EventText.subject(event);
        failure = cause;
        refusal = new Refusal(
                stopwatch.instant(),
                "an event was refused within the last " + Intervals.format(REFUSAL_SHOWN) + ", " + what + ": " + cause);
        refused.increment();
        refusals.warn(
                "The channel " + name + " does not send " + event.eventId() + " again, " + what + ": " + cause, null);
    }

    /** Returns why the latest call failed, or else what was refused of late. */
    @Nullable
    String problem() {
        String now = failure;
        Refusal latest = refusal;
        return now == null
                        && latest != null
                        && latest.time().plus(REFUSAL_SHOWN).isAfter(stopwatch.instant())
                ? latest.text()
                : now;
    }

    /** Returns false if the latest call failed. */
    public boolean isWorking() {
        return failure == null;
    }

    /** Returns how many events the receiver has taken. */
    public long delivered() {
        return delivered.sum();
    }

    /** Returns how many calls failed in a way that leads to another try. */
    public long retried() {
        return retried.sum();
    }

    /** Returns how many events the receiver has refused for good. */
    public long refused() {
        return refused.sum();
    }
}
