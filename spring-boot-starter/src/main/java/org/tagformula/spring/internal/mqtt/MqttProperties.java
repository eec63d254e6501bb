package org.tagformula.spring.internal.mqtt;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The settings under {@code formula.mqtt}.
 *
 * @param url Broker to take readings from, as tcp://host:1883 or, with TLS, ssl://host:8883.
 * @param enabled Whether to connect to the broker, if it has a URL.
 * @param topics Topic filters to subscribe to.
 * @param sources How the payloads on some topics are read. The first source that fits a topic reads it.
 * @param qos Quality of service to subscribe with: 0, 1 or 2.
 * @param username User name to connect with.
 * @param password Password to connect with.
 * @param clientId Client identifier. With one, the broker keeps messages while the application is away.
 * @param sslBundle Name of the SSL bundle with the certificates to trust and to present.
 * @param version Version of the protocol: 5 or 3.1.1.
 * @param retained Whether to take the retained messages that the broker replays on subscribing.
 * @param keepAlive Time without traffic after which the connection is probed.
 * @param maxReconnectDelay Longest pause between attempts to connect or to subscribe.
 * @param catchUp Longest that time is held back after a restart, while the messages that the broker has kept are read.
 * @param sparkplug Settings for Sparkplug B.
 */
@ConfigurationProperties("formula.mqtt")
public record MqttProperties(
        @Nullable String url,
        @DefaultValue("true") boolean enabled,
        @DefaultValue("#") List<String> topics,
        @DefaultValue List<Source> sources,
        @DefaultValue("1") int qos,
        @Nullable String username,
        @Nullable String password,
        @Nullable String clientId,
        @Nullable String sslBundle,
        @DefaultValue("5") String version,
        @DefaultValue("true") boolean retained,
        @DefaultValue("30s") Duration keepAlive,
        @DefaultValue("5s") Duration maxReconnectDelay,
        @DefaultValue("30s") Duration catchUp,
        @DefaultValue @NestedConfigurationProperty SparkplugProperties sparkplug) {

    /** The settings of a {@link org.tagformula.json.PayloadSource}, as text so that an error can say what to write. */
    public record Source(
            @Nullable String topic,
            @Nullable String format,
            @Nullable String each,
            @Nullable String tag,
            @Nullable String value,
            @Nullable String time,
            @Nullable String quality,
            @Nullable String zone,
            @Nullable String empty) {}

    /** Takes an empty setting, as <code>${NAME:}</code> leaves, for none. */
    public MqttProperties {
        username = StringUtils.hasLength(username) ? username : null;
        password = StringUtils.hasLength(password) ? password : null;
        clientId = StringUtils.hasLength(clientId) ? clientId : null;
    }

    /** Leaves out the URL and the password. */
    @Override
    public String toString() {
        return "MqttProperties[topics=" + topics + "]";
    }
}
