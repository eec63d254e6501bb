/** Devices, instances and notifications, with no thread, lock, clock, I/O or Drools type. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.monitor;

import org.jspecify.annotations.NullMarked;
