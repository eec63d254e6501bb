/** Message templates and fact bindings in Spring Expression Language, confined to reading. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.plan.spel;

import org.jspecify.annotations.NullMarked;
