/** Not part of the API. */
@NullMarked
package org.tagformula.core.internal;

import org.jspecify.annotations.NullMarked;
