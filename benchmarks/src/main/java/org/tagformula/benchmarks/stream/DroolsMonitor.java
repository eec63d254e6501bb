package org.tagformula.benchmarks.stream;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;

/** TagFormula end to end: readings go to a session's handle, and every change fires a DRL rule. */
public final class DroolsMonitor implements Monitor {
    private final Map<String, Double> batch = new HashMap<>();
    private final FormulaSession session;
    private final Alarms alarms;

    DroolsMonitor(SessionBuilder options, Alarms alarms) {
        this.alarms = alarms;
        session = options.pseudoClock(Instant.EPOCH)
                .prepare(drools -> drools.setGlobal("alarms", alarms))
                .start(rules().build());
    }

    /** Returns one rule for each alarm. They report to the global {@code alarms}. */
    public static Rulebase.Builder rules() {
        StringBuilder drl = new StringBuilder("""
                package org.tagformula.benchmarks.stream
                import org.tagformula.drools.Formula
                global Alarms alarms
                """);
        for (Alarm alarm : Alarm.values()) {
            drl.append("""
                    rule %s when
                        $f : Formula(text == "%s", $on : holds)
                    then
                        alarms.report(Recording.tag((String) $f.getDevice().get("pump")), Alarm.%s, $on);
                    end
                    """.formatted(alarm, alarm.template(), alarm));
        }
        return Rulebase.builder().add("alarms.drl", drl.toString());
    }

    /** Fills a map with a second's readings, as a session takes them. */
    public static Map<String, Double> fill(Map<String, Double> map, Recording.Batch readings) {
        map.clear();
        for (int i = 0; i < readings.tags.length; i++) {
            map.put(readings.tags[i], readings.values[i]);
        }
        return map;
    }

    @Override
    public void accept(long second, Recording.Batch readings) {
        session.advanceTo(Instant.ofEpochSecond(second), fill(batch, readings));
        alarms.endSecond(second);
    }

    @Override
    public void close() {
        long faults = session.stats().faults();
        session.close();
        if (faults > 0) {
            throw new IllegalStateException("the session reported " + faults + " faults");
        }
    }
}
