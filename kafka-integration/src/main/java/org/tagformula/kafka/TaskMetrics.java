package org.tagformula.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.MeasurableStat;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.common.metrics.stats.CumulativeSum;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** A task's own metrics, among those of Kafka Streams. */
final class TaskMetrics {
    static final String LATE_RECORDS = "late-records-total";
    static final String DEAD_LETTERS = "dead-letters-total";
    static final String PASSED_OVER = "passed-over-total";
    static final String COMMANDS_IN_VAIN = "commands-in-vain-total";
    static final String CLOCK_LAG = "clock-lag-ms";

    private final ProcessingContext context;
    private final TopologySettings settings;
    private final Map<String, Sensor> sensors = new HashMap<>();

    TaskMetrics(ProcessingContext context, TopologySettings settings) {
        this.context = context;
        this.settings = settings;
    }

    TaskMetrics count(String name) {
        return add(name, new CumulativeSum());
    }

    /**
     * Adds the time since the instant last recorded, which goes on growing while the task is stuck. An unknown instant
     * counts as the present.
     */
    TaskMetrics age(String name) {
        return add(name, new MeasurableStat() {
            private double instant = Double.NaN;

            @Override
            public void record(MetricConfig config, double value, long now) {
                instant = (long) value == InputPartitionClock.UNKNOWN ? present(now) : value;
            }

            @Override
            public double measure(MetricConfig config, long now) {
                return present(now) - instant;
            }
        });
    }

    private double present(long systemTime) {
        return (double)
                (settings.clock() == null ? systemTime : settings.clock().millis());
    }

    private TaskMetrics add(String name, MeasurableStat stat) {
        String task = context.taskId().toString();
        // A thread may close a task that it has lost after another thread has opened it.
        String thread = Thread.currentThread().getName();
        Sensor sensor = context.metrics()
                .addSensor(settings.name(name) + "-" + task + "-" + thread, Sensor.RecordingLevel.INFO);
        sensor.add(
                new MetricName(
                        name,
                        "formula-metrics",
                        "",
                        Map.of("thread-id", thread, "task-id", task, "topic", settings.topic())),
                stat);
        sensors.put(name, sensor);
        return this;
    }

    void record(String name, double value) {
        Sensor sensor = sensors.get(name);
        if (sensor != null) {
            sensor.record(value);
        }
    }

    void close() {
        sensors.values().forEach(context.metrics()::removeSensor);
        sensors.clear();
    }
}
