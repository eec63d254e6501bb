package org.tagformula.spring.internal.actuate;

import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.internal.Monitored;
import org.tagformula.spring.internal.channels.ConfiguredChannel;
import org.tagformula.spring.internal.mqtt.MqttReadings;
import org.tagformula.spring.internal.mqtt.Payloads;

/** Adds health, the {@code formulas} endpoint and metrics, each if its library is on the class path. */
@Configuration(proxyBeanMethods = false)
public final class ActuatorConfiguration {
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class HealthConfiguration {
        @Bean
        @Conditional(OnHealthEnabled.class)
        @ConditionalOnMissingBean(name = "formulaHealthIndicator")
        HealthIndicator formulaHealthIndicator(
                ObjectProvider<FormulaSession> session, ObjectProvider<Monitored> parts) {
            Supplier<FormulaHealth> health = health(session, parts);
            return () -> {
                FormulaHealth now = health.get();
                return Health.status(now.status()).withDetails(now.details()).build();
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = Boot3HealthIndicator.PACKAGE + "HealthIndicator")
    static class Boot3HealthConfiguration {
        @Bean
        @Conditional(OnHealthEnabled.class)
        @ConditionalOnMissingBean(name = "formulaHealthIndicator")
        Boot3HealthIndicator formulaHealthIndicator(
                ObjectProvider<FormulaSession> session, ObjectProvider<Monitored> parts) {
            return new Boot3HealthIndicator(() -> health(session, parts));
        }
    }

    private static Supplier<FormulaHealth> health(
            ObjectProvider<FormulaSession> sessions, ObjectProvider<Monitored> monitored) {
        FormulaSession session = sessions.getIfUnique();
        List<Monitored> parts = monitored.stream().toList();
        return () -> FormulaHealth.of(session, parts);
    }

    /** Boot's own annotation for this has moved too, and Java passes over an annotation that it cannot find. */
    static final class OnHealthEnabled extends SpringBootCondition {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Environment environment = context.getEnvironment();
            boolean byDefault = environment.getProperty("management.health.defaults.enabled", Boolean.class, true);
            boolean enabled = environment.getProperty("management.health.formula.enabled", Boolean.class, byDefault);
            return new ConditionOutcome(enabled, "management.health.formula.enabled is " + enabled);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    @ConditionalOnSingleCandidate(FormulaSession.class)
    static class EndpointConfiguration {
        @Bean
        @ConditionalOnAvailableEndpoint
        @ConditionalOnMissingBean(name = "formulasEndpoint")
        FormulasEndpoint formulasEndpoint(FormulaSession session) {
            return new FormulasEndpoint(session);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {
        @Bean
        @ConditionalOnMissingBean(name = "formulaMetrics")
        MeterBinder formulaMetrics(
                ObjectProvider<FormulaSession> session,
                ObjectProvider<MqttReadings> mqtt,
                ObjectProvider<Payloads> payloads,
                ObjectProvider<ConfiguredChannel> channels) {
            return new FormulaMetrics(session, mqtt, payloads, channels);
        }
    }
}
