/** Health, metrics and the formulas endpoint. */
@NullMarked
package org.tagformula.spring.actuate;

import org.jspecify.annotations.NullMarked;
