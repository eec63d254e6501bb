package org.tagformula.drools;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.tagformula.drools.internal.outlet.channel.Channel;

/** A channel that tests can look into and break. */
final class Receiver implements Channel {
    final List<NotificationEvent> events = new CopyOnWriteArrayList<>();
    final CompletableFuture<List<NotificationEvent>> raisedAtStart = new CompletableFuture<>();
    final CompletableFuture<Feed> feed = new CompletableFuture<>();
    final Semaphore failures = new Semaphore(0);
    volatile boolean works = true;
    Filter filter = new Filter(Severity.INFO, Set.of());
    int batchSize = 1;

    @Override
    public Filter filter() {
        return filter;
    }

    @Override
    public void start(Feed given, List<NotificationEvent> raised) {
        feed.complete(given);
        raisedAtStart.complete(raised);
    }

    @Override
    public int batchSize() {
        return batchSize;
    }

    @Override
    public Duration pause(Severity mostSevere) {
        return Duration.ZERO;
    }

    @Override
    public void deliver(List<NotificationEvent> batch) throws IOException {
        if (!works) {
            failures.release();
            throw new IOException("no route");
        }
        events.addAll(batch);
    }

    /** Returns once a delivery that began after this call has failed. */
    void awaitFailure() {
        failures.drainPermits();
        failures.acquireUninterruptibly(2);
    }

    List<String> heard() {
        return events.stream()
                .map(event -> (event.what() + " " + event.condition() + " "
                                + String.join(" ", event.device().values()))
                        .strip())
                .toList();
    }
}
