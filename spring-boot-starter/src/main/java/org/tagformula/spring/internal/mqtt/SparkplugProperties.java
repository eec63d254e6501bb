package org.tagformula.spring.internal.mqtt;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The settings under {@code formula.mqtt.sparkplug}.
 *
 * @param hostId Sparkplug host id. With one, the application publishes its state and asks for rebirths.
 * @param reorderTimeout Time that a message waits for an earlier one that it has overtaken.
 * @param rebirthInterval Shortest time between two rebirth requests to one node.
 * @param maxNodes Most edge nodes to keep track of.
 * @param maxMetrics Most metrics, array elements and devices of all nodes together.
 */
public record SparkplugProperties(
        @Nullable String hostId,
        @DefaultValue("2s") Duration reorderTimeout,
        @DefaultValue("5s") Duration rebirthInterval,
        @DefaultValue("10000") int maxNodes,
        @DefaultValue("1000000") int maxMetrics) {

    /** Takes an empty id for none. */
    public SparkplugProperties {
        hostId = StringUtils.hasLength(hostId) ? hostId : null;
    }
}
