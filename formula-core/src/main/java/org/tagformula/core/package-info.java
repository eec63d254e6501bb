/** The formula language: compile a formula, evaluate it once, or keep it current as readings and time arrive. */
@NullMarked
package org.tagformula.core;

import org.jspecify.annotations.NullMarked;
