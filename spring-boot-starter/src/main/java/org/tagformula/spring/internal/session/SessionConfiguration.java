package org.tagformula.spring.internal.session;

import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.StringUtils;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;
import org.tagformula.spring.FormulaSessionCustomizer;
import org.tagformula.spring.internal.FormulaProperties;
import org.tagformula.spring.internal.SetupException;
import org.tagformula.spring.internal.rules.RuleSource;

/** Runs a {@link FormulaSession} in this process, unless the application defines its own or runs on Kafka. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingBean(value = FormulaSession.class, name = "formulaStreamsHost")
@Lazy(false) // Rules must be checked and deadlines must run though nothing asks for the session.
public final class SessionConfiguration {
    @Bean
    @DependsOnDatabaseInitialization // Flyway, for one, refuses a schema that already has the table of the state.
    SessionHost formulaSessionHost(
            FormulaProperties properties,
            RuleSource rules,
            Limits limits,
            ObjectProvider<FormulaSessionCustomizer> customizers,
            ApplicationContext context) {
        SessionBuilder builder = TagFormula.session().limits(limits);
        set("allowed-lateness", () -> builder.allowedLateness(properties.allowedLateness()));
        set("drain-timeout", () -> builder.drainTimeout(properties.drainTimeout()));
        set("report-unmatched-after", () -> builder.reportUnmatchedAfter(properties.reportUnmatchedAfter()));
        set("keep-history-for", () -> builder.keepHistoryFor(properties.keepHistoryFor()));
        set("state.save-interval", () -> builder.saveInterval(properties.state().saveInterval()));
        Optional.ofNullable(properties.state().tellUnsavedAfter())
                .ifPresent(outage -> set("state.tell-unsaved-after", () -> builder.tellUnsavedAfter(outage)));
        if (properties.pseudoClock() == null && !new DroolsBeans(context).hasPseudoClock()) {
            context.getBeanProvider(InstantSource.class).ifUnique(builder::clock);
        }
        context.getBeansOfType(Subscriber.class).forEach(builder::subscribe);
        if (properties.state().enabled()) {
            Optional.ofNullable(context.getBeanProvider(StateStore.class).getIfAvailable())
                    .or(() -> configuredStore(properties.state(), context))
                    .ifPresent(builder::stateStore);
        }
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return new SessionHost(
                context,
                rules,
                builder,
                properties.pseudoClock(),
                properties.drools().join());
    }

    @Bean(destroyMethod = "")
    FormulaSession formulaSession(SessionHost host) {
        return host.session();
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "formula.reload.enabled", matchIfMissing = true)
    RuleReloader formulaRuleReloader(RuleSource rules, SessionHost host, FormulaProperties properties) {
        return new RuleReloader(rules, host::reload, properties.reload().interval());
    }

    private static Optional<StateStore> configuredStore(FormulaProperties.State state, ApplicationContext context) {
        Optional<Path> directory = Optional.ofNullable(state.directory())
                .filter(StringUtils::hasText)
                .map(Path::of);
        Optional<String> name = Optional.ofNullable(state.jdbc().name()).filter(StringUtils::hasText);
        if (!Objects.requireNonNullElse(state.jdbc().enabled(), name.isPresent())) {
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
        return Optional.of(StateStore.jdbc(database, name.orElse("default")));
    }

    private static void set(String property, Runnable setter) {
        try {
            setter.run();
        } catch (IllegalArgumentException e) {
            throw new SetupException(e.getMessage() + ".", "Correct formula." + property + ".");
        }
    }
}
