/** The checker, the validated form that only it can make, and the interpreter of that form. Not part of the API. */
@NullMarked
package org.tagformula.core.internal.program;

import org.jspecify.annotations.NullMarked;
