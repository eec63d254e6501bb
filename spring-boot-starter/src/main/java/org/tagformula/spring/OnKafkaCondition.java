package org.tagformula.spring;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.ClassUtils;
import org.tagformula.spring.internal.SetupException;

/** Matches if the properties ask for Kafka Streams. */
final class OnKafkaCondition extends SpringBootCondition {
    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        Binder binder = Binder.get(context.getEnvironment());
        FormulaKafkaProperties kafka = binder.bindOrCreate("formula.kafka", FormulaKafkaProperties.class);
        if (!kafka.enabled() || kafka.bootstrapServers().isEmpty()) {
            return ConditionOutcome.noMatch("formula.kafka is not enabled, or has no bootstrap-servers");
        }
        // Backing off in silence would leave an alarm service that never hears a reading.
        if (context.getEnvironment().getProperty("formula.enabled", Boolean.class, true)
                && !ClassUtils.isPresent("org.tagformula.kafka.FormulaStreams", context.getClassLoader())) {
            throw new SetupException(
                    "formula.kafka.bootstrap-servers is set, but the Kafka module is not on the class path.",
                    "Add the dependency org.tagformula:kafka-integration.");
        }
        return ConditionOutcome.match("formula.kafka.bootstrap-servers is set");
    }

    /** Matches unless the properties ask for Kafka Streams. */
    static final class Not extends SpringBootCondition {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            ConditionOutcome kafka = new OnKafkaCondition().getMatchOutcome(context, metadata);
            return new ConditionOutcome(!kafka.isMatch(), kafka.getConditionMessage());
        }
    }
}
