package org.tagformula.spring.internal.channels;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** The kinds of receiver: what messages call each, how much it takes at once and how often, and its own properties. */
public enum ChannelType {
    WEBHOOK("the webhook", 1, 0, "url", "headers", "ssl-bundle", "body"),
    ALERTMANAGER("Alertmanager", 500, 0, "url", "headers", "ssl-bundle", "labels", "resend-every"),
    MAIL("the mail server", 10_000, 0, "to", "from", "digest-every"),
    SLACK("Slack", 10_000, 1, "url", "headers", "ssl-bundle", "digest-every"),
    TEAMS("Teams", 10_000, 1, "url", "headers", "ssl-bundle", "digest-every"),
    PAGERDUTY("PagerDuty", 1, 0, "url", "headers", "ssl-bundle", "routing-key"),
    NTFY("ntfy", 10_000, 0, "url", "headers", "ssl-bundle", "digest-every");

    final String receiver;
    final int batchSize;
    final Duration betweenCalls;

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    final List<String> ownKeys;

    ChannelType(String receiver, int batchSize, int secondsBetweenCalls, String... ownKeys) {
        this.receiver = receiver;
        this.batchSize = batchSize;
        this.betweenCalls = Duration.ofSeconds(secondsBetweenCalls);
        this.ownKeys = List.of(ownKeys);
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
