package org.tagformula.spring.internal.mqtt;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.ClassUtils;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.json.PayloadDecoder;
import org.tagformula.json.PayloadReader;
import org.tagformula.spring.FormulaSessionCustomizer;
import org.tagformula.spring.internal.CurrentBundle;
import org.tagformula.spring.internal.OnUrlCondition;
import org.tagformula.spring.internal.SetupException;

/** Feeds the session from a broker, when {@code formula.mqtt.url} is set. */
@Configuration(proxyBeanMethods = false)
@Conditional(MqttConfiguration.OnMqttUrl.class)
@EnableConfigurationProperties(MqttProperties.class)
public final class MqttConfiguration {
    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean(name = "formulaMqttReadings")
    MqttReadings formulaMqttReadings(
            MqttProperties properties,
            Payloads payloads,
            FormulaSession session,
            ObjectProvider<Sparkplug> sparkplug,
            ObjectProvider<SslBundles> bundles,
            ApplicationContext context) {
        // Backing off in silence would leave an alarm service that never hears a reading.
        if (!ClassUtils.isPresent("com.hivemq.client.mqtt.MqttClient", context.getClassLoader())) {
            throw new SetupException(
                    "formula.mqtt.url is set, but the MQTT client is not on the class path.",
                    "Add the dependency com.hivemq:hivemq-mqtt-client.");
        }
        CurrentBundle bundle = new CurrentBundle(bundles, "formula.mqtt.ssl-bundle", properties.sslBundle());
        return new MqttReadings(new Broker(properties, bundle), payloads, sparkplug.getObject(), session);
    }

    @Bean
    Payloads formulaMqttPayloads(
            MqttProperties properties, FormulaSession session, Limits limits, ObjectProvider<PayloadDecoder> decoders) {
        PayloadReader.Builder reader = PayloadReader.builder(session).limits(limits);
        decoders.orderedStream().forEach(reader::decoder);
        SourceSettings.addAll(properties, reader);
        return new Payloads(reader);
    }

    /** A bean, so that health shows the nodes that are in doubt. */
    @Bean
    @Lazy
    Sparkplug formulaSparkplug(
            MqttProperties properties, Payloads payloads, FormulaSession session, ApplicationContext context) {
        return Sparkplug.of(properties.sparkplug(), payloads, session, context.getClassLoader());
    }

    @Bean
    FormulaSessionCustomizer formulaMqttCatchUp(MqttProperties properties) {
        return builder -> {
            if (properties.catchUp().toMillis() > 0) {
                builder.catchUp(MqttReadings.NAME, properties.catchUp());
            }
        };
    }

    static final class OnMqttUrl extends OnUrlCondition {
        OnMqttUrl() {
            super("formula.mqtt");
        }
    }
}
