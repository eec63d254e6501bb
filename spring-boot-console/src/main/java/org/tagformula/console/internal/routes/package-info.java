/** What each route answers. */
@NullMarked
package org.tagformula.console.internal.routes;

import org.jspecify.annotations.NullMarked;
