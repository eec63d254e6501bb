package org.tagformula.spring.internal.channels;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.spring.internal.Monitored;

/** A channel of any type. It decides when its sender calls, and whether a failure leads to another try. */
public final class ConfiguredChannel implements Channel, Monitored {
    private static final int LONGEST_REASON = 300;
    private static final Duration LONGEST_TICK = Duration.ofMillis(500);

    /** Some receivers answer 409 for ever to what they already have. */
    private static final Duration CONFLICT_PATIENCE = Duration.ofMinutes(2);

    private final ChannelSettings settings;
    private final Filter filter;
    private final Sender sender;
    private final Secrets secrets;
    private final InstantSource clock;
    private final InstantSource stopwatch;
    private final Pace pace;
    private final BatchSize batch;
    private final ChannelStatus status;
    private volatile @Nullable Feed feed;
    private volatile @Nullable WorkingTag workingTag;
    private volatile boolean closing;
    private boolean hasCalled;

    /** An event from before this, the start or the latest failure, may have been sent already. */
    private Instant mayRepeatUpTo;

    private @Nullable Instant conflictsSince;

    /**
     * @param clock that of the events
     * @param stopwatch one that is never set
     */
    ConfiguredChannel(
            ChannelSettings settings, Sender sender, Secrets secrets, InstantSource clock, InstantSource stopwatch) {
        this.settings = settings;
        this.sender = sender;
        this.secrets = secrets;
        this.clock = clock;
        this.stopwatch = stopwatch;
        filter = settings.filter();
        pace = new Pace(stopwatch, settings.type().betweenCalls, settings.digestEvery());
        batch = new BatchSize(settings.type().batchSize);
        status = new ChannelStatus(settings.name(), stopwatch);
        mayRepeatUpTo = clock.instant();
    }

    @Override
    public Filter filter() {
        return filter;
    }

    @Override
    public void start(Feed feed, List<NotificationEvent> raised) {
        this.feed = feed;
        mayRepeatUpTo = clock.instant();
        sender.restore(raised);
    }

    @Override
    public int batchSize() {
        return batch.get();
    }

    @Override
    public Duration pause(Severity mostSevere) {
        return closing || batch.isReduced() ? pace.untilNextCall() : pace.untilNextMessage(mostSevere);
    }

    @Override
    public void deliver(List<NotificationEvent> events) throws IOException, InterruptedException {
        try {
            send(events);
            status.succeeded(events.size());
        } catch (Failure failure) {
            String cause = describe(failure);
            boolean forGood = noteFailure(failure, events);
            if (!forGood) {
                status.failed(cause);
                throw new IOException(cause);
            }
            Feed current = feed;
            for (NotificationEvent event : events) {
                status.refused(event, cause);
                if (current != null) {
                    current.refused(event, settings.name(), cause);
                }
            }
        } finally {
            showWorking();
        }
    }

    @Override
    public void tick() {
        Instant end = stopwatch.instant().plus(LONGEST_TICK);
        while (pace.untilNextCall().isZero() && stopwatch.instant().isBefore(end)) {
            List<NotificationEvent> due = sender.dueAgain(batch.get());
            if (due.isEmpty()) {
                break;
            }
            try {
                send(due);
                status.succeeded(0);
            } catch (Failure failure) {
                noteFailure(failure, due);
                status.failed(describe(failure));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return;
            }
        }
        showWorking();
    }

    private void send(List<NotificationEvent> events) throws Failure, InterruptedException {
        hasCalled = true;
        try {
            sender.send(events);
        } catch (RuntimeException e) {
            // It would fail in the same way for ever, and hold up every later event.
            throw new Failure(Failure.Kind.REFUSED, "the message cannot be made", e.toString());
        }
        noteSent(events);
    }

    private void noteSent(List<NotificationEvent> events) {
        conflictsSince = null;
        batch.taken();
        pace.sent(
                Collections.max(events.stream().map(NotificationEvent::severity).toList()));
    }

    /** Sets the time and size of the next call, and returns whether these events are not to be sent again. */
    private boolean noteFailure(Failure failure, List<NotificationEvent> events) {
        if (failure.kind == Failure.Kind.TEMPORARY || (failure.kind == Failure.Kind.CONFLICT && mayStillRun(events))) {
            mayRepeatUpTo =
                    Collections.max(List.of(clock.instant(), events.get(0).time()));
            pace.failed(failure.retryAfter);
            return false;
        }
        if (failure.kind == Failure.Kind.PARTLY_SENT) {
            noteSent(events);
            return true;
        }
        pace.answered();
        batch.refused(events.size());
        return events.size() == 1;
    }

    private boolean mayStillRun(List<NotificationEvent> events) {
        if (events.get(0).time().isAfter(mayRepeatUpTo)) {
            return false;
        }
        if (conflictsSince == null) {
            conflictsSince = stopwatch.instant();
        }
        return conflictsSince.plus(CONFLICT_PATIENCE).isAfter(stopwatch.instant());
    }

    private String describe(Failure failure) {
        String reason = EventText.line(secrets.hide(failure.reason), LONGEST_REASON);
        return failure.getMessage() + (reason.isEmpty() ? "" : ": " + reason);
    }

    /** After a restart the tag keeps its saved value until the backlog has been tried. */
    private void showWorking() {
        WorkingTag tag = workingTag;
        if (tag != null && (hasCalled || waiting() == 0)) {
            tag.set(status.isWorking());
        }
    }

    void showWorkingIn(WorkingTag tag) {
        workingTag = tag;
    }

    /** Holds nothing back for a digest from now on, since without a store it would be lost. */
    void beginClosing() {
        closing = true;
    }

    ChannelSettings settings() {
        return settings;
    }

    /** Returns the name in its tag, its meters and the history. */
    public String channelName() {
        return settings.name();
    }

    public ChannelStatus status() {
        return status;
    }

    public long waiting() {
        Feed current = feed;
        return current == null ? 0 : current.waiting();
    }

    public long dropped() {
        Feed current = feed;
        return current == null ? 0 : current.dropped();
    }

    @Override
    public String name() {
        return settings.group();
    }

    @Override
    public @Nullable String problem() {
        return status.problem();
    }
}
