/** Passes events on to the application's listeners. */
@NullMarked
package org.tagformula.spring.internal.events;

import org.jspecify.annotations.NullMarked;
