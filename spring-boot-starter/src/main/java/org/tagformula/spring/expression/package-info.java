/** Stateless formulae as Spring expressions. */
@NullMarked
package org.tagformula.spring.expression;

import org.jspecify.annotations.NullMarked;
