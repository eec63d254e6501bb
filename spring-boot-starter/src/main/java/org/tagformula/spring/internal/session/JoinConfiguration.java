package org.tagformula.spring.internal.session;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Adds what {@code formula.drools.join} needs. */
@Configuration(proxyBeanMethods = false)
@Conditional(JoinConfiguration.OnJoin.class)
@Lazy(false)
public final class JoinConfiguration {
    @Bean
    Joining formulaJoining(ApplicationContext context) {
        return new Joining(context);
    }

    /** Boot's condition on a boolean would take "yes" and "on" for false, where its binder takes them for true. */
    static final class OnJoin extends SpringBootCondition {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            boolean join = context.getEnvironment().getProperty("formula.drools.join", Boolean.class, false);
            return new ConditionOutcome(join, "formula.drools.join is " + join);
        }
    }
}
