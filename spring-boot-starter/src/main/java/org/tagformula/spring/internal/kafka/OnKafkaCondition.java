package org.tagformula.spring.internal.kafka;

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
        KafkaProperties kafka = binder.bindOrCreate("formula.kafka", KafkaProperties.class);
        if (!kafka.enabled() || kafka.bootstrapServers().isEmpty()) {
            return ConditionOutcome.noMatch("formula.kafka is not enabled, or has no bootstrap-servers");
        }
        // Backing off in silence would leave an alarm service that never hears a reading.
        if (!ClassUtils.isPresent("org.tagformula.kafka.FormulaStreams", context.getClassLoader())) {
            throw new SetupException(
                    "formula.kafka.bootstrap-servers is set, but the Kafka module is not on the class path.",
                    "Add the dependency org.tagformula:kafka-integration.");
        }
        if (!ClassUtils.isPresent("org.apache.kafka.streams.AutoOffsetReset", context.getClassLoader())) {
            throw new SetupException(
                    "Formulae need Kafka Streams 4, and the class path has an older one, as Spring Boot 3.5 chooses.",
                    "Set the property kafka.version to 4.4.0 in your Maven or Gradle build.");
        }
        return ConditionOutcome.match("formula.kafka.bootstrap-servers is set");
    }
}
