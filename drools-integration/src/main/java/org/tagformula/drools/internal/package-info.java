/** Not part of the API. The facts here are public only so that the plugin's own rules can match them. */
@NullMarked
package org.tagformula.drools.internal;

import org.jspecify.annotations.NullMarked;
