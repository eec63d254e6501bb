package org.tagformula.drools.internal.session;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.drools.Notification;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.monitor.Step;
import org.tagformula.drools.internal.monitor.Survey;
import org.tagformula.drools.internal.outlet.Outlets;
import org.tagformula.drools.internal.outlet.Threads;

/**
 * The lock round the monitor. The thread that fires rules changes it, and others only look or gather what to save.
 * Nothing of the application's or of Drools' runs under the lock.
 */
final class SharedMonitor {
    private static final long RUNNING_NOTED_EVERY = 2_000;

    private final Monitor monitor;
    private final InputQueue queue;
    private final Outlets outlets;
    /** Whether a later start will need to know when the downtime began. */
    private final boolean catchesUp;

    private long notedRunning = Long.MIN_VALUE;

    SharedMonitor(Monitor monitor, InputQueue queue, Outlets outlets, boolean catchesUp) {
        this.monitor = monitor;
        this.queue = queue;
        this.outlets = outlets;
        this.catchesUp = catchesUp;
    }

    synchronized <T> T use(Function<Monitor, T> action) {
        monitor.add(queue.takeAll());
        T result = action.apply(monitor);
        queue.readingsDone(monitor.readingsDone());
        return result;
    }

    /** Takes a step. Its events join the log at once, so that no save has the one without the other. */
    Step step(Function<Monitor, Step> action) {
        return use(same -> {
            Step step = action.apply(monitor);
            outlets.add(step);
            return step;
        });
    }

    /** Returns the raised notifications, oldest first. A flood's are many, so it sorts them outside the lock. */
    List<Notification> notifications() {
        return use(Monitor::notifications).stream()
                .sorted(Comparator.comparing(Notification::getRaisedAt))
                .toList();
    }

    List<Survey.Entry> survey() {
        Survey survey = use(Monitor::survey);
        while (use(same -> survey.advance())) {
            // The lock is not fair, so the thread that fires needs a gap to get it.
            Threads.pause(1);
        }
        return survey.entries();
    }

    private boolean notesRunning() {
        return catchesUp && queue.catchingUp().isEmpty() && !monitor.hasBacklog();
    }

    /** Returns whether the next save is to note that the session runs, though nothing else have changed. */
    synchronized boolean isRunningNoteDue() {
        return notesRunning() && queue.now() - (queue.isClosing() ? 1 : RUNNING_NOTED_EVERY) >= notedRunning;
    }

    private void noteRunning(Changes changes) {
        notedRunning = queue.now();
        Monitor.saveLastRunning(changes, notedRunning);
    }

    long gather(Changes changes) {
        return use(same -> {
            long eventsEnd = outlets.gather(changes);
            if (isRunningNoteDue()) {
                noteRunning(changes);
            }
            monitor.save(changes);
            if (!changes.records().isEmpty() && notesRunning()) {
                noteRunning(changes);
            }
            outlets.gatherHistory(changes);
            return eventsEnd;
        });
    }
}
