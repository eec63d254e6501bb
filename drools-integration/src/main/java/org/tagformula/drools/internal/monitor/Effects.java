package org.tagformula.drools.internal.monitor;

import java.util.List;

/** Gathers the next {@link Step}. */
final class Effects {
    Step step = new Step();

    void insert(Object fact) {
        step.facts.add(new Step.FactChange(Step.Kind.INSERT, fact, List.of()));
    }

    void update(Object fact, List<String> properties) {
        if (!properties.isEmpty()) {
            step.facts.add(new Step.FactChange(Step.Kind.UPDATE, fact, properties));
        }
    }

    void delete(Object fact) {
        step.facts.add(new Step.FactChange(Step.Kind.DELETE, fact, List.of()));
    }

    Step take(long instant) {
        Step taken = step;
        taken.instant = instant;
        step = new Step();
        return taken;
    }
}
