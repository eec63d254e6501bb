/** What has happened in a session, and who did it: see {@link org.tagformula.drools.FormulaSession#history}. */
@NullMarked
package org.tagformula.drools.history;

import org.jspecify.annotations.NullMarked;
