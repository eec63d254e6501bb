/** Gives each channel a backlog of its own, and takes it there most urgent first. */
@NullMarked
package org.tagformula.drools.internal.outlet.channel;

import org.jspecify.annotations.NullMarked;
