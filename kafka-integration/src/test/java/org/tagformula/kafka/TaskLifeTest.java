package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How processors open and close, which Kafka Streams has them do many times. */
class TaskLifeTest {
    private final TopologySettings settings = Task.settings(Fleet.RULES, Duration.ZERO);

    private InputRouter router() {
        return new InputRouter(settings, InputFormat.envelope(), null);
    }

    @Test
    void aTaskThatIsRevivedLeavesNoPunctuatorBehind() {
        Task task = new Task(settings, 0);
        InputRouter router = router();
        MockProcessorContext<String, RoutedMessage> context = Task.context(0);
        task.open();
        router.init(context);
        task.close();
        router.close();

        assertThat(task.context.scheduledPunctuators()).singleElement().matches(schedule -> schedule.cancelled());
        assertThat(context.scheduledPunctuators()).singleElement().matches(schedule -> schedule.cancelled());
    }

    @Test
    void aThreadThatLearnsLateOfLosingATaskLeavesTheNewOwnersMetrics() {
        MockProcessorContext<String, RoutedMessage> context = Task.context(0);
        InputRouter lost = router();
        lost.init(context);
        CompletableFuture.runAsync(() -> router().init(context), step -> new Thread(step, "owner").start())
                .join();
        lost.close();

        assertThat(context.metrics().metrics().keySet())
                .filteredOn(metric -> metric.name().equals("dead-letters-total"))
                .singleElement()
                .satisfies(metric -> assertThat(metric.tags())
                        .isEqualTo(Map.of("thread-id", "owner", "task-id", "0_0", "topic", "readings")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            processing.guarantee            | at_least_once    | processing.guarantee=exactly_once_v2, not at_least_once
            auto.offset.reset               | latest           | auto.offset.reset=earliest, not latest
            consumer.auto.offset.reset      | by_duration:PT1H | consumer.auto.offset.reset=earliest
            main.consumer.auto.offset.reset | latest           | main.consumer.auto.offset.reset=earliest
            processing.exception.handler    | org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler | a processing.exception.handler that fails
            """)
    void anEvaluatorRefusesSettingsThatLoseReadings(String key, String value, String need) {
        PartitionEvaluator evaluator = new PartitionEvaluator(Task.settings(Fleet.RULES, Duration.ZERO, false));
        Properties config = FormulaStreams.config("app", "unused");
        config.put("auto.offset.reset", "earliest");
        config.put(key, value);

        assertThatThrownBy(() -> evaluator.init(new MockProcessorContext<>(config, new TaskId(1, 0), null)))
                .hasMessageStartingWith("formulae need " + need);
    }
}
