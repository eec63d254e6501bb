package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.state.StateStore;

/** Every later release must open the saved history functions and computed tags. Never write that file anew. */
class SavedHistoryTest {
    private static final List<String> FORMULAE = List.of(
            "minOver(tagValue('{p}/x'), 2h)",
            "maxOver(-tagValue('{p}/x'), 2h)",
            "valueAgo(tagValue('{p}/mode'), 2h)",
            "countStarts(tagValue('{p}/on'), 2h)",
            "countChanges(tagValue('{p}/mode'), 2h)",
            "increase(tagValue('{p}/x'), 2h)",
            "average(tagValue('{p}/x'), 2h)",
            "integral(tagValue('{p}/x'), 2h, 3m)",
            "timeTrue(tagValue('{p}/on') && timeIsBetween('00:30', '03:00', 'UTC') && dayOfWeek('+01:00') == 4, 2h)");
    private static final int SAVED_AT = 101;

    private static Rig start(StateStore store, int minute) {
        Conditions.Builder conditions = Conditions.builder().condition(Condition.of("busy", "tagValue('{p}/c3') > 9"));
        for (int i = 0; i < FORMULAE.size(); i++) {
            conditions.computedTag("{p}/c" + i, FORMULAE.get(i));
        }
        Rig rig = new Rig();
        rig.options.stateStore(store).saveInterval(Duration.ofDays(1));
        return rig.start(
                Rulebase.builder()
                        .add("rules.drl", Rig.HEADER)
                        .add(conditions.build())
                        .build(),
                minute(minute));
    }

    /** The history that the fixture holds. */
    private static Rig play(StateStore store) {
        Rig rig = start(store, 0);
        for (int now = 0; now <= SAVED_AT; now++) {
            rig.at(now, "A/x", now * 0.1, "A/on", now % 2 == 0, "A/mode", now % 3 == 0 ? null : "mode " + now);
        }
        return rig;
    }

    private static List<Object> values(Rig rig) {
        return IntStream.range(0, FORMULAE.size())
                .mapToObj(i -> rig.session.value("A/c" + i))
                .toList();
    }

    @Test
    void itGoesOnAsASessionThatNeverStoppedDoes(@TempDir Path folder) throws IOException {
        try (InputStream saved = getClass().getResourceAsStream("/state-v1/history.log")) {
            Files.copy(saved, folder.resolve("state.log"));
        }
        try (Rig unbroken = play(new MemoryStore());
                Rig restored = start(StateStore.directory(folder), SAVED_AT)) {
            unbroken.events.clear();
            for (int now = SAVED_AT; now < 260; now++) {
                assertThat(values(restored.at(now))).as("at %d", now).isEqualTo(values(unbroken.at(now)));
            }
            assertThat(values(restored)).filteredOn(Objects::isNull).isEmpty();
            assertThat(restored.events).hasSize(1).isEqualTo(unbroken.events);
        }
    }
}
