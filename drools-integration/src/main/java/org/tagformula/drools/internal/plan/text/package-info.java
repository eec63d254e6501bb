/** Users' files as text with positions. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.plan.text;

import org.jspecify.annotations.NullMarked;
