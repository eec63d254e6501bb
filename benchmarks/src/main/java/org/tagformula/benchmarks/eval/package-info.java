/** The eval workload and its contenders. */
@NullMarked
package org.tagformula.benchmarks.eval;

import org.jspecify.annotations.NullMarked;
