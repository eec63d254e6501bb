package org.tagformula.kafka;

/**
 * How far one input partition has come in time. It follows the records' arrivals, but on the word of two keys: it shows
 * the latest arrival of the key that is second furthest ahead, so one wrong clock moves nothing.
 */
final class InputPartitionClock {
    static final long UNKNOWN = Long.MIN_VALUE;

    private final long lateness;
    private String leader = "";
    private long leaderTime = UNKNOWN;
    private long time = UNKNOWN;
    private long origin = Long.MAX_VALUE;

    InputPartitionClock(long lateness) {
        this.lateness = lateness;
    }

    /** Notes a record, and returns the instant at which its readings apply. */
    long admit(String witness, long stamp, long arrival) {
        long due = Math.max(stamp, Math.max(arrival, time) - lateness);
        origin = Math.min(origin, due);
        if (!witness.equals(leader)) {
            time = Math.max(time, Math.min(arrival, leaderTime));
        }
        if (arrival > leaderTime) {
            leader = witness;
            leaderTime = arrival;
        }
        return due;
    }

    /** Notes that every record which the partition held at a time has been admitted. */
    void caughtUpAt(long wallTime) {
        time = Math.max(time, wallTime);
        origin = Math.min(origin, wallTime);
    }

    /** Returns the last instant at which no more readings will be due, or {@link #UNKNOWN}. */
    long watermark() {
        return time == UNKNOWN ? UNKNOWN : time - lateness - 1;
    }

    long origin() {
        return origin;
    }
}
