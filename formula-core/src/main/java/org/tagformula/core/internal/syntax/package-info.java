/** From text to tokens to a syntax tree. Not part of the API. */
@NullMarked
package org.tagformula.core.internal.syntax;

import org.jspecify.annotations.NullMarked;
