/** All that touches Drools. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.kie;

import org.jspecify.annotations.NullMarked;
