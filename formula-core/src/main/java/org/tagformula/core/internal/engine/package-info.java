/** The graph of tags, temporal calls and formulae, and the order in which it is kept current. Not part of the API. */
@NullMarked
package org.tagformula.core.internal.engine;

import org.jspecify.annotations.NullMarked;
