package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;

/**
 * A message in either version of the protocol. Above QoS 0, the broker sends it again unless it is acknowledged.
 *
 * @param packet how it was sent; null at QoS 0
 */
@SuppressWarnings("ArrayRecordComponent")
record Message(
        String topic,
        byte[] payload,
        MqttQos qos,
        boolean retained,
        @Nullable Packet packet,
        Runnable acknowledge) {
    boolean isAssured() {
        return qos != MqttQos.AT_MOST_ONCE;
    }

    String digest() {
        return DigestUtils.md5DigestAsHex(payload);
    }
}
