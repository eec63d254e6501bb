package org.tagformula.benchmarks.figures;

import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.Scratch;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Alarms;
import org.tagformula.benchmarks.stream.DroolsMonitor;
import org.tagformula.benchmarks.stream.Recording;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/** The stream's speed with a state directory and without: as rules, and as conditions, whose events wait for the disk. */
final class SavedState {
    private static final int FILLING_SECONDS = 660;

    private final Recording recording = Recording.standard();
    private final Map<String, Double> batch = new HashMap<>();
    private final long timedNanos;
    /** Whether the feeder waits after each simulated second until its events are durable and told. */
    private boolean waiting;

    SavedState(Effort effort) {
        timedNanos = effort.size(5_000) * 1_000_000L;
    }

    void measure(Results results) throws IOException {
        Conditions.Builder conditions = Conditions.builder();
        for (Alarm alarm : Alarm.values()) {
            conditions.condition(Condition.of(alarm.name(), alarm.template()));
        }
        compare("saved-state-rules", DroolsMonitor.rules().build(), results);
        Rulebase rulebase = Rulebase.builder().add(conditions.build()).build();
        compare("saved-state-conditions", rulebase, results);
        waiting = true;
        compare("saved-state-conditions-waiting", rulebase, results);
        waiting = false;
    }

    private void compare(String name, Rulebase rulebase, Results results) throws IOException {
        try (Scratch scratch = new Scratch()) {
            // This first run warms up the code of both.
            speed(rulebase, TagFormula.session().stateStore(StateStore.directory(scratch.resolve("warm-up"))));
            double off = speed(rulebase, TagFormula.session());
            double on =
                    speed(rulebase, TagFormula.session().stateStore(StateStore.directory(scratch.resolve("state"))));
            results.add(name + "-off-readings-per-s", off);
            results.add(name + "-on-readings-per-s", on);
            results.add(name + "-on-vs-off", on / off);
        }
    }

    private double speed(Rulebase rulebase, SessionBuilder options) {
        if (rulebase.conditions().conditions().isEmpty()) {
            options.prepare(drools -> drools.setGlobal("alarms", new Alarms(change -> {})));
        }
        try (FormulaSession session =
                options.pseudoClock(Instant.EPOCH).onNotification(event -> {}).start(rulebase)) {
            long second = 0;
            while (second < FILLING_SECONDS) {
                play(session, second++);
            }
            long readings = 0;
            long start = System.nanoTime();
            while (System.nanoTime() - start < timedNanos) {
                readings += play(session, second++);
            }
            session.fire();
            double speed = readings * 1e9 / (System.nanoTime() - start);
            Meters.requireCount("faults", session.stats().faults(), 0);
            return speed;
        }
    }

    private int play(FormulaSession session, long second) {
        DroolsMonitor.fill(batch, recording.at(second));
        if (waiting) {
            session.advanceTo(Instant.ofEpochSecond(second), batch);
        } else {
            SessionPseudoClock clock = session.kieSession().getSessionClock();
            clock.advanceTime(second * 1_000 - clock.getCurrentTime(), TimeUnit.MILLISECONDS);
            session.accept(batch);
            session.kieSession().fireAllRules();
        }
        return batch.size();
    }
}
