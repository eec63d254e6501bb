/** From files and built rules to a checked plan. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.plan;

import org.jspecify.annotations.NullMarked;
