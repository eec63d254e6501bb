package org.tagformula.benchmarks.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Java written for this one stream. It relies on whole seconds, so it has no timers and fixed rings. */
final class LoopMonitor implements Monitor {
    private static final int HOLD = 300;
    private static final int WINDOW = 600;
    private static final int NOT_MET = Integer.MAX_VALUE;

    private final Map<String, Pump> byTag = new HashMap<>();
    private final Pump[] pumps;
    private final Alarms alarms;

    LoopMonitor(List<String> tags, Alarms alarms) {
        this.alarms = alarms;
        pumps = tags.stream().map(Pump::new).toArray(Pump[]::new);
        for (Pump pump : pumps) {
            byTag.put(pump.tag, pump);
        }
    }

    @Override
    public void accept(long second, Recording.Batch readings) {
        int now = Math.toIntExact(second);
        for (int i = 0; i < readings.tags.length; i++) {
            Pump pump = byTag.get(readings.tags[i]);
            if (pump != null) {
                pump.read(now, readings.values[i]);
            }
        }
        for (Pump pump : pumps) {
            pump.report(now, alarms);
        }
        alarms.endSecond(second);
    }

    private static final class Pump {
        final String tag;
        final Maximum highest = new Maximum();
        final Maximum negatedLowest = new Maximum();
        int highAt = NOT_MET;
        int silentAt = NOT_MET;
        boolean high;
        boolean swinging;
        boolean silent;

        Pump(String tag) {
            this.tag = tag;
        }

        void read(int now, double value) {
            highAt = value > 60 ? Math.min(highAt, now + HOLD) : NOT_MET;
            if (Double.isNaN(value)) {
                silentAt = Math.min(silentAt, now + HOLD);
            } else {
                silentAt = NOT_MET;
                highest.add(now, value);
                negatedLowest.add(now, -value);
            }
        }

        void report(int now, Alarms alarms) {
            if (high != (now >= highAt)) {
                high = !high;
                alarms.report(tag, Alarm.HIGH, high);
            }
            if (silent != (now >= silentAt)) {
                silent = !silent;
                alarms.report(tag, Alarm.SILENT, silent);
            }
            if (swinging != (highest.since(now - WINDOW) + negatedLowest.since(now - WINDOW) > 25)) {
                swinging = !swinging;
                alarms.report(tag, Alarm.SWINGING, swinging);
            }
        }
    }

    /** A monotonic deque in a ring that has room for a whole window. */
    private static final class Maximum {
        private static final int MASK = 1_023;

        private final double[] values = new double[MASK + 1];
        private final int[] seconds = new int[MASK + 1];
        private int head;
        private int tail;

        void add(int second, double value) {
            while (tail != head && values[(tail - 1) & MASK] <= value) {
                tail--;
            }
            values[tail & MASK] = value;
            seconds[tail++ & MASK] = second;
        }

        double since(int second) {
            if (head != tail && seconds[head & MASK] < second) {
                head++;
            }
            return head == tail ? Double.NaN : values[head & MASK];
        }
    }
}
