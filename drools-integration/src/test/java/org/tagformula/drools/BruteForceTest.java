package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.drools.Definitions.TICKS;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.Limits;
import org.tagformula.core.TagSpec;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.drools.Definitions.Expression;
import org.tagformula.drools.Definitions.History;

/**
 * Holds the engine and the plugin against the {@link Definitions} of the language. Ticks of ten minutes span hours of
 * the calendar, and those of a millisecond reach the default steps.
 */
class BruteForceTest {
    private static final int MAX_AGE_TICKS = 4;
    private static final List<Object> MIXED = List.of(0.0, 1.0, false, true, "on", "off");

    /** Each run passes one of these, at which a zone of the definitions changes its clocks or its day. */
    private static final List<Instant> MOMENTS = Stream.of(
                    "2026-03-29T01:00:00Z", // Berlin skips an hour
                    "2026-10-25T01:00:00Z", // and repeats one
                    "2026-04-04T15:00:00Z", // Lord Howe repeats half an hour
                    "2017-10-15T03:00:00Z", // Sao Paulo skips midnight
                    "2018-02-18T02:00:00Z", // and goes back from it
                    "2011-12-30T10:00:00Z", // Apia skips a Friday
                    "2026-03-16T00:00:00Z")
            .map(Instant::parse)
            .toList();

    /** Readings by their time, from a start that is on a tick but seldom on a step. */
    private record Run(long start, long tick, Map<Long, Map<String, Object>> readings) {
        long timeOf(int ticks) {
            return start + ticks * tick;
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 600_000})
    void theEngineAgreesWithTheDefinitionOfEveryFunction(long tick) {
        Random random = new Random(tick);
        StringBuilder tried = new StringBuilder();
        for (int i = 0; i < 80; i++) {
            List<Expression> formulae = new Definitions(random, tick).formulae(30);
            Run run = run(random, tick);
            assertThat(onEngine(formulae, run)).as("%s", run).isEqualTo(changes(formulae, run));
            formulae.forEach(formula -> tried.append(formula.text()));
        }
        assertThat(tried).contains(TemporalFunction.SIGNATURES.keySet());
    }

    @ParameterizedTest
    @CsvSource({"CLASSIC_CLOUD, 600000", "CLASSIC_STREAM, 1", "EXECUTABLE_CLOUD, 1", "EXECUTABLE_STREAM, 600000"})
    void droolsAgreesAcrossLongJumpsEditsAndRestarts(Rig.Build build, long tick) {
        Random random = new Random(build.name().hashCode());
        List<Expression> formulae = new Definitions(random, tick).formulae(40);
        assertThat(formulae.toString()).contains(TemporalFunction.SIGNATURES.keySet());
        StringBuilder drl = new StringBuilder();
        for (int i = 0; i < formulae.size(); i++) {
            drl.append("""
                    rule r%d when $f : Formula(text == "%s", !restored, $v : value, $s : since)
                    then log.add($f.getText() + " @ " + $s.toEpochMilli() + " " + $v); end
                    """.formatted(i, formulae.get(i).text()));
        }
        KieBase base = build.stock(drl.toString());
        for (int i = 0; i < 20; i++) {
            Run run = run(random, tick);
            assertThat(onDrools(base, run, random)).as("%s", run).isEqualTo(changes(formulae, run));
        }
    }

    private static Conditions.Builder tags(Run run) {
        return Conditions.builder().tag("aged", new TagSpec(null, Duration.ofMillis(MAX_AGE_TICKS * run.tick())));
    }

    private static List<String> onEngine(List<Expression> formulae, Run run) {
        List<String> changes = new ArrayList<>();
        FormulaEngine engine =
                FormulaEngine.startingAt(run.start(), tags(run).build().tags(), Limits.defaults());
        formulae.forEach(formula -> engine.add(
                CompiledFormula.compile(formula.text()),
                live -> changes.add(formula.text() + " @ " + live.since() + " " + live.value())));
        run.readings().forEach(engine::accept);
        engine.advanceTo(run.timeOf(TICKS - 1));
        return byFormula(changes);
    }

    /** Fires after only some of the readings, so that others pile up behind a jump of the clock. */
    private static List<String> onDrools(KieBase base, Run run, Random random) {
        List<Object> changes = new ArrayList<>();
        MemoryStore store = new MemoryStore();
        Rig rig = start(base, run, store, run.start());
        try {
            for (long time : run.readings().keySet()) {
                give(rig.jumpTo(Instant.ofEpochMilli(time)), run.readings().get(time), random);
                int action = random.nextInt(21);
                if (action < 14) {
                    rig.drools.fireAllRules();
                }
                if (action == 0) {
                    rig.session.reload(tags(run)
                            .condition(Condition.of("edit", "tagValue('a') > " + time))
                            .build());
                } else if (action == 1) {
                    rig.close();
                    changes.addAll(rig.log);
                    rig = start(base, run, store, time);
                }
            }
            rig.jumpTo(Instant.ofEpochMilli(run.timeOf(TICKS - 1))).drools.fireAllRules();
            changes.addAll(rig.log);
            return byFormula(changes);
        } finally {
            rig.close();
        }
    }

    private static Rig start(KieBase base, Run run, MemoryStore store, long time) {
        Rig rig = new Rig().open(base).jumpTo(Instant.ofEpochMilli(time));
        rig.session = rig.options.stateStore(store).attach(rig.drools, tags(run).build());
        return rig;
    }

    private static void give(Rig rig, Map<String, Object> values, Random random) {
        if (random.nextBoolean()) {
            rig.session.accept(values);
        } else {
            values.forEach((tag, value) -> rig.drools.insert(new TagReading(tag, value)));
        }
    }

    private static List<String> byFormula(List<?> changes) {
        return changes.stream()
                .map(String::valueOf)
                .sorted(Comparator.comparing(change -> change.substring(0, change.indexOf('@'))))
                .toList();
    }

    private static Run run(Random random, long tick) {
        long moment = MOMENTS.get(random.nextInt(MOMENTS.size())).toEpochMilli();
        Run run = new Run(moment - random.nextInt(TICKS) * tick, tick, new TreeMap<>());
        for (int at = random.nextInt(2); at < TICKS - 20; at += 1 + random.nextInt(random.nextInt(5) == 0 ? 15 : 2)) {
            Map<String, Object> values = run.readings().computeIfAbsent(run.timeOf(at), time -> new HashMap<>());
            for (String tag : Definitions.TAGS) {
                int pick = random.nextInt(6);
                Object value = tag.equals("mixed") ? MIXED.get(pick) : Double.valueOf(pick);
                if (random.nextBoolean()) {
                    values.put(tag, random.nextInt(6) == 0 ? null : value);
                }
            }
        }
        return run;
    }

    private static Object tagValue(Run run, String tag, int tick) {
        for (int read = tick; read >= 0 && (!tag.equals("aged") || tick - read < MAX_AGE_TICKS); read--) {
            Map<String, Object> values = run.readings().getOrDefault(run.timeOf(read), Map.of());
            if (values.containsKey(tag)) {
                return values.get(tag);
            }
        }
        return null;
    }

    private static List<String> changes(List<Expression> formulae, Run run) {
        History history = new History(
                run.start(),
                Definitions.TAGS.stream()
                        .collect(Collectors.toMap(
                                tag -> tag, tag -> Definitions.each(tick -> tagValue(run, tag, tick)))));
        List<String> changes = new ArrayList<>();
        for (Expression formula : formulae) {
            List<Object> values = formula.values().apply(history);
            IntStream.range(0, TICKS)
                    .filter(tick -> tick == 0 || !Objects.equals(values.get(tick), values.get(tick - 1)))
                    .forEach(tick -> changes.add(formula.text() + " @ " + run.timeOf(tick) + " " + values.get(tick)));
        }
        return byFormula(changes);
    }
}
