package org.tagformula.core.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LiveChangesTest {
    @Test
    void eachKeysLastChangeCountsUnlessItDeletes() {
        Random random = new Random(1);
        LiveChanges changes = new LiveChanges();
        Map<String, Integer> expected = new HashMap<>();
        for (int number = 0; number < 100_000; number++) {
            String key = "w".repeat(1 + random.nextInt(3)) + random.nextInt(10_000);
            boolean deletes = random.nextInt(4) == 0;
            changes.add(key, deletes);
            expected.put(key, number);
            if (deletes) {
                expected.remove(key);
            }
        }

        assertThat(changes.numbers().stream().boxed().toList())
                .isEqualTo(expected.values().stream().sorted().toList());
    }
}
