package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.function.Executable;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/** A session with one hold on one tag, and a record of what it tells. */
final class Plant implements AutoCloseable {
    private static final Rulebase RULES = Rulebase.builder()
            .add("conditions.yaml", "conditions: {high: {when: \"conditionHoldsFor(tagValue('x') > 10, 5m)\"}}")
            .build();

    final List<NotificationEvent> events = new CopyOnWriteArrayList<>();
    final List<String> faults = new CopyOnWriteArrayList<>();
    final FormulaSession session;

    Plant(SessionBuilder options) {
        session = options.onNotification(events::add)
                .onFault(fault -> faults.add(fault.message()))
                .start(RULES);
    }

    /** Starts on a pseudo clock. */
    Plant(StateStore store, long startMinute) {
        this(TagFormula.session().stateStore(store).pseudoClock(minute(startMinute)));
    }

    private static Instant minute(long minutes) {
        return Instant.ofEpochSecond(minutes * 60);
    }

    Plant at(long minutes, int x) {
        session.advanceTo(minute(minutes), Map.of("x", x));
        return this;
    }

    /** Returns each event as, for example, "5 RAISED". */
    List<String> told() {
        return events.stream()
                .map(event -> event.time().getEpochSecond() / 60 + " " + event.kind())
                .toList();
    }

    /** Takes a session through an outage of its store, in which one episode ends and another begins. */
    static void outlastOutage(Supplier<StateStore> stores, Executable lose, Executable regain, String cause)
            throws Throwable {
        try (Plant plant = new Plant(stores.get(), 0)) {
            plant.at(0, 11).at(5, 11);
            lose.execute();
            // More than the room that is left in a file's last block.
            plant.session.accept("note", "x".repeat(20_000));
            assertThat(plant.at(6, 9).at(7, 11).at(12, 11).told()).containsExactly("5 RAISED");
            assertThat(plant.session.stats().storeFailure()).containsPattern(cause);
            assertThat(plant.session.stats().undeliveredEvents()).isEqualTo(2);

            regain.execute();
            assertThat(plant.session.awaitDelivery(Duration.ofMinutes(2))).isTrue();
            assertThat(plant.told()).containsExactly("5 RAISED", "6 CLEARED", "12 RAISED");
            assertThat(plant.session.stats().storeFailure()).isNull();
            assertThat(plant.faults).hasSize(1);
        }
        try (Plant plant = new Plant(stores.get(), 13)) {
            assertThat(plant.at(14, 9).told()).containsExactly("14 CLEARED");
        }
    }

    @Override
    public void close() {
        session.close();
    }
}
