/** The directory store and the JDBC store. Not part of the API. */
@NullMarked
package org.tagformula.drools.internal.outlet.store;

import org.jspecify.annotations.NullMarked;
