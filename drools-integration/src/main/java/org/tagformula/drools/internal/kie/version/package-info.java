/** Tells whether the plugin can work on the Drools that is on the class path. */
@NullMarked
package org.tagformula.drools.internal.kie.version;

import org.jspecify.annotations.NullMarked;
