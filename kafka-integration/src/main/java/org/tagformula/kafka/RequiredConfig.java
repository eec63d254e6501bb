package org.tagformula.kafka;

import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;

/** Refuses the settings of Kafka Streams under which readings or state would be lost without an error. */
final class RequiredConfig {
    private RequiredConfig() {}

    static void check(Map<String, Object> config) {
        Object guarantee = config.get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG);
        if (!StreamsConfig.EXACTLY_ONCE_V2.equals(guarantee)) {
            throw new IllegalStateException("formulae need processing.guarantee=exactly_once_v2, not " + guarantee
                    + "; start from FormulaStreams.config, or in a test call forTestDriver");
        }
        if (config.get(StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG) instanceof Class<?> handler
                && LogAndContinueProcessingExceptionHandler.class.isAssignableFrom(handler)) {
            throw new IllegalStateException("formulae need a processing.exception.handler that fails, not "
                    + handler.getSimpleName() + ", which would commit readings that were never applied");
        }
        // A repartition topic cannot be given a policy of its own.
        Stream.of(StreamsConfig.MAIN_CONSUMER_PREFIX, StreamsConfig.CONSUMER_PREFIX, "")
                .map(prefix -> prefix + ConsumerConfig.AUTO_OFFSET_RESET_CONFIG)
                .filter(config::containsKey)
                .findFirst()
                .filter(key ->
                        !"earliest".equals(String.valueOf(config.get(key)).strip()))
                .ifPresent(key -> {
                    throw new IllegalStateException("formulae need " + key + "=earliest, not " + config.get(key)
                            + ", or a new task would miss readings; set other topics' policies with Consumed");
                });
    }
}
