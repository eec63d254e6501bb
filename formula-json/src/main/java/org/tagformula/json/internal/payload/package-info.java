/** How a device's message becomes readings. It is not API. */
@NullMarked
package org.tagformula.json.internal.payload;

import org.jspecify.annotations.NullMarked;
