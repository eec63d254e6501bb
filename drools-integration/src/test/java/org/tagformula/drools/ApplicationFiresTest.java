package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.rule.FactHandle;

/** In real time, with the application firing the rules, nothing that is due waits for the next reading. */
class ApplicationFiresTest {
    private static final String CONDITIONS = """
            conditions:
              hot: {when: "tagValue('t') > 80"}
              held: {when: "conditionHoldsFor(tagValue('h') > 0, 1m)"}
            """;

    private final AtomicReference<Instant> time = new AtomicReference<>(Instant.EPOCH);
    private final List<String> told = new CopyOnWriteArrayList<>();
    private final SessionBuilder options = TagFormula.session()
            .manualFiring()
            .clock(time::get)
            .onFault(fault -> {})
            .onNotification(event -> told.add(event.condition()));

    private void fireUntilTold(FormulaSession session, String condition) {
        await().pollInSameThread().until(() -> session.kieSession().fireAllRules() >= 0 && told.contains(condition));
    }

    @Test
    void notWhenARuleClearsTheAgenda() {
        String drl =
                "rule trip when formula(tagValue('trip') > 0) then drools.getKieRuntime().getAgenda().clear(); end";
        try (FormulaSession session = options.start(Rig.rulebase(drl, CONDITIONS))) {
            session.accept("trip", 1);
            session.kieSession().fireAllRules();
            session.accept("t", 95);
            fireUntilTold(session, "hot");
            assertThat(session.stats().firings()).isEqualTo(1);
        }
    }

    @Test
    void notWhenEveryFactIsDeleted() {
        try (FormulaSession session = options.start(Rig.rulebase("", CONDITIONS))) {
            session.accept("h", 1);
            session.fire();
            List.<FactHandle>copyOf(session.kieSession().getFactHandles()).forEach(session.kieSession()::delete);
            time.set(minute(1));
            fireUntilTold(session, "held");
            assertThat(told).containsExactly("held");
        }
    }

    @Test
    void notWhenASaveOnTheFiringThreadHasFailed() {
        MemoryStore store = new MemoryStore();
        try (FormulaSession session =
                options.stateStore(store).saveInterval(Duration.ZERO).start(Rig.rulebase("", CONDITIONS))) {
            store.full = true;
            session.accept("t", 95);
            session.fire();
            store.full = false;
            fireUntilTold(session, "hot");
            assertThat(session.stats().storeFailure()).isNull();
        }
    }
}
