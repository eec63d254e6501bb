/** The {@code formula} command. */
@NullMarked
package org.tagformula.cli;

import org.jspecify.annotations.NullMarked;
