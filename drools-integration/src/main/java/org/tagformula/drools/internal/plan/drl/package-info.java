/** Finding formulae in DRL text and in built rules. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.plan.drl;

import org.jspecify.annotations.NullMarked;
