package org.tagformula.cli.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;

class TracesTest {
    private final List<Object> cells = new ArrayList<>();

    private Map<Long, Object> points() {
        Map<Long, Object> points = new TreeMap<>();
        long time = 0;
        for (int i = 0; i < cells.size(); i += 3) {
            time += (Long) cells.get(i + 1);
            points.put(time, cells.get(i + 2));
        }
        return points;
    }

    @Test
    void thinningKeepsSpikesAndDropouts() {
        Traces traces = new Traces(TagDeclarations.NONE, 1000, 100_000, cells::addAll);
        Map<Integer, Double> odd = Map.of(5_123, 99.0, 5_124, -99.0);
        for (int time = 0; time < 100_000; time++) {
            traces.addReading("x", time, time == 5_500 ? null : odd.getOrDefault(time, Math.sin(time)));
        }
        traces.finish(100_000);
        assertThat(points())
                .hasSizeLessThanOrEqualTo(400)
                .containsEntry(5_123L, 99.0)
                .containsEntry(5_124L, -99.0)
                .containsEntry(5_500L, null);
    }

    @Test
    void onlyAVeryLongHistoryIsThinned() {
        assertThat(Traces.sliceFor(2_000_000, 10, 1L << 40)).isEqualTo(1);
        assertThat(Traces.sliceFor(50_000_000, 10, 5_000_000_000L)).isEqualTo(100_001);
    }

    @Test
    void changesThatOverfillThePageAreThinnedFromThenOn() {
        long[] written = {0};
        Traces traces = new Traces(TagDeclarations.NONE, 1, 1L << 30, chunk -> written[0] += chunk.size() / 3);
        for (int time = 0; time < 2_100_000; time++) {
            traces.addChange("x", time, 1.0);
        }
        traces.finish(1L << 30);
        assertThat(written[0]).isBetween(2_000_000L, 2_001_000L);
    }

    @Test
    void maxAgeOpensAGapUnlessAReadingRenewsIt() {
        Traces traces = new Traces(tag -> new TagSpec(null, Duration.ofMillis(10)), 1, 100_000, cells::addAll);
        List.of(0, 10, 30).forEach(time -> traces.addReading("x", time, 1.0));
        traces.finish(100);
        assertThat(points()).hasToString("{0=1.0, 10=1.0, 20=null, 30=1.0, 40=null}");
    }
}
