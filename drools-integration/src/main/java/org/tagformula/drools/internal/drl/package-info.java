/** Finding formulae in DRL text and in built rules. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.drl;

import org.jspecify.annotations.NullMarked;
