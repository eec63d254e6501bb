package org.tagformula.spring.internal.kafka;

import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Produced;
import org.kie.api.runtime.KieSession;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;
import org.tagformula.core.Limits;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.Subscriber;
import org.tagformula.kafka.FormulaSerdes;
import org.tagformula.kafka.FormulaStreams;
import org.tagformula.spring.FormulaSessionCustomizer;
import org.tagformula.spring.FormulaStreamsCustomizer;
import org.tagformula.spring.internal.FormulaProperties;
import org.tagformula.spring.internal.SetupException;
import org.tagformula.spring.internal.rules.BeanGlobals;
import org.tagformula.spring.internal.rules.RuleSource;

/** Runs the rules on Kafka Streams, in the place of one session, when {@code formula.kafka.bootstrap-servers} is set. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnKafkaCondition.class)
@EnableConfigurationProperties(KafkaProperties.class)
@Lazy(false)
public final class KafkaConfiguration {
    @Bean
    StreamsHost formulaStreamsHost(
            FormulaProperties properties, KafkaProperties kafka, Limits limits, ApplicationContext context) {
        Environment environment = context.getEnvironment();
        if (StringUtils.hasText(environment.getProperty("formula.mqtt.url"))
                && environment.getProperty("formula.mqtt.enabled", Boolean.class, true)) {
            throw new SetupException(
                    "Both formula.kafka and formula.mqtt are set, and on Kafka the readings come only from the topic.",
                    "Bridge the MQTT broker to " + kafka.readingsTopic() + ", and set formula.mqtt.enabled to false.");
        }
        Rulebase rulebase =
                context.getBeanProvider(Rulebase.class).getIfAvailable(context.getBean(RuleSource.class)::load);
        try {
            FormulaStreams options =
                    FormulaStreams.of(rulebase).limits(limits).allowedLateness(properties.allowedLateness());
            options.sessions(session -> session.reportUnmatchedAfter(properties.reportUnmatchedAfter()));
            addSessionSetup(options, rulebase, context);
            return new StreamsHost(
                    context,
                    topology(options, kafka, context),
                    config(kafka, environment),
                    kafka.eventsTopic(),
                    context.getBeansOfType(Subscriber.class),
                    properties.drainTimeout());
        } catch (IllegalArgumentException | KafkaException e) {
            // A client that cannot be made gives its reason only as the cause.
            Throwable reason = e instanceof KafkaException ? NestedExceptionUtils.getMostSpecificCause(e) : e;
            throw new SetupException(
                    "The rules cannot run on Kafka Streams: " + reason.getMessage(),
                    "Correct the rules, or the settings under formula.kafka.");
        }
    }

    /** For queries and metrics. It does not compete with an application's own. */
    @Bean(destroyMethod = "")
    @Fallback
    KafkaStreams formulaKafkaStreams(StreamsHost host) {
        return host.streams();
    }

    private static Topology topology(FormulaStreams options, KafkaProperties kafka, ApplicationContext context) {
        options.shared(kafka.shared().toArray(String[]::new)).heartbeat(kafka.heartbeat());
        Optional.ofNullable(kafka.partitionBy()).filter(StringUtils::hasText).ifPresent(options::partitionBy);
        Optional.ofNullable(kafka.deadLetterTopic())
                .filter(StringUtils::hasText)
                .ifPresent(options::deadLetterTopic);
        if (kafka.ignoreRecordTimestamps()) {
            options.ignoreRecordTimestamps();
        }
        if (kafka.acceptCommands()) {
            options.acceptCommands();
        }
        kafka.commandSecrets().forEach(options::acceptCommandsSignedWith);
        context.getBeanProvider(InstantSource.class).ifUnique(options::clock);
        context.getBeanProvider(FormulaStreamsCustomizer.class)
                .orderedStream()
                .forEach(bean -> bean.customize(options));
        StreamsBuilder builder = new StreamsBuilder();
        options.events(builder, kafka.readingsTopic())
                .to(kafka.eventsTopic(), Produced.with(Serdes.String(), FormulaSerdes.events()));
        return builder.build();
    }

    private static void addSessionSetup(FormulaStreams options, Rulebase rulebase, ApplicationContext context) {
        BeanGlobals globals = new BeanGlobals(context);
        List<FormulaSessionCustomizer> customizers = context.getBeanProvider(FormulaSessionCustomizer.class)
                .orderedStream()
                .toList();
        // A customizer may set a global, which shows only once a task starts. With none, a missing one shows now.
        if (customizers.isEmpty()) {
            KieSession trial = rulebase.kieBase().newKieSession();
            try {
                globals.require(rulebase.kieBase(), trial);
            } finally {
                trial.dispose();
            }
        }
        customizers.forEach(customizer -> options.sessions(customizer::customize));
        options.sessions(session -> session.prepare(drools -> {
            drools.getGlobals().setDelegate(globals);
            globals.require(drools.getKieBase(), drools);
        }));
    }

    private static Properties config(KafkaProperties kafka, Environment environment) {
        String id = Optional.ofNullable(kafka.applicationId())
                .filter(StringUtils::hasText)
                .or(() -> Optional.ofNullable(environment.getProperty("spring.application.name")))
                .filter(StringUtils::hasText)
                .orElseThrow(() -> new SetupException(
                        "On Kafka the application needs a name, under which its instances share their state.",
                        "Set formula.kafka.application-id or spring.application.name."));
        Properties config = FormulaStreams.config(id, String.join(",", kafka.bootstrapServers()));
        config.putAll(kafka.properties());
        if (!StreamsConfig.EXACTLY_ONCE_V2.equals(config.get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG))) {
            throw new SetupException(
                    "Formulae need exactly-once processing.",
                    "Take processing.guarantee out of formula.kafka.properties.");
        }
        return config;
    }
}
