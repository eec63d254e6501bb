package org.tagformula.spring.internal.events;

import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.tagformula.drools.Subscriber;

/**
 * Defines the {@link Subscriber} bean that passes events on to {@code @EventListener} methods. It runs no session:
 * whatever does, subscribes every such bean under the bean's name.
 */
@Configuration(proxyBeanMethods = false)
public final class EventsConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "formulaApplicationEvents")
    ApplicationEvents formulaApplicationEvents(ApplicationContext context) {
        return new ApplicationEvents(context);
    }
}
