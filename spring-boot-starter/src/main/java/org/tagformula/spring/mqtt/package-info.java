/** Readings from an MQTT broker. */
@NullMarked
package org.tagformula.spring.mqtt;

import org.jspecify.annotations.NullMarked;
