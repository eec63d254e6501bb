package org.tagformula.spring;

import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import javax.sql.DataSource;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.StringUtils;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;
import org.tagformula.spring.internal.SetupException;

/** Runs a {@link FormulaSession} in this process, unless the application defines its own or runs on Kafka. */
@AutoConfiguration(after = {FormulaRulesAutoConfiguration.class, FormulaEventsAutoConfiguration.class})
@ConditionalOnFormulaEnabled
@Conditional(OnKafkaCondition.Not.class)
@ConditionalOnMissingBean(FormulaSession.class)
@Lazy(false) // Rules must be checked and deadlines must run though nothing asks for the session.
public final class FormulaAutoConfiguration {
    FormulaAutoConfiguration() {}

    @Bean
    SessionHost formulaSessionHost(
            FormulaProperties properties,
            RuleSource rules,
            Limits limits,
            ObjectProvider<FormulaSessionCustomizer> customizers,
            ApplicationContext context) {
        SessionBuilder builder = TagFormula.session().limits(limits);
        set("allowed-lateness", () -> builder.allowedLateness(properties.allowedLateness()));
        set("drain-timeout", () -> builder.drainTimeout(properties.drainTimeout()));
        set("state.save-interval", () -> builder.saveInterval(properties.state().saveInterval()));
        if (properties.pseudoClock() == null && !hasPseudoClock(context)) {
            context.getBeanProvider(InstantSource.class).ifUnique(builder::clock);
        }
        context.getBeansOfType(Subscriber.class).forEach(builder::subscribe);
        if (properties.state().enabled()) {
            Optional.ofNullable(context.getBeanProvider(StateStore.class).getIfAvailable())
                    .or(() -> configuredStore(properties.state(), context))
                    .ifPresent(builder::stateStore);
        }
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return new SessionHost(context, rules, builder, properties.pseudoClock());
    }

    @Bean(destroyMethod = "")
    FormulaSession formulaSession(SessionHost host) {
        return host.session();
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "formula.reload.enabled", matchIfMissing = true)
    RuleReloader formulaRuleReloader(RuleSource rules, SessionHost host, FormulaProperties properties) {
        return new RuleReloader(rules, host, properties.reload().interval());
    }

    private static boolean hasPseudoClock(ApplicationContext context) {
        KieSession session = context.getBeanProvider(KieSession.class).getIfAvailable();
        return session != null && session.getSessionClock() instanceof SessionPseudoClock;
    }

    private static Optional<StateStore> configuredStore(FormulaProperties.State state, ApplicationContext context) {
        Optional<Path> directory = Optional.ofNullable(state.directory())
                .filter(StringUtils::hasText)
                .map(Path::of);
        FormulaProperties.Jdbc jdbc = state.jdbc();
        if (!Objects.requireNonNullElse(jdbc.enabled(), jdbc.name() != null)) {
            return directory.map(StateStore::directory);
        }
        if (directory.isPresent()) {
            throw new SetupException(
                    "Both formula.state.directory and formula.state.jdbc are set.",
                    "Keep one. An empty formula.state.directory turns that store off.");
        }
        DataSource database = context.getBeanProvider(DataSource.class).getIfAvailable();
        if (database == null) {
            throw new SetupException(
                    "formula.state.jdbc is set, but the application has no DataSource.",
                    "Add spring-boot-starter-jdbc and your database's driver, and set spring.datasource.url.");
        }
        return Optional.of(StateStore.jdbc(database, Objects.requireNonNullElse(jdbc.name(), "default")));
    }

    private static void set(String property, Runnable setter) {
        try {
            setter.run();
        } catch (IllegalArgumentException e) {
            throw new SetupException(e.getMessage() + ".", "Correct formula." + property + ".");
        }
    }
}
