package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.LiveFormula;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;
import org.tagformula.testing.internal.Simulation;

/** Prints the processor time and the heap of one unit of work, at a tenth of each limit and at the limit. */
@EnabledIfSystemProperty(named = "growth", matches = "true")
class GrowthTest {
    private static final Conditions DEVICES = Conditions.parse(
            "conditions.yaml", "conditions: {high: {when: \"conditionHoldsFor(tagValue('{d}/x') > 10, 5m)\"}}");

    @Test
    void formulaLength() {
        measure(
                Limit.MAX_FORMULA_LENGTH,
                characters -> new FormulaCompiler(Limits.defaults())
                        .compile(IntStream.range(0, characters / 20)
                                .mapToObj("tagValue('t%06d')"::formatted)
                                .collect(Collectors.joining("+"))));
    }

    @Test
    void tags() {
        measure(Limit.MAX_TAGS, tags -> {
            FormulaEngine engine = FormulaEngine.startingAt(0);
            IntStream.range(0, tags).forEach(tag -> engine.set(0, "t" + tag, tag));
            return engine;
        });
    }

    @Test
    void windowSamples() {
        measure(Limit.MAX_WINDOW_SAMPLES, samples -> {
            FormulaEngine engine = FormulaEngine.startingAt(0);
            LiveFormula change = engine.add(CompiledFormula.compile("maxChange(tagValue('x'), 1d)"), changed -> {});
            IntStream.range(0, samples).forEach(time -> engine.accept(time, Map.of("x", time)));
            assertThat(change.value()).isEqualTo(samples - 1.0);
            return engine;
        });
    }

    @Test
    void deviceInstances() {
        measure(Limit.MAX_DEVICE_INSTANCES, devices -> {
            Simulation simulation = simulation();
            IntStream.range(0, devices).forEach(device -> simulation.session().accept(device + "/x", 11));
            simulation.session().fire();
            assertThat(simulation.session().stats().faults()).isZero();
            return simulation;
        });
    }

    @Test
    void queuedReadings() {
        measure(Limit.MAX_QUEUED_READINGS, readings -> {
            Simulation simulation = simulation();
            IntStream.range(0, readings).forEach(value -> simulation.session().accept("x", value));
            assertThat(simulation.session().stats().queuedReadings()).isEqualTo(readings);
            return simulation;
        });
    }

    @Test
    void raisedInstances() {
        measure(Limit.MAX_DEVICE_INSTANCES, devices -> {
            FormulaSession session = start(TagFormula.session());
            IntStream.range(0, devices).forEach(device -> session.accept(device + "/x", 11));
            session.advance(Duration.ofMinutes(5));
            assertThat(session.stats().raised()).isEqualTo(devices);
            return session;
        });
    }

    @Test
    void undeliveredEvents() {
        measure(Limit.MAX_UNDELIVERED_EVENTS, events -> withBacklog(TagFormula.session(), events));
    }

    @Test
    void storedEvents(@TempDir Path folder) {
        measure(
                Limit.MAX_STORED_EVENTS,
                events -> withBacklog(
                        TagFormula.session()
                                .stateStore(StateStore.directory(
                                        folder.resolve(UUID.randomUUID().toString()))),
                        events));
    }

    @Test
    void retiredDevices() {
        measure(Limit.MAX_RETIRED_DEVICES, devices -> {
            FormulaSession session = start(TagFormula.session());
            IntStream.range(0, devices).forEach(device -> session.retire(Map.of("d", "P" + device)));
            return session;
        });
    }

    private static FormulaSession withBacklog(SessionBuilder options, int events) {
        FormulaSession session =
                start(options.onFault(fault -> {}).drainTimeout(Duration.ZERO).subscribe("dead", event -> {
                    throw new IOException("no route");
                }));
        for (int round = 0; round < events / 1_000; round++) {
            int value = round % 2 == 0 ? 11 : 0;
            IntStream.range(0, 1_000).forEach(device -> session.accept(device + "/x", value));
            session.advance(Duration.ofMinutes(5));
        }
        assertThat(session.stats().undeliveredEvents()).isEqualTo(events);
        return session;
    }

    private static FormulaSession start(SessionBuilder options) {
        return options.pseudoClock(Instant.EPOCH)
                .start(Rulebase.builder().add(DEVICES).build());
    }

    private static Simulation simulation() {
        return new Simulation(Simulation.noRules(), DEVICES, Instant.EPOCH, TagFormula.session(), firing -> {});
    }

    private static void measure(Limit limit, IntFunction<Object> work) {
        int most = (int) Limits.defaults().get(limit);
        dispose(work.apply(most / 10));
        long small = bytesEach(limit, most / 10, work);

        assertThat(bytesEach(limit, most, work)).isLessThan(2 * small);
    }

    private static long bytesEach(Limit limit, int size, IntFunction<Object> work) {
        long heap = SoakTest.liveHeap();
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        Object result = work.apply(size);
        long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
        long bytes = SoakTest.liveHeap() - heap;
        dispose(result);
        System.out.printf("%s at %,d: %,d ns and %,d bytes each%n", limit, size, nanos / size, bytes / size);
        return bytes / size;
    }

    private static void dispose(Object result) {
        if (result instanceof Simulation simulation) {
            simulation.close();
        } else if (result instanceof FormulaSession session) {
            session.close();
        }
        Reference.reachabilityFence(result);
    }
}
