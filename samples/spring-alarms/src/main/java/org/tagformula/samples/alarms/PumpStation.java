package org.tagformula.samples.alarms;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.tagformula.drools.FormulaSession;

/** A simulated station. Every three minutes P2 clogs, which fills the wet well, and P3's bearing runs hot. */
@Component
@ConditionalOnBooleanProperty("alarms.simulate")
final class PumpStation {
    private static final int CYCLE_SECONDS = 180;

    private final FormulaSession session;
    private int second;

    PumpStation(FormulaSession session) {
        this.session = session;
    }

    @Scheduled(fixedRate = 1, timeUnit = TimeUnit.SECONDS)
    void report() {
        session.accept(readingsAt(second));
        second = (second + 1) % CYCLE_SECONDS;
    }

    static Map<String, Object> readingsAt(int second) {
        boolean clogged = second >= 2 && second < 120;
        Map<String, Object> readings = new LinkedHashMap<>();
        addPump(readings, "P1", 42 + Math.sin(second / 3.0), 61);
        addPump(readings, "P2", (clogged ? 4 : 40) + Math.sin(second / 2.0), 64);
        addPump(readings, "P3", 38 + Math.cos(second / 4.0), 74 + 14 * hump(second, 10, 130, 170));
        readings.put("wetWell/level", tenths(60 + 36 * hump(second, 100, 120, 150)));
        return readings;
    }

    private static void addPump(Map<String, Object> readings, String pump, double flow, double bearingTemp) {
        readings.put(pump + "/running", true);
        readings.put(pump + "/flow", tenths(flow));
        readings.put(pump + "/bearingTemp", tenths(bearingTemp));
    }

    /** Rises from 0 to 1 by one second of the cycle, stays there until another, and is back at 0 by a third. */
    private static double hump(int second, double risen, double falling, double fallen) {
        return Math.max(0, Math.min(1, Math.min(second / risen, (fallen - second) / (fallen - falling))));
    }

    private static double tenths(double value) {
        return Math.rint(value * 10) / 10;
    }
}
