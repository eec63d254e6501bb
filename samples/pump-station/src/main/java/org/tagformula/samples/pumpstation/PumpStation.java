package org.tagformula.samples.pumpstation;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

/** Runs the station's rules through a generated day, while an operator acknowledges one alarm and shelves another. */
public final class PumpStation {
    private PumpStation() {}

    public static void main(String[] args) {
        run(Path.of(args.length > 0 ? args[0] : "samples/pump-station/rules"), System.out::println);
    }

    static void run(Path rules, Consumer<String> log) {
        Rulebase rulebase = Rulebase.builder().add(rules).build();
        BiConsumer<String, String> pager = (person, text) -> log.accept("page to " + person + ": " + text);

        // A live station leaves out pseudoClock, and hands each reading to session.accept as it arrives.
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(GeneratedDay.START)
                .prepare(drools -> drools.setGlobal("pager", pager))
                .onNotification(event -> log.accept(event.toString()))
                .onFault(fault -> log.accept("fault: " + fault.message()))
                .start(rulebase)) {
            GeneratedDay.readings().forEach((time, readings) -> {
                session.advanceTo(time, readings);
                operate(session, time);
            });
        }
    }

    private static void operate(FormulaSession session, Instant now) {
        if (now.equals(at("06:25"))) {
            session.notifications().forEach(raised -> session.acknowledge(raised.getId()));
        } else if (now.equals(at("14:30"))) {
            session.shelve("hot-bearing", Map.of("pump", "P2"), at("16:00"));
        }
    }

    private static Instant at(String time) {
        return Instant.parse("2026-03-14T" + time + ":00Z");
    }
}
