/** The stream in Esper, which is GPL-2.0 and is compiled only in the esper profile. */
@NullMarked
package org.tagformula.benchmarks.esper;

import org.jspecify.annotations.NullMarked;
