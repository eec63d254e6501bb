/** Not API. */
@NullMarked
package org.tagformula.sparkplug.internal;

import org.jspecify.annotations.NullMarked;
