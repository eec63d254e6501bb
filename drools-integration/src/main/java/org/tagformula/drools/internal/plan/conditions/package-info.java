/** Conditions as users define them, and compiled. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.plan.conditions;

import org.jspecify.annotations.NullMarked;
