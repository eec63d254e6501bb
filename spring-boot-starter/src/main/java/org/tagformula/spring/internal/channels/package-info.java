/** Takes events to people and to other systems: by HTTP, in one of several bodies, or by mail. */
@NullMarked
package org.tagformula.spring.internal.channels;

import org.jspecify.annotations.NullMarked;
