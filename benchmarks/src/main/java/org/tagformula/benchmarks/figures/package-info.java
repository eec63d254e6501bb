/** Measurements other than the ratios of speed. */
@NullMarked
package org.tagformula.benchmarks.figures;

import org.jspecify.annotations.NullMarked;
