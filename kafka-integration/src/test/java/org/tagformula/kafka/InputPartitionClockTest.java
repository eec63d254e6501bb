package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class InputPartitionClockTest {
    private final InputPartitionClock clock = new InputPartitionClock(10);

    @Test
    void oneKeyAloneMovesNothing() {
        clock.admit("A", 100, 100);
        clock.admit("A", 900, 900);
        assertThat(clock.watermark()).isEqualTo(InputPartitionClock.UNKNOWN);

        clock.caughtUpAt(1000);
        assertThat(clock.watermark()).isEqualTo(989);
        assertThat(clock.origin()).isEqualTo(100);
    }

    @Test
    void aKeyThatIsFarAheadLeavesTheOthersOnTime() {
        for (long time = 100; time <= 500; time += 100) {
            clock.admit("fast", time + 9000, time + 9000);
            assertThat(clock.admit("A", time - 5, time)).isEqualTo(time - 5);
            assertThat(clock.watermark()).isEqualTo(time - 11);
        }
    }

    @Test
    void nothingIsDueAtOrBeforeTheMark() {
        clock.admit("A", 500, 500);
        clock.admit("B", 600, 600);
        assertThat(clock.admit("slow", 7, 7)).isEqualTo(490).isEqualTo(clock.watermark() + 1);
    }
}
