package org.tagformula.spring;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.Channel;

/** A channel that notes the ids of what it is given, and that a test can make fail or pause. */
final class RecordingChannel implements Channel {
    final List<List<String>> batches = new CopyOnWriteArrayList<>();
    final AtomicInteger ticks = new AtomicInteger();
    final AtomicInteger failures = new AtomicInteger();
    volatile List<String> raised;
    volatile boolean dead;
    volatile Severity pausedUpTo;
    private final Severity minSeverity;
    private volatile Feed feed;

    RecordingChannel(Severity minSeverity) {
        this.minSeverity = minSeverity;
    }

    List<String> given() {
        return batches.stream().flatMap(List::stream).toList();
    }

    long waiting() {
        return feed == null ? -1 : feed.waiting();
    }

    @Override
    public Filter filter() {
        return new Filter(minSeverity, Set.of());
    }

    @Override
    public void start(Feed feed, List<NotificationEvent> raised) {
        this.feed = feed;
        this.raised = raised.stream().map(NotificationEvent::eventId).toList();
    }

    @Override
    public int batchSize() {
        return 100;
    }

    @Override
    public Duration pause(Severity mostSevere) {
        Severity limit = pausedUpTo;
        return limit != null && mostSevere.compareTo(limit) <= 0 ? Duration.ofDays(1) : Duration.ZERO;
    }

    @Override
    public void deliver(List<NotificationEvent> events) throws IOException {
        if (dead) {
            failures.incrementAndGet();
            Thread.currentThread().interrupt();
            throw new IOException("no answer");
        }
        batches.add(events.stream().map(NotificationEvent::eventId).toList());
    }

    @Override
    public void tick() {
        ticks.incrementAndGet();
    }
}
