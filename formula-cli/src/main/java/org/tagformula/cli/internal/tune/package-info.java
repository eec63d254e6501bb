/** Trying a formula's thresholds and intervals on a history. */
@NullMarked
package org.tagformula.cli.internal.tune;

import org.jspecify.annotations.NullMarked;
