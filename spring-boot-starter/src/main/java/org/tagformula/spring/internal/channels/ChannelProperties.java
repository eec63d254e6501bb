package org.tagformula.spring.internal.channels;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.Severity;

/**
 * The settings under {@code formula.channels.NAME}. What is not set is null, so that a key of another type shows.
 *
 * @param type Kind of receiver.
 * @param enabled Whether to use this channel.
 * @param minSeverity Lowest severity that it is told of.
 * @param conditions Names of the conditions that it is told of. By default all.
 * @param timeout Longest time for one call.
 * @param url Address to post to.
 * @param headers Further request headers, such as Authorization.
 * @param sslBundle Name of the SSL bundle with the certificates to trust and to present.
 * @param body Template of a webhook's body.
 * @param labels Further labels of each alert in Alertmanager.
 * @param resendEvery How often Alertmanager is told again of what is still raised.
 * @param routingKey Integration key of a PagerDuty service.
 * @param to Addresses to mail.
 * @param from Address that the mail comes from.
 * @param digestEvery How often mail and chat send a digest in a flood.
 */
public record ChannelProperties(
        @Nullable ChannelType type,
        @Nullable Boolean enabled,
        @Nullable Severity minSeverity,
        @Nullable List<String> conditions,
        @Nullable Duration timeout,
        @Nullable String url,
        @Nullable Map<String, String> headers,
        @Nullable String sslBundle,
        @Nullable String body,
        @Nullable Map<String, String> labels,
        @Nullable Duration resendEvery,
        @Nullable String routingKey,
        @Nullable List<String> to,
        @Nullable String from,
        @Nullable Duration digestEvery) {}
