/**
 * Runs a rulebase on Kafka Streams; {@link org.tagformula.kafka.FormulaStreams} is the way in.
 *
 * <p>A record of the input topic passes a {@code Router}, which cuts it into slices by key, then the repartition topic,
 * then an {@code Evaluator}, which holds the session. Each router also sends every evaluator marks, which promise that
 * no earlier reading will follow. An evaluator's clock is the least of its marks.
 */
@NullMarked
package org.tagformula.kafka;

import org.jspecify.annotations.NullMarked;
