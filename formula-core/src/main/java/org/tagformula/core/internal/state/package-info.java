/** The bytes of saved records. Not part of the API, but saved state depends on them. */
@NullMarked
package org.tagformula.core.internal.state;

import org.jspecify.annotations.NullMarked;
