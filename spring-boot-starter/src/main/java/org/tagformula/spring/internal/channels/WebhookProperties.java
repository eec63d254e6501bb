package org.tagformula.spring.internal.channels;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code formula.webhook}.
 *
 * @param url Address to post each raise and clear to, as JSON.
 * @param enabled Whether to call the webhook, if it has a URL.
 * @param timeout Longest time for one call, from connecting to the end of the answer.
 * @param headers Further request headers, such as Authorization.
 * @param sslBundle Name of the SSL bundle with the certificates to trust and to present.
 */
@ConfigurationProperties("formula.webhook")
public record WebhookProperties(
        @Nullable String url,
        @DefaultValue("true") boolean enabled,
        @DefaultValue("10s") Duration timeout,
        @DefaultValue Map<String, String> headers,
        @Nullable String sslBundle) {
    ChannelProperties asChannel() {
        return new ChannelProperties(
                ChannelType.WEBHOOK,
                enabled,
                null,
                null,
                timeout,
                url,
                headers,
                sslBundle,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
    }
}
