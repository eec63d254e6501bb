package org.tagformula.kafka;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;

/**
 * The options of one topology, fixed when it is built.
 *
 * @param clock null for Kafka Streams' own wall clock
 */
record TopologySettings(
        String topic,
        Rulebase rulebase,
        @Nullable String placeholder,
        PartitionKeys partitionKeys,
        CommandReader commands,
        long lateness,
        Duration heartbeat,
        Limits limits,
        @Nullable InstantSource clock,
        boolean ignoreRecordTimestamps,
        boolean testDriver,
        List<Consumer<SessionBuilder>> customizers,
        Consumer<FormulaSession> onStart) {

    void check(ProcessingContext context) {
        if (!testDriver) {
            RequiredConfig.check(context.appConfigs());
        }
    }

    long now(ProcessingContext context) {
        return clock == null ? context.currentSystemTimeMs() : clock.millis();
    }

    /** Returns the name of one of the topology's parts. Topics and stores go by these, so they can never change. */
    String name(String part) {
        return "formula-" + topic + "-" + part;
    }
}
