package org.tagformula.core.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.TagSpec;

class DeadlineQueueTest {
    @Test
    void givesTheEarliestDeadlineWhateverIsMovedOrRemoved() {
        Random random = new Random(5);
        DeadlineQueue queue = new DeadlineQueue();
        List<Tag> signals = IntStream.range(0, 100)
                .mapToObj(i -> new Tag("t" + i, TagSpec.UNDECLARED))
                .toList();
        for (int step = 0; step < 20_000; step++) {
            Tag signal = signals.get(random.nextInt(signals.size()));
            switch (random.nextInt(8)) {
                case 0 -> queue.remove(signal);
                case 1 -> queue.schedule(signal, FormulaEngine.NEVER);
                default -> queue.schedule(signal, random.nextInt(1_000));
            }
            long earliest = signals.stream().mapToLong(each -> each.due).min().orElseThrow();
            assertThat(queue.earliestUpTo(FormulaEngine.NEVER)).isEqualTo(earliest);
            if (earliest != FormulaEngine.NEVER && random.nextInt(4) == 0) {
                List<Tag> due =
                        signals.stream().filter(each -> each.due == earliest).toList();
                assertThat(queue.removeEarliest()).isIn(due);
            }
        }
    }
}
