package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Eight times the size must cost about eight times the work. Allocation stands for work, since it does not depend on load. */
class LinearGrowthTest {
    private static final String HOT = "tagValue('{site}/{line}/{pump}/t') > 80";

    @Test
    void inDevicesThatAreNamedBySmallNumbers() {
        assertLinear(14, 28, side -> {
            try (Rig rig = attach(List.of(Condition.of("hot", HOT).withEach(devices(side))))) {
                devices(side).forEach(device -> rig.session.accept(tag(device), 20));
                rig.session.fire();
                assertThat(rig.session.stats().readings().total()).isEqualTo(side * side * side);
            }
        });
    }

    @Test
    void inAReloadThatEditsTheListsOfManyConditions() {
        assertLinear(100, 800, count -> {
            try (Rig rig = attach(listing(count, "P1"))) {
                IntStream.range(0, count).forEach(i -> rig.session.accept("P0/t" + i, 20));
                rig.session.reload(conditions(listing(count, "P2")));
                assertThat(rig.session.formulas(9_999))
                        .hasSize(2 * count)
                        .noneMatch(formula -> formula.device().containsValue("P1"));
            }
        });
    }

    private static List<Map<String, String>> devices(int side) {
        return IntStream.range(0, side * side * side)
                .mapToObj(i ->
                        Map.of("site", "S" + i / side / side, "line", "L" + i / side % side, "pump", "P" + i % side))
                .toList();
    }

    private static String tag(Map<String, String> device) {
        return device.get("site") + "/" + device.get("line") + "/" + device.get("pump") + "/t";
    }

    private static List<Condition> listing(int count, String pump) {
        return IntStream.range(0, count)
                .mapToObj(i -> Condition.of("c" + i, "tagValue('{pump}/t" + i + "') > 80")
                        .withEach(List.of(Map.of("pump", pump))))
                .toList();
    }

    private static Conditions conditions(List<Condition> all) {
        Conditions.Builder builder = Conditions.builder();
        all.forEach(builder::condition);
        return builder.build();
    }

    private static Rig attach(List<Condition> all) {
        return new Rig().attach(Rig.NoRules.BASE, conditions(all));
    }

    private static void assertLinear(int small, int eightTimes, IntConsumer work) {
        // Both sizes compile their formulae beforehand, so that the cache favours neither.
        work.accept(eightTimes);
        work.accept(small);
        assertThat(allocatedBy(eightTimes, work)).isLessThan(12 * allocatedBy(small, work));
    }

    private static long allocatedBy(int size, IntConsumer work) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.accept(size);
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
