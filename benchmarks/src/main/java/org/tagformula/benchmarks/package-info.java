/** The benchmark command: what is compared with what, and for how long. */
@NullMarked
package org.tagformula.benchmarks;

import org.jspecify.annotations.NullMarked;
