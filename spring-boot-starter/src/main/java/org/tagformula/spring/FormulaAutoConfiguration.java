package org.tagformula.spring;

import java.util.Map;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.tagformula.spring.internal.FormulaProperties;
import org.tagformula.spring.internal.PropertyNames;
import org.tagformula.spring.internal.actuate.ActuatorConfiguration;
import org.tagformula.spring.internal.channels.ChannelProperties;
import org.tagformula.spring.internal.channels.ChannelsConfiguration;
import org.tagformula.spring.internal.channels.WebhookProperties;
import org.tagformula.spring.internal.events.EventsConfiguration;
import org.tagformula.spring.internal.kafka.KafkaConfiguration;
import org.tagformula.spring.internal.kafka.KafkaProperties;
import org.tagformula.spring.internal.mqtt.MqttConfiguration;
import org.tagformula.spring.internal.mqtt.MqttProperties;
import org.tagformula.spring.internal.rules.RulesConfiguration;
import org.tagformula.spring.internal.session.JoinConfiguration;
import org.tagformula.spring.internal.session.SessionConfiguration;

/**
 * Runs the application's rules, with the inputs and outputs that the properties under {@code formula} ask for. Only the
 * name of this class is API, for excluding it and for ordering other auto-configurations around it.
 */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "formula.enabled", matchIfMissing = true)
public final class FormulaAutoConfiguration {
    FormulaAutoConfiguration() {}

    /** The order matters: the conditions of each part look at the beans of those before it. */
    @Configuration(proxyBeanMethods = false)
    @EnableConfigurationProperties(FormulaProperties.class)
    @Import({
        RulesConfiguration.class,
        EventsConfiguration.class,
        ChannelsConfiguration.class,
        KafkaConfiguration.class,
        SessionConfiguration.class,
        JoinConfiguration.class,
        MqttConfiguration.class,
        ActuatorConfiguration.class
    })
    static final class Parts {
        private Parts() {}

        @Bean
        static PropertyNames formulaPropertyNames(Environment environment) {
            return new PropertyNames(
                    environment,
                    Map.of(
                            "mqtt",
                            MqttProperties.class,
                            "kafka",
                            KafkaProperties.class,
                            "webhook",
                            WebhookProperties.class,
                            "channels",
                            ResolvableType.forClassWithGenerics(Map.class, String.class, ChannelProperties.class)
                                    .getType()));
        }
    }
}
