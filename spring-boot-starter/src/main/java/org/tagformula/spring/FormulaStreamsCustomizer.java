package org.tagformula.spring;

import org.tagformula.kafka.FormulaStreams;

/** A bean that sets options of the auto-configured topology, such as its format, after the properties have been applied. */
@FunctionalInterface
public interface FormulaStreamsCustomizer {
    /** Sets options before the topology is built. */
    void customize(FormulaStreams options);
}
