package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.util.ReflectionUtils;
import org.tagformula.spring.internal.BoundedLog;

/**
 * A message's number on its way from the broker, and whether the broker has tried to send it before. Nothing else tells
 * a message that is sent again from an equal new one, and the client keeps both in private fields.
 */
record Packet(int id, boolean sentBefore) {
    private static final BoundedLog UNREADABLE = new BoundedLog(LoggerFactory.getLogger(MqttReadings.class));

    static @Nullable Packet of(Object publish, MqttQos qos) {
        if (qos == MqttQos.AT_MOST_ONCE) {
            return null;
        }
        try {
            Object sent = field(publish instanceof Mqtt3Publish ? field(publish, "delegate") : publish, "confirmable");
            Object packet = field(field(sent, "publishWithFlows"), "publish");
            return new Packet((Integer) field(packet, "packetIdentifier"), (Boolean) field(packet, "dup"));
        } catch (RuntimeException e) {
            UNREADABLE.warn(
                    "This version of the MQTT client hides which messages are sent again, so those apply twice", null);
            return null;
        }
    }

    private static Object field(Object owner, String name) {
        Field field = Objects.requireNonNull(ReflectionUtils.findField(owner.getClass(), name));
        ReflectionUtils.makeAccessible(field);
        return Objects.requireNonNull(ReflectionUtils.getField(field, owner));
    }
}
