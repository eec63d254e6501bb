package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.drools.ruleunits.api.RuleUnitInstance;
import org.drools.ruleunits.api.RuleUnitProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.drools.Fault;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

class PlantTest {
    private final List<Fault> faults = new ArrayList<>();
    private Plant plant;
    private RuleUnitInstance<Plant> unit;
    private Bridge bridge;
    private FormulaSession session;

    private void start(SessionBuilder options) {
        plant = new Plant();
        unit = RuleUnitProvider.get().createRuleUnitInstance(plant);
        bridge = new Bridge(unit, plant.getAlarms());
        session = options.onNotification(bridge::take)
                .start(Rulebase.builder().add(Path.of("conditions.yaml")).build());
        bridge.catchUp(session);
    }

    private SessionBuilder at(String time) {
        return TagFormula.session().pseudoClock(Instant.parse("2026-03-14T" + time + ":00Z")).onFault(faults::add);
    }

    @AfterEach
    void close() {
        session.close();
        unit.close();
        assertEquals(List.of(), faults);
    }

    @Test
    void eachDeviceFiresOnceAtItsDeadline() {
        start(at("10:00"));
        plant.getOnDuty().add("Ada");
        session.accept("P1/flow", 12);
        session.advance(Duration.ofSeconds(30));
        session.accept(Map.of("P1/flow", 14, "P2/flow", 12));
        session.advance(Duration.ofMillis(29_999));
        assertEquals(List.of(), plant.getPages());
        session.advance(Duration.ofHours(1));
        assertEquals(List.of("Ada: P1 at 2026-03-14T10:01:00Z", "Ada: P2 at 2026-03-14T10:01:30Z"), plant.getPages());
    }

    @Test
    void aResultThatComesAndGoesWithinOneJumpOfTheClockIsSeenWithItsOwnTime() {
        start(at("10:00"));
        plant.getOnDuty().add("Ada");
        session.accept("P1/flow", 12);
        session.accept(Instant.parse("2026-03-14T10:02:00Z"), Map.of("P1/flow", 3));
        session.kieSession().<SessionPseudoClock>getSessionClock().advanceTime(1, TimeUnit.HOURS);
        session.fire();
        assertEquals(List.of("Ada: P1 at 2026-03-14T10:01:00Z"), plant.getPages());
    }

    @Test
    void theUnitsOwnDataJoinsOnlyWhatStillHolds() {
        start(at("10:00"));
        session.accept(Map.of("P1/flow", 12, "P2/flow", 12));
        session.advance(Duration.ofMinutes(5));
        session.accept("P1/flow", 3);
        session.fire();
        plant.getOnDuty().add("Grace");
        unit.fire();
        assertEquals(List.of("Grace: P2 at 2026-03-14T10:01:00Z"), plant.getPages());
    }

    @Test
    void alarmsAndHoldsOutliveARestart(@TempDir Path state) {
        start(at("10:00").stateStore(StateStore.directory(state)));
        session.accept("P1/flow", 12);
        session.advance(Duration.ofMinutes(5));
        session.accept("P2/flow", 12);
        close();
        start(at("10:05").stateStore(StateStore.directory(state)));
        synchronized (bridge) {
            plant.getOnDuty().add("Ada");
            unit.fire();
        }
        session.advance(Duration.ofMinutes(5));
        session.close();
        assertEquals(List.of("Ada: P1 at 2026-03-14T10:01:00Z", "Ada: P2 at 2026-03-14T10:06:00Z"), plant.getPages());
    }
}
