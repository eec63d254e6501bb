package org.tagformula.drools.internal.session;

import java.time.Instant;
import java.util.Map;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.internal.kie.FactIntake;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.outlet.Faults;

/** Checks readings on the thread that gives them, pushes back when the queue is full, and queues them. */
final class ReadingIntake implements FactIntake {
    private final InputQueue queue;
    private final SharedMonitor monitor;
    private final Stepper stepper;
    private final Driver driver;
    private final Limits limits;
    private final Faults faults;

    ReadingIntake(
            InputQueue queue, SharedMonitor monitor, Stepper stepper, Driver driver, Limits limits, Faults faults) {
        this.queue = queue;
        this.monitor = monitor;
        this.stepper = stepper;
        this.driver = driver;
        this.limits = limits;
        this.faults = faults;
    }

    void accept(long stamp, Map<String, ?> readings) {
        Input checked = check(stamp, readings, false);
        makeRoom(checked.size());
        stepper.submit(checked);
    }

    void requireRoom(int readings, boolean mayFire) {
        if (mayFire) {
            makeRoom(readings);
        } else if (!hasRoom(readings)) {
            throw new IllegalStateException("the readings that wait for the application to fire the rules would exceed "
                    + LimitChecks.describe(limits, Limit.MAX_QUEUED_READINGS));
        }
    }

    boolean hasRoom(int readings) {
        return queue.readings() <= limits.get(Limit.MAX_QUEUED_READINGS) - readings;
    }

    @Override
    public void acceptFact(Object fact, long stamp, Map<String, ?> readings, boolean lastCounts) {
        try {
            if (!readings.isEmpty()) {
                stepper.submit(check(stamp, readings, lastCounts));
            }
        } catch (IllegalArgumentException e) {
            faults.report("a " + fact.getClass().getSimpleName() + " was refused: " + e.getMessage(), null);
        }
    }

    @Override
    public long now() {
        return queue.now();
    }

    Input check(long stamp, Map<String, ?> readings, boolean fromFacts) {
        Input.Readings checked =
                new Input.Readings(stamp, new String[readings.size()], new Object[readings.size()], fromFacts);
        try {
            if (checked.isStamped() && stamp - queue.now() > limits.get(Limit.MAX_READING_LEAD_MILLIS)) {
                throw new IllegalArgumentException("a reading stamped " + Instant.ofEpochMilli(stamp)
                        + " is ahead of the clock, " + Instant.ofEpochMilli(queue.now()) + ", by more than "
                        + LimitChecks.describe(limits, Limit.MAX_READING_LEAD_MILLIS));
            }
            int i = 0;
            for (Map.Entry<String, ?> reading : readings.entrySet()) {
                checked.tags()[i] = reading.getKey();
                checked.values()[i++] = LimitChecks.reading(limits, reading.getKey(), reading.getValue());
            }
            return checked;
        } catch (IllegalArgumentException e) {
            queue.countRefused(checked.size());
            throw e;
        }
    }

    /** Waits for room. A consequence or a listener cannot, so its readings are queued regardless. */
    private void makeRoom(int readings) {
        long room = limits.get(Limit.MAX_QUEUED_READINGS) - readings;
        while (queue.readings() > room && Driver.mayWait()) {
            // Other writers refill the queue, so only what the monitor has and cannot apply yet is a reason to refuse.
            boolean stuck = monitor.use(same -> same.readingsWaiting() > room && same.next() > queue.horizon());
            if (stuck || !driver.serve()) {
                queue.countRefused(readings);
                throw new IllegalStateException(
                        driver.isRunning()
                                ? "the readings that wait for their time would exceed "
                                        + LimitChecks.describe(limits, Limit.MAX_QUEUED_READINGS)
                                : "the session is closed, or its Drools session has been disposed of");
            }
        }
    }
}
