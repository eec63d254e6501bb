package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.UnmatchedTagReport;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.monitor.UnmatchedReports;
import org.tagformula.drools.internal.monitor.UnmatchedSearch;
import org.tagformula.drools.internal.outlet.Faults;
import org.tagformula.drools.internal.outlet.Threads;

/**
 * Decides when to search for unmatched tags, and keeps the latest reports. It only looks at the monitor, so it needs no
 * firing. In real time a check has a thread of its own, so that no alarm waits for it.
 */
final class UnmatchedCheck {
    private static final long INTERVAL_MILLIS = 10_000;

    /** A long search is repeated less often: that of a million instances, every two minutes. */
    private static final long WORK_PER_MILLI = 10;

    private static final long NO_VERSION = -1;

    private final SharedMonitor monitor;
    private final InputQueue queue;
    private final Faults faults;
    private final boolean pseudoClock;

    /** Null if nothing is to be reported. Only the check that runs may change it. */
    private final @Nullable UnmatchedReports findings;

    // These change under the monitor's lock.
    private List<UnmatchedTagReport> reports = List.of();
    private boolean running;
    private long searchedVersion = NO_VERSION;

    /** It is also read without the lock, where an old value only moves a check by a moment. */
    private long nextCheck = Long.MIN_VALUE;

    UnmatchedCheck(
            SharedMonitor monitor, InputQueue queue, Faults faults, boolean pseudoClock, @Nullable Duration wait) {
        this.monitor = monitor;
        this.queue = queue;
        this.faults = faults;
        this.pseudoClock = pseudoClock;
        this.findings = wait == null ? null : new UnmatchedReports(wait.toMillis());
    }

    List<UnmatchedTagReport> reports() {
        return monitor.use(same -> reports);
    }

    void planChanged() {
        monitor.use(same -> {
            searchedVersion = NO_VERSION;
            nextCheck = Long.MIN_VALUE;
            return same;
        });
    }

    /** Checks if it is time to. Any thread may call this. */
    void poll() {
        UnmatchedReports known = findings;
        long now = known == null ? 0 : queue.now();
        if (known == null || now < nextCheck || !monitor.use(same -> claim(same, known, now))) {
            return;
        }
        if (pseudoClock) {
            check(known, now);
        } else {
            Threads.daemon("unmatched", () -> check(known, now)).start();
        }
    }

    private boolean claim(Monitor same, UnmatchedReports known, long now) {
        if (running
                || same.counts().readings().total() == 0
                || !queue.catchingUp().isEmpty()) {
            return false;
        }
        nextCheck = now + INTERVAL_MILLIS;
        running = same.tags().version() != searchedVersion || known.hasNews(now);
        return running;
    }

    private void check(UnmatchedReports known, long now) {
        try {
            UnmatchedSearch search = monitor.use(same -> {
                searchedVersion = same.tags().version();
                return same.tags().search();
            });
            while (monitor.use(same -> search.advance())) {
                if (!pseudoClock) {
                    // The lock is not fair, so the thread that fires needs a gap to get it.
                    Threads.pause(1);
                }
            }
            // A search that an edit has overtaken has seen parts of two plans.
            if (!queue.isStopped() && monitor.use(same -> searchedVersion != NO_VERSION)) {
                known.update(search, now);
                publish(known.at(now, () -> monitor.use(same -> same.tags().names())), search.work());
            }
        } catch (RuntimeException e) {
            faults.report("the search for unmatched tags failed: " + e, e);
        } finally {
            monitor.use(same -> {
                running = false;
                return same;
            });
        }
    }

    private void publish(List<UnmatchedTagReport> latest, long work) {
        UnmatchedLog.tell(reports(), latest);
        monitor.use(same -> {
            nextCheck += work / WORK_PER_MILLI;
            reports = latest;
            return same;
        });
    }
}
