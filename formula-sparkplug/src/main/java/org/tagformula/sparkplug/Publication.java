package org.tagformula.sparkplug;

/**
 * An MQTT message that a host wants to have published.
 *
 * @param qos 0 or 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Publication(String topic, byte[] payload, int qos, boolean retained) {}
