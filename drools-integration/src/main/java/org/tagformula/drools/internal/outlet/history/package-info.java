/** Keeps the history beside the state, and searches it. */
@NullMarked
package org.tagformula.drools.internal.outlet.history;

import org.jspecify.annotations.NullMarked;
