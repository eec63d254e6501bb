/** Shared by the starter's packages; not part of the API. */
@NullMarked
package org.tagformula.spring.internal;

import org.jspecify.annotations.NullMarked;
