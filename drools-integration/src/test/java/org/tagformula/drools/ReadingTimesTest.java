package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.ReadingCounts;

class ReadingTimesTest {
    private static final String CONDITIONS = """
            tags: {x: {maxAge: 3m}}
            conditions:
              high: {when: "conditionHoldsFor(tagValue('x') > 10, 2m)"}
              silent: {when: "tagIsNAFor('x', 1m)"}
            """;

    @Test
    void aBatchUploadWithinTheAllowedLatenessGivesTheSameEventsAsLiveData() {
        Random random = new Random(3);
        Map<Integer, Integer> history = new TreeMap<>();
        IntStream.range(0, 300)
                .filter(minute -> random.nextInt(3) == 0)
                .forEach(minute -> history.put(minute, random.nextInt(25)));
        Rig batched = new Rig();
        batched.options.allowedLateness(Duration.ofMinutes(11));
        try (Rig live = Rig.ofConditions(CONDITIONS);
                batched) {
            history.forEach((minute, x) -> live.at(minute, "x", x));
            batched.start("", CONDITIONS);
            for (int upload = 1; upload <= 30; upload++) {
                int block = upload - 1;
                List<Integer> minutes = new ArrayList<>(history.keySet().stream()
                        .filter(minute -> minute / 10 == block)
                        .toList());
                Collections.shuffle(minutes, random);
                batched.at(upload * 10);
                minutes.forEach(minute -> batched.session.accept(minute(minute), Map.of("x", history.get(minute))));
            }
            assertThat(batched.at(411).events).hasSizeGreaterThan(20).isEqualTo(live.at(400).events);
            assertThat(batched.session.stats().readings().late()).isZero();
        }
    }

    @Test
    void aLateReadingAppliesNowAndAnOutdatedOneIsDropped() {
        try (Rig rig = Rig.ofConditions("conditions: {high: {when: tagValue('x') > 10}}")) {
            rig.at(5, "x", 1).at(20).session.accept(minute(9), Map.of("x", 11));
            rig.session.accept(minute(8), Map.of("x", 1));
            assertThat(rig.at(21).told()).containsExactly("20 raised high");
            assertThat(rig.session.stats().readings()).isEqualTo(new ReadingCounts(3, 1, 1, 0));
        }
    }

    @Test
    void aReadingSlightlyAheadWaitsAndOneFarAheadIsRefused() {
        try (Rig rig = Rig.ofConditions("conditions: {high: {when: tagValue('x') > 10}}")) {
            rig.session.accept(minute(5), Map.of("x", 11));
            assertThatThrownBy(() -> rig.session.accept(Instant.MAX, Map.of("x", 1)))
                    .hasMessageContaining("maxReadingLeadMillis = 300000");
            assertThatThrownBy(() -> rig.session.accept(Map.of("x", 1, "y", new Object())))
                    .hasMessageContaining("tag \"y\"");
            rig.drools.insert(new TagReading("x", 1, minute(999)));
            assertThat(rig.at(9).told()).containsExactly("5 raised high");
            assertThat(rig.session.stats().refusedReadings()).isEqualTo(4);
            assertThat(rig.faults).singleElement().asString().contains("TagReading was refused");
        }
    }

    @Test
    void writersThatKeepTheQueueFullAreNeverRefused() {
        try (FormulaSession session = TagFormula.session()
                .limits(Limits.defaults().with(Limit.MAX_QUEUED_READINGS, 10))
                .start(Rig.rulebase("", "conditions: {}"))) {
            IntStream.range(0, 8)
                    .mapToObj(writer -> CompletableFuture.runAsync(
                            () -> IntStream.range(0, 2_000)
                                    .forEach(i -> session.accept(Map.of(writer + "/a", i, writer + "/b", i))),
                            work -> new Thread(work).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
            session.fire();
            assertThat(session.stats().readings().total()).isEqualTo(32_000);
        }
    }

    @Test
    void aFullQueueIsDrainedIfItCanBeAndOtherwiseRefuses() {
        Rig rig = new Rig();
        rig.options.limits(Limits.defaults().with(Limit.MAX_QUEUED_READINGS, 2));
        try (rig) {
            rig.start("", "");
            IntStream.range(0, 9).forEach(i -> rig.session.accept("x", i));
            assertThat(rig.session.stats().queuedReadings()).isEqualTo(1);
            rig.session.accept(minute(1), Map.of("a", 1, "b", 1));
            assertThatThrownBy(() -> rig.session.accept("x", 1)).hasMessageContaining("maxQueuedReadings = 2");
        }
        assertThat(rig.faults).singleElement().asString().startsWith("2 readings were not yet due");
    }
}
