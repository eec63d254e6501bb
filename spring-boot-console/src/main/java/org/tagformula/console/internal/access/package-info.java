/** Decides who may view and who may operate. */
@NullMarked
package org.tagformula.console.internal.access;

import org.jspecify.annotations.NullMarked;
