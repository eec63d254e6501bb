/** Runs test files of formulae and rules. Start at {@link org.tagformula.testing.JUnitRuleTests}. */
@NullMarked
package org.tagformula.testing;

import org.jspecify.annotations.NullMarked;
