/** Tag names with placeholders, and the devices that they stand for. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.plan.devices;

import org.jspecify.annotations.NullMarked;
