package org.tagformula.benchmarks.stream;

import java.util.function.Consumer;
import org.tagformula.benchmarks.Contender;
import org.tagformula.drools.TagFormula;

/** Who runs the stream workload. The first ones, up to the loop, are TagFormula. */
public enum StreamContender implements Contender {
    CORE,
    DROOLS,
    LOOP,
    DRL,
    ESPER,
    ESPER_GROUPED;

    public Monitor start(Recording recording, Consumer<Alarms.Change> listener) throws Exception {
        Alarms alarms = new Alarms(listener);
        return switch (this) {
            case CORE -> new CoreMonitor(recording.tags(), alarms);
            case DROOLS -> new DroolsMonitor(TagFormula.session(), alarms);
            case LOOP -> new LoopMonitor(recording.tags(), alarms);
            case DRL -> new FusionMonitor(recording.tags(), alarms);
            case ESPER -> esper("partitioned-window.epl", alarms);
            case ESPER_GROUPED -> esper("grouped-window.epl", alarms);
        };
    }

    /** Looks the class up by name, since only the esper profile compiles it. */
    private static Monitor esper(String window, Alarms alarms) throws ReflectiveOperationException {
        return Class.forName("org.tagformula.benchmarks.esper.EsperMonitor")
                .asSubclass(Monitor.class)
                .getConstructor(String.class, Alarms.class)
                .newInstance(window, alarms);
    }

    @Override
    public Class<?> benchmark() {
        return StreamBenchmark.class;
    }

    @Override
    public double workPerOperation() {
        return Recording.standard().readingsPerSecond();
    }

    @Override
    public String unit() {
        return "readings/s";
    }
}
