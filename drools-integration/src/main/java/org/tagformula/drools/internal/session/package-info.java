/** The queue, the threads that fire rules, and the wiring. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.session;

import org.jspecify.annotations.NullMarked;
