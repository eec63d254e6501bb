package org.tagformula.spring.internal.channels;

import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.tagformula.spring.internal.OnUrlCondition;
import org.tagformula.spring.internal.SetupException;

/** Defines the channels. It runs no session: whatever does, subscribes each under its bean's name. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(WebhookProperties.class)
@Import(ChannelBeans.class)
public final class ChannelsConfiguration {
    /** The name of the channel that {@code formula.webhook} defines. */
    private static final String WEBHOOK = "webhook";

    @Bean
    ChannelFactory formulaChannelFactory(ApplicationContext context) {
        return new ChannelFactory(context);
    }

    @Bean
    @Conditional(OnWebhookUrl.class)
    @ConditionalOnMissingBean(name = "formulaWebhook")
    ConfiguredChannel formulaWebhook(WebhookProperties properties, ChannelFactory factory, ApplicationContext context) {
        if (context.containsBean("formulaChannel-" + WEBHOOK)) {
            throw new SetupException(
                    "formula.webhook is the channel named webhook, and formula.channels.webhook is another.",
                    "Give the second another name.");
        }
        return factory.create(new ChannelSettings(WEBHOOK, WEBHOOK, properties.asChannel()));
    }

    @Bean
    @Lazy(false)
    RunningChannels formulaRunningChannels(ApplicationContext context) {
        return new RunningChannels(context);
    }

    static final class OnWebhookUrl extends OnUrlCondition {
        OnWebhookUrl() {
            super("formula.webhook");
        }
    }
}
