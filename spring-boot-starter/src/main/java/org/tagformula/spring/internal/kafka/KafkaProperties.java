package org.tagformula.spring.internal.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code formula.kafka}.
 *
 * @param enabled Whether to run on Kafka Streams when there are bootstrap servers.
 * @param bootstrapServers Brokers to connect to, as host:port. Setting this moves the rules onto Kafka Streams.
 * @param applicationId Name under which all instances share their work and state; spring.application.name unless set.
 * @param readingsTopic Topic to read.
 * @param eventsTopic Topic for the notification events.
 * @param deadLetterTopic Topic for unreadable records; the readings topic's name and "-dead-letters" unless set.
 * @param partitionBy Placeholder whose values are spread over the partitions. Without one, one task runs everything.
 * @param shared Tags that every task gets, by name or pattern.
 * @param heartbeat How often each input partition tells every task the time.
 * @param ignoreRecordTimestamps Whether to take each record to have arrived at its readings' own time.
 * @param acceptCommands Whether to take acknowledgements, shelves and retirements from whoever can write to the readings topic.
 * @param commandSecrets Secrets of which one must sign each command. Setting any accepts commands, and only signed ones.
 * @param properties Further settings for Kafka Streams and its clients, such as num.stream.threads.
 */
@ConfigurationProperties("formula.kafka")
public record KafkaProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue List<String> bootstrapServers,
        @Nullable String applicationId,
        @DefaultValue("readings") String readingsTopic,
        @DefaultValue("notification-events") String eventsTopic,
        @Nullable String deadLetterTopic,
        @Nullable String partitionBy,
        @DefaultValue List<String> shared,
        @DefaultValue("200ms") Duration heartbeat,
        @DefaultValue("false") boolean ignoreRecordTimestamps,
        @DefaultValue("false") boolean acceptCommands,
        @DefaultValue List<String> commandSecrets,
        @DefaultValue Map<String, String> properties) {}
