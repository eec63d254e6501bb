package org.tagformula.cli.data.internal.scan;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns local times into instants. In the hour that autumn repeats, the order of the rows tells which pass it is. */
final class WallClock {
    private static final long NONE = Long.MIN_VALUE;

    /** Rows of different tags may be this far out of order without the clock having gone back. */
    private static final long JITTER = 10 * 60_000;

    private final boolean newestFirst;
    private final Report report;
    private final Map<Series, Long> lastLocal = new HashMap<>();
    private @Nullable ZoneOffsetTransition overlap;
    private long local = NONE;
    private long step = NONE;
    private long turnedBack;
    private boolean secondPass;
    private long instant;

    WallClock(boolean newestFirst, Report report) {
        this.newestFirst = newestFirst;
        this.report = report;
    }

    /** Moves to the next row's time. */
    void set(long line, long newLocal, ZoneId zone) {
        if (zone instanceof ZoneOffset offset) {
            overlap = null;
            instant = newLocal - offset.getTotalSeconds() * 1000L;
            return;
        }
        LocalDateTime time = LocalDateTime.ofEpochSecond(Math.floorDiv(newLocal, 1000), 0, ZoneOffset.UTC);
        ZoneOffsetTransition change = zone.getRules().getTransition(time);
        boolean sameOverlap = change != null && change.equals(overlap);
        secondPass &= sameOverlap;
        turnedBack = sameOverlap ? backward(local, newLocal) : 0;
        if (newLocal != local) {
            step = local == NONE ? NONE : Math.abs(newLocal - local);
        }
        local = newLocal;
        overlap = change != null && change.isOverlap() ? change : null;
        instant = newLocal - zone.getRules().getOffset(time).getTotalSeconds() * 1000L;
        if (overlap != null) {
            report.count(line, "read", "row", "in the hour that " + zone + " repeats, in file order");
        } else if (change != null) {
            report.count(line, "warning: moved", "row", "forward out of the hour that " + zone + " skips");
        }
    }

    /** Returns the instant of this row's reading of a series. */
    long instantOf(Series series) {
        if (local == NONE) {
            return instant;
        }
        Long last = lastLocal.put(series, local);
        if (overlap == null) {
            return instant;
        }
        long length = overlap.getDuration().abs().toMillis();
        // The same time twice is the second pass only where rows are far apart; elsewhere it is a correction.
        boolean repeated = last != null && last == local && (step == NONE || step >= length);
        if (turnedBack > (last == null ? 0 : JITTER)
                || repeated
                || (last != null && backward(last, local) > 0 && backward(last, local) < length)) {
            // A file that is grouped by tag also turns back where the next tag starts.
            secondPass = last != null;
            turnedBack = 0;
        }
        return secondPass == newestFirst ? instant : instant + length;
    }

    private long backward(long from, long to) {
        return newestFirst ? to - from : from - to;
    }
}
