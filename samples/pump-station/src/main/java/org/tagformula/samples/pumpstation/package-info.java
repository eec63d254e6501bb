/** An application that embeds the pump station's rules. */
@NullMarked
package org.tagformula.samples.pumpstation;

import org.jspecify.annotations.NullMarked;
