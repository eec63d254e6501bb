package org.tagformula.json;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a format of the application's own. A {@link PayloadReader} then treats its stamps, types and limits as it does
 * any others. With Spring Boot, every bean of this type is asked about each MQTT message, in the beans' order.
 */
@FunctionalInterface
public interface PayloadDecoder {
    /**
     * Returns the readings in a message, or null to leave it to the next decoder, and in the end to the built-in formats.
     * An exception refuses this one message.
     */
    @Nullable
    List<Readings> decode(String topic, byte[] payload);
}
