/** The stream workload and its contenders. */
@NullMarked
package org.tagformula.benchmarks.stream;

import org.jspecify.annotations.NullMarked;
