/**
 * Runs a rulebase on Kafka Streams; {@link org.tagformula.kafka.FormulaStreams} is the way in.
 *
 * <p>A record of the input topic passes an {@code InputRouter}, which splits its readings by key, then the repartition
 * topic, then a {@code PartitionEvaluator}, which holds the session. Each router also sends every evaluator watermarks,
 * which promise that no earlier reading will follow. An evaluator's clock is the least of its watermarks.
 */
@NullMarked
package org.tagformula.kafka;

import org.jspecify.annotations.NullMarked;
