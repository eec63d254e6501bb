/** The console's settings and wiring. */
@NullMarked
package org.tagformula.console.internal;

import org.jspecify.annotations.NullMarked;
