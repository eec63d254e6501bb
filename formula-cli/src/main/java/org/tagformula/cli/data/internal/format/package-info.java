/** Opens a file, recognises its format and splits it into rows. */
@NullMarked
package org.tagformula.cli.data.internal.format;

import org.jspecify.annotations.NullMarked;
