package org.tagformula.spring.actuate;

import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.FormulaAutoConfiguration;
import org.tagformula.spring.RuleReloader;
import org.tagformula.spring.Webhook;
import org.tagformula.spring.mqtt.FormulaMqttAutoConfiguration;
import org.tagformula.spring.mqtt.MqttReadings;

/** Adds health, the {@code formulas} endpoint and metrics, each if its library is on the class path. */
@AutoConfiguration(after = {FormulaAutoConfiguration.class, FormulaMqttAutoConfiguration.class})
@ConditionalOnBooleanProperty(name = "formula.enabled", matchIfMissing = true)
public final class FormulaActuatorAutoConfiguration {
    FormulaActuatorAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    @ConditionalOnBean(FormulaSession.class)
    static class HealthConfiguration {
        @Bean
        @ConditionalOnEnabledHealthIndicator("formula")
        @ConditionalOnMissingBean(name = "formulaHealthIndicator")
        HealthIndicator formulaHealthIndicator(
                FormulaSession session,
                ObjectProvider<RuleReloader> reloader,
                ObjectProvider<MqttReadings> mqtt,
                ObjectProvider<Webhook> webhook) {
            Map<String, Supplier<@Nullable String>> problems = new LinkedHashMap<>();
            reloader.ifUnique(found -> problems.put("rules", found::problem));
            mqtt.ifUnique(found -> problems.put("mqtt", found::problem));
            webhook.ifUnique(found -> problems.put("webhook", found::problem));
            return new FormulaHealthIndicator(session, problems);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    @ConditionalOnBean(FormulaSession.class)
    static class EndpointConfiguration {
        @Bean
        @ConditionalOnAvailableEndpoint
        @ConditionalOnMissingBean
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
                ObjectProvider<Webhook> webhook) {
            return new FormulaMetrics(session, mqtt, webhook);
        }
    }
}
