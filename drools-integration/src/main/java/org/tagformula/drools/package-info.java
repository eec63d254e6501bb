/**
 * Formulae and notification conditions in a Drools session. {@link org.tagformula.drools.TagFormula} is the way in; the
 * classes with getters are the facts that rules match.
 */
@NullMarked
package org.tagformula.drools;

import org.jspecify.annotations.NullMarked;
