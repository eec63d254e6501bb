/** A file's cells and rows, and what a heading's words mean. */
@NullMarked
package org.tagformula.cli.data.internal.cell;

import org.jspecify.annotations.NullMarked;
