/** Saving and delivery. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.outlet;

import org.jspecify.annotations.NullMarked;
