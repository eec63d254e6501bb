package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;

/** A message to publish, in either version of the protocol. */
@SuppressWarnings("ArrayRecordComponent")
record Outgoing(String topic, byte[] payload, MqttQos qos, boolean retained) {}
